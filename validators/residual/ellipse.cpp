#include "rhcert/validators/residual/ellipse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>

#include "rhcert/ball/coarse_ball.hpp"
#include "rhcert/ball/decimal.hpp"
#include "rhcert/problem/clearance.hpp"

namespace rhcert {

namespace {

constexpr int kBoundaryArcs = 32;
/// The arcs are taken in steps of this many, which spreads the early ones round the ellipse.
constexpr int kArcStride = 13;
static_assert(std::gcd(kArcStride, kBoundaryArcs) == 1);
constexpr int kBoundaryBisections = 3;
constexpr int kMaxInteriorBoxes = 600;
/// The share of the ellipse is brought about this far below the tolerance.
constexpr double kSpareBits = 6;
/// The shares of the largest log(rho) that are tried.
constexpr std::array kShares{0.9, 0.75, 0.6, 0.45, 0.3, 0.18, 0.1, 0.05, 0.025, 0.012};

Ball semi_axis(double rho, int sign) { return ldexp(Ball(rho) + sign / Ball(rho), -1); }

/// The ends of the shortest arcs, once round.
const std::vector<CoarseBall>& unit_circle() {
  static const std::vector<CoarseBall> points = [] {
    constexpr int kCount = kBoundaryArcs << kBoundaryBisections;
    const PrecisionScope scope(kCoarseBits);
    std::vector<CoarseBall> made;
    for (int k = 0; k <= kCount; ++k)
      made.push_back(CoarseBall::of(Ball::from(acb_exp_pi_i, Ball(2.0 * k / kCount))).value());
    return made;
  }();
  return points;
}

/// Bounds on a sum of densities, and on the sum of those whose product with G - I may not be zero.
struct DensitySum {
  UpperBound all{};
  UpperBound met{};

  void add(const UpperBound& density, bool is_met) {
    all += density;
    if (is_met) met += density;
  }
};

/// An ellipse whose bounds hold on some arcs of its boundary. Each further arc can only raise them.
struct PartialEllipse {
  Ellipse ellipse;
  /// Bounds the panel's own density.
  UpperBound own;
  CoarseReal major;
  CoarseReal minor;
  /// Bound the sum of the densities at each junction, on the disc round it that holds its slit.
  std::array<DensitySum, 2> at_junctions{};
  /// For each neighbour, the arcs that the continuation reaches without crossing it.
  std::vector<std::bitset<kBoundaryArcs>> uncrossed{};
  int arcs = 0;
  double samples = 0;

  /// Holds the boundary between two of the points of unit_circle(), in one quadrant. There both
  /// coordinates are monotonic.
  Ball box(int first, int last) const {
    const CoarseBall& start = unit_circle()[first];
    const CoarseBall& end = unit_circle()[last];
    return CoarseBall{major * hull(start.re, end.re), minor * hull(start.im, end.im)}.ball();
  }
  Ball box(int arc) const {
    return box(arc << kBoundaryBisections, (arc + 1) << kBoundaryBisections);
  }
};

/// Another panel at one of the two junctions, and the map into its coordinate.
struct NeighbourEnd {
  std::size_t panel;
  /// The end of the panel, and not of the neighbour.
  int side;
  Mobius map;
  bool is_met;

  bool avoids(const Ball& box) const { return UpperBound(1) < least_semi_axis(map(box)); }

  /// Bounds the neighbour's Bernstein radius within this distance of the junction.
  UpperBound radius_within(const UpperBound& distance) const {
    const LowerBound least = (map.c * side + map.d).lower();
    const UpperBound shift = (map.a * map.d - map.b * map.c).upper() * distance /
                             (least * (least - map.c.upper() * distance));
    return bernstein_radius(1 + Ball(shift));
  }
};

/// Bounds for one panel on ellipses of any radius.
class EllipseProver {
 public:
  EllipseProver(const Subject& subject, std::size_t panel)
      : subject_(subject),
        panel_(panel),
        curve_(subject.mesh().panels()[panel].curve),
        meets_own_(subject.meets(panel, panel)) {
    const PrecisionScope scope(subject.fine_bits());
    for (const int side : {-1, 1}) {
      for (const PanelEnd& end : subject.mesh().junction_at({panel, side})) {
        if (end.panel == panel) continue;
        neighbours_.push_back({end.panel, side, subject.mesh().transition(panel, end.panel),
                               subject.meets(end.panel, panel)});
      }
    }
  }

  // Proof: certificate.md, section 5.
  PartialEllipse begin(double rho) const {
    const UpperBound own = subject_.density_bound(panel_, UpperBound(rho));
    PartialEllipse partial{{panel_, rho, {}, {}, own},
                           own,
                           CoarseBall::of(semi_axis(rho, 1)).value().re,
                           CoarseBall::of(semi_axis(rho, -1)).value().re};
    for (DensitySum& sum : partial.at_junctions) sum.add(own, meets_own_);
    const UpperBound slit = partial.ellipse.slit_length().upper();
    for (const NeighbourEnd& neighbour : neighbours_) {
      partial.at_junctions.at(neighbour.side > 0 ? 1 : 0)
          .add(subject_.density_bound(neighbour.panel, neighbour.radius_within(slit)),
               neighbour.is_met);
    }
    const auto& [at_start, at_end] = partial.at_junctions;
    partial.ellipse.densities = max(at_start.all, at_end.all);
    partial.ellipse.met_densities = max(at_start.met, at_end.met);
    return partial;
  }

  // Proof: certificate.md, section 5.
  void bound_on_next_arc(PartialEllipse& partial) const {
    if (partial.arcs == 0) find_uncrossed(partial);
    const int arc = partial.arcs++ * kArcStride % kBoundaryArcs;
    Ellipse& ellipse = partial.ellipse;
    const auto cover = [&](const auto& self, int first, int last) -> void {
      const Ball box = partial.box(first, last);
      const UpperBound jump = norm(deviation(box));
      DensitySum densities;
      densities.add(partial.own, meets_own_);
      for (std::size_t k = 0; k < neighbours_.size(); ++k) {
        if (partial.uncrossed[k][arc]) continue;
        const NeighbourEnd& neighbour = neighbours_[k];
        densities.add(subject_.density_bound(neighbour.panel, bernstein_radius(neighbour.map(box))),
                      neighbour.is_met);
      }
      if (!(jump * densities.all).is_finite() && last - first > 1) {
        self(self, first, (first + last) / 2);
        self(self, (first + last) / 2, last);
        return;
      }
      // So that the samples suffice for the slit that ends here too.
      if (arc == 0 || arc == kBoundaryArcs / 2)
        densities.met = max(densities.met, partial.at_junctions.at(arc == 0 ? 1 : 0).met);
      ellipse.densities = max(ellipse.densities, densities.all);
      ellipse.jump = max(ellipse.jump, jump);
      ellipse.mixed = max(ellipse.mixed, partial.own + densities.met * jump);
    };
    cover(cover, arc << kBoundaryBisections, (arc + 1) << kBoundaryBisections);
  }

  /// Covers the filled ellipse with boxes on which G is finite.
  /// Proof: certificate.md, section 5.
  bool is_holomorphic_within(double rho) const {
    if (subject_.field().evaluator(curve_).is_entire()) return true;
    const UpperBound major = semi_axis(rho, 1).upper();
    Ball whole;
    mag_set(arb_radref(acb_realref(whole.raw())), major.raw());
    mag_set(arb_radref(acb_imagref(whole.raw())), semi_axis(rho, -1).upper().raw());
    BallVector boxes{whole};
    for (int count = 0; !boxes.empty(); ++count) {
      const Ball box = std::move(boxes.back());
      boxes.pop_back();
      if (major < least_semi_axis(box) || deviation(box).is_finite()) continue;
      if (count > kMaxInteriorBoxes || box.radius() < major * UpperBound((rho - 1) / 1024))
        return false;
      const bool wide = box.imag().radius() < box.real().radius();
      for (const int sign : {-1, 1}) {
        Ball& half = boxes.emplace_back(box);
        arb_ptr part = wide ? acb_realref(half.raw()) : acb_imagref(half.raw());
        mag_mul_2exp_si(arb_radref(part), arb_radref(part), -1);
        UpperBound shift;
        mag_set(shift.raw(), arb_radref(part));
        half += sign * Ball(shift) * (wide ? 1 : Ball::i());
      }
    }
    return true;
  }

 private:
  /// Follows the slit at the other end, and then the boundary both ways, up to the neighbour.
  /// Proof: certificate.md, section 5.
  void find_uncrossed(PartialEllipse& partial) const {
    constexpr int kHalf = kBoundaryArcs / 2;
    BallVector boxes;
    for (int arc = 0; arc < kBoundaryArcs && !neighbours_.empty(); ++arc)
      boxes.push_back(partial.box(arc));
    const Ball slit = hull(1, semi_axis(partial.ellipse.rho, 1));
    for (const NeighbourEnd& neighbour : neighbours_) {
      std::bitset<kBoundaryArcs>& uncrossed = partial.uncrossed.emplace_back();
      if (!neighbour.avoids(-neighbour.side * slit)) continue;
      for (const bool is_upper : {true, false}) {
        for (int step = 0; step < kHalf; ++step) {
          const int upper_arc = neighbour.side > 0 ? kHalf - 1 - step : step;
          const int arc = is_upper ? upper_arc : kBoundaryArcs - 1 - upper_arc;
          if (!neighbour.avoids(boxes[arc])) break;
          uncrossed.set(arc);
        }
      }
    }
  }

  Matrix deviation(const Ball& x) const {
    return subject_.field().deviation(curve_, subject_.mesh().chart(panel_).point(x));
  }

  const Subject& subject_;
  std::size_t panel_;
  std::size_t curve_;
  bool meets_own_;
  std::vector<NeighbourEnd> neighbours_;
};

/// The panel's clearance, once it is proven that no other panel touches its interior.
Clearance proven_clearance(const Subject& subject, std::size_t panel) {
  const Mesh& mesh = subject.mesh();
  const PrecisionScope scope(2 * subject.coarse_bits());
  Clearance room = clearance(mesh, panel);
  for (const std::size_t other : mesh.neighbours(panel)) {
    if (other != panel && !meets_only_at_ends(mesh, panel, other)) room = {LowerBound(), other};
  }
  if (room.radius_estimate() > 1.001) return room;
  const auto name = [&](std::size_t index) {
    return subject.problem().curves()[mesh.panels()[index].curve].name;
  };
  throw Refusal(fmt::format("{} and {} cross, touch or meet at a zero angle near z = {}",
                            name(panel), name(room.obstacle),
                            estimate_text(mesh.chart(panel).centre)));
}

double sample_estimate(const Subject& subject, const Ellipse& ellipse) {
  const UpperBound& psi = subject.psi_guess();
  const double bits =
      std::max(ellipse.residual_bound(psi).log2() -
                   static_cast<double>(subject.log2_tolerance(ellipse.panel)),
               ellipse.psi_bound(psi).log2() - static_cast<double>(subject.log2_shape_tolerance()));
  return (bits + kSpareBits + std::log2(1 + 2 * ellipse.rho / std::pow(ellipse.rho - 1, 2))) /
         std::log2(ellipse.rho);
}

}  // namespace

Ball Ellipse::slit_length() const { return semi_axis(rho, 1) - 1; }

// Proof: certificate.md, section 5.
UpperBound Ellipse::weight(std::size_t samples) const {
  const Ball growth = pow(Ball(rho), static_cast<long>(samples));
  const Ball mean_axis = sqrt(ldexp(pow(semi_axis(rho, 1), 2) + pow(semi_axis(rho, -1), 2), -1));
  return (2 * mean_axis / (slit_length() * (growth - 1 / growth))).upper();
}

std::size_t samples_needed(const Subject& subject, const Ellipse& ellipse) {
  return static_cast<std::size_t>(
      std::clamp<double>(sample_estimate(subject, ellipse) + 1, 8, kMaxSamples));
}

// Proof: certificate.md, section 5.
Ellipse choose_ellipse(const Subject& subject, std::size_t panel) {
  const Clearance room = proven_clearance(subject, panel);
  const EllipseProver prover(subject, panel);
  const PrecisionScope scope(subject.coarse_bits());
  std::vector<PartialEllipse> open;
  for (const double share : kShares) {
    const double rho = std::pow(room.radius_estimate(), share);
    if (!(rho > 1 && semi_axis(rho, 1).upper() < room.semi_axis)) continue;
    open.push_back(prover.begin(rho));
    open.back().samples = sample_estimate(subject, open.back().ellipse);
  }
  // Work goes on with the ellipse that may still need the fewest samples.
  while (!open.empty()) {
    const auto best = std::ranges::min_element(open, {}, &PartialEllipse::samples);
    const bool is_whole = best->arcs == kBoundaryArcs;
    if (is_whole && prover.is_holomorphic_within(best->ellipse.rho)) return best->ellipse;
    if (!is_whole) prover.bound_on_next_arc(*best);
    best->samples = sample_estimate(subject, best->ellipse);
    // An ellipse that meets a singularity lies inside all the earlier ones.
    if (is_whole) {
      open.erase(open.begin(), best + 1);
    } else if (!std::isfinite(best->samples)) {
      open.erase(best);
    }
  }
  throw subject.field().singular_near(subject.mesh().panels()[panel].curve,
                                      subject.mesh().chart(panel).centre);
}

}  // namespace rhcert

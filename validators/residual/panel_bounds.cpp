#include "rhcert/validators/residual/panel_bounds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/validators/residual/slit.hpp"

namespace rhcert {

namespace {

constexpr int kSampleIncreases = 4;
/// The least singular value of Psi is estimated at one sample in this many.
constexpr std::size_t kEstimateStride = 3;
/// Limits on the samples' matrix entries: times their precision, and times the number of panels.
constexpr double kMaxStoredBits = 2e8;
constexpr Bits kOverheadBits = 400;
constexpr double kMaxEvaluations = 6e7;

/// One panel's ellipse, and what is known at its Chebyshev points.
struct Sampling {
  std::size_t panel = 0;
  Ellipse ellipse;
  SlitTerms slits;
  std::optional<ChebyshevGrid> grid;
  BallVector points;
  std::vector<Matrix> deviations;
  long log2_psi_tolerance = 0;
  std::vector<Matrix> psi;
  UpperBound largest_psi;
  /// Bounds the polynomial that interpolates the residual.
  UpperBound interpolated_residual;
  /// An estimate of log2 of the least singular value of Psi, on either side.
  double log2_least = std::numeric_limits<double>::infinity();

  std::size_t count() const { return points.size(); }
  UpperBound weight() const { return ellipse.weight(count()); }
  // Proof: certificate.md, section 5.
  UpperBound lebesgue_constant() const { return (1 + 2 * log(Ball(count())) / Ball::pi()).upper(); }
};

std::size_t first_count(const Subject& subject, const Ellipse& ellipse,
                        const ValidationOptions& options) {
  return std::clamp<std::size_t>(options.samples.value_or(samples_needed(subject, ellipse)), 1,
                                 kMaxSamples);
}

void require_affordable(const Subject& subject, const std::vector<Sampling>& samplings,
                        const ValidationOptions& options) {
  double samples = 0;
  for (const Sampling& sampling : samplings)
    samples += static_cast<double>(first_count(subject, sampling.ellipse, options));
  const double entries = samples * std::pow(subject.problem().size(), 2);
  if (entries * static_cast<double>(subject.bits() + kOverheadBits) > kMaxStoredBits ||
      entries * static_cast<double>(samplings.size()) > kMaxEvaluations) {
    throw Refusal(
        fmt::format("the proof needs {:.0f} samples at {} bits, which is beyond the limits on time "
                    "and memory; ask for fewer digits",
                    samples, subject.bits()));
  }
}

/// Chooses the points, and evaluates the jump there.
void prepare(const Subject& subject, const EndExpansions& expansions,
             const ValidationOptions& options, Sampling& sampling) {
  const std::size_t panel = sampling.panel;
  std::size_t count = first_count(subject, sampling.ellipse, options);
  sampling.slits = bound_slits(subject, expansions, panel, sampling.ellipse, count);
  // More samples help only where the slits' term comes from their far ends, and then they help
  // fast.
  const UpperBound allowed = UpperBound::power_of_two(subject.log2_tolerance(panel) + 2);
  for (int round = 0;
       !options.samples && round < kSampleIncreases && allowed < sampling.slits.residual; ++round) {
    if (sampling.slits.residual < UpperBound(3) * sampling.slits.with_more_samples) break;
    const std::size_t more = more_samples(count);
    const SlitTerms slits = bound_slits(subject, expansions, panel, sampling.ellipse, more);
    if (sampling.slits.residual < UpperBound(4) * slits.residual) break;
    count = more;
    sampling.slits = slits;
  }
  sampling.points = sampling.grid.emplace(ChebyshevGrid::first_kind(count)).points();

  const PrecisionScope scope(subject.bits() + subject.problem().guard_bits() + 16);
  double log2_jump = -std::numeric_limits<double>::infinity();
  for (const Ball& x : sampling.points) {
    sampling.deviations.push_back(subject.field().deviation(subject.mesh().panels()[panel].curve,
                                                            subject.mesh().chart(panel).point(x)));
    log2_jump = std::max(log2_jump, norm(sampling.deviations.back()).log2());
  }
  const auto shape = static_cast<double>(subject.log2_shape_tolerance());
  sampling.log2_psi_tolerance = static_cast<long>(
      std::clamp(static_cast<double>(subject.log2_tolerance(panel)) - log2_jump - 3,
                 -2.0 * kMaxCandidateBits, shape));
}

/// Bounds the matrix polynomial with these entries at the Chebyshev points of the first kind.
/// Proof: certificate.md, section 5.
UpperBound interpolant_bound(const ChebyshevGrid& grid, Density values) {
  constexpr Bits kSumBits = 30;
  const PrecisionScope scope(kSumBits);
  UpperBound squares;
  for (BallVector& entry : values) {
    entry = grid.coefficients(entry);
    squares += pow(grid.largest_at_all_angles(entry), 2);
  }
  return min(horner(coefficient_norms(values), UpperBound(1)),
             sqrt(squares) * chebyshev_overshoot(grid.size() - 1, 2 * grid.size()));
}

/// An estimate.
double log2_least_singular_value(const Matrix& a) {
  return determinant(a).upper().log2() - static_cast<double>(a.size() - 1) * norm(a).log2();
}

// Proof: certificate.md, section 5.
void sample(const Subject& subject, const CauchyTransform& psi, Sampling& sampling) {
  const std::size_t panel = sampling.panel;
  sampling.psi = psi.minus_values(panel, sampling.points, sampling.log2_psi_tolerance);
  const PrecisionScope scope(subject.bits() + 16);
  const ChebyshevGrid& grid = sampling.grid.value();
  Density values;
  for (const BallVector& entry : subject.densities()[panel]) values.push_back(grid.values(entry));
  Matrix density(subject.problem().size());
  UpperBound largest_residual;
  UpperBound largest_radius;
  for (std::size_t k = 0; k < sampling.count(); ++k) {
    for (std::size_t entry = 0; entry < values.size(); ++entry)
      density.entries()[entry] = std::move(values[entry][k]);
    const Matrix& minus = sampling.psi[k];
    // Its sign does not matter.
    Matrix residual = minus * sampling.deviations[k];
    residual -= density;
    largest_residual = max(largest_residual, norm(residual));
    UpperBound radii;
    for (std::size_t entry = 0; entry < values.size(); ++entry) {
      radii += residual.entries()[entry].radius();
      values[entry][k] = residual.entries()[entry].midpoint();
    }
    largest_radius = max(largest_radius, radii);
    sampling.largest_psi = max(sampling.largest_psi, norm(minus));
    if (k % kEstimateStride != 0) continue;
    sampling.log2_least = std::fmin(
        sampling.log2_least,
        std::fmin(log2_least_singular_value(minus), log2_least_singular_value(minus + density)));
  }
  const UpperBound lebesgue = sampling.lebesgue_constant();
  sampling.interpolated_residual =
      min(lebesgue * largest_residual,
          interpolant_bound(grid, std::move(values)) + lebesgue * largest_radius);
}

/// The supremum p of Psi is finite, and on each panel it is at most a + b p.
/// Proof: certificate.md, section 5.
UpperBound crude_psi_bound(const Subject& subject, const std::vector<Sampling>& samplings) {
  UpperBound offset;
  UpperBound slope;
  for (const Sampling& sampling : samplings) {
    offset = max(offset, sampling.lebesgue_constant() * sampling.largest_psi +
                             subject.density_bound(sampling.panel) +
                             sampling.weight() * sampling.ellipse.densities + sampling.slits.psi);
    slope = max(slope, sampling.weight());
  }
  UpperBound bound = offset / (LowerBound(1) - slope);
  if (!bound.is_finite()) throw TooCoarse("the samples do not bound the candidate between them");
  return bound;
}

// Proof: certificate.md, section 6.
std::array<SideBound, 2> bound_sides(const Subject& subject, const Sampling& sampling,
                                     const UpperBound& psi_bound) {
  const std::size_t size = subject.problem().size();
  const ChebyshevGrid& grid = sampling.grid.value();
  Density minus;
  Density plus;
  for (std::size_t entry = 0; entry < size * size; ++entry) {
    BallVector values;
    values.reserve(sampling.count());
    for (const Matrix& psi : sampling.psi) values.push_back(psi.entries()[entry]);
    BallVector& sum = plus.emplace_back(minus.emplace_back(grid.coefficients(values)));
    const BallVector& density = subject.densities()[sampling.panel][entry];
    sum.resize(std::max(sum.size(), density.size()));
    for (std::size_t k = 0; k < density.size(); ++k) sum[k] += density[k];
  }
  const UpperBound error =
      sampling.weight() * sampling.ellipse.psi_bound(psi_bound) + sampling.slits.psi;
  // Small enough that the errors in all the turnings together stay far below a turn.
  const double log2_negligible =
      sampling.log2_least - 5 - std::log2(static_cast<double>(size * subject.mesh().size()));
  const UpperBound negligible = UpperBound::power_of_two(static_cast<long>(
      std::clamp<double>(log2_negligible, -kMaxCandidateBits, kMaxCandidateBits)));
  return {SideBound(size, std::move(minus), error, negligible),
          SideBound(size, std::move(plus), error, negligible)};
}

}  // namespace

PanelBounds bound_panels(const Subject& subject, const ValidationOptions& options) {
  const PrecisionScope scope(subject.fine_bits());
  std::vector<Sampling> samplings;
  for (std::size_t panel = 0; panel < subject.distinct_panels(); ++panel) {
    if (!subject.conjugate_source(panel)) samplings.emplace_back().panel = panel;
  }
  const std::size_t count = samplings.size();
  parallel_for(count, [&](std::size_t k) {
    samplings[k].ellipse = choose_ellipse(subject, samplings[k].panel);
  });
  require_affordable(subject, samplings, options);
  const EndExpansions expansions(subject);
  parallel_for(count, [&](std::size_t k) { prepare(subject, expansions, options, samplings[k]); });

  long finest = subject.log2_tolerance() - log2_stretch(subject.mesh().panels()) - 3;
  for (const Sampling& sampling : samplings) finest = std::min(finest, sampling.log2_psi_tolerance);
  PanelBounds bounds{CauchyTransform(subject.mesh(), subject.densities(), finest), {}, {}, 0};
  parallel_for(count, [&](std::size_t k) { sample(subject, bounds.psi, samplings[k]); });

  double largest = 0;
  double least = 0;
  for (const Sampling& sampling : samplings) {
    largest = std::max(largest, sampling.largest_psi.log2());
    least = std::min(least, sampling.log2_least);
  }
  const auto order = static_cast<double>(std::max<std::size_t>(subject.problem().size(), 2) - 1);
  bounds.side_bits =
      static_cast<Bits>(std::fmin(48 + order * (largest - least), kMaxCandidateBits));
  const PrecisionScope coarser(bounds.side_bits);
  const UpperBound psi_bound = crude_psi_bound(subject, samplings);
  std::vector<std::optional<std::array<SideBound, 2>>> sides(count);
  parallel_for(count,
               [&](std::size_t k) { sides[k] = bound_sides(subject, samplings[k], psi_bound); });

  // Proof: certificate.md, section 5.
  for (std::size_t panel = 0, k = 0; panel < subject.mesh().size(); ++panel) {
    if (panel >= subject.distinct_panels()) {
      const std::size_t source = panel - subject.distinct_panels();
      bounds.residuals.push_back(bounds.residuals[source]);
      for (const std::size_t side : {0, 1})
        bounds.sides.push_back(
            bounds.sides[2 * source + side].mirror_image(subject.mesh().mirror_kind()));
    } else if (const std::optional<std::size_t> source = subject.conjugate_source(panel)) {
      bounds.residuals.push_back(bounds.residuals[*source]);
      for (const std::size_t other_side : {1, 0})
        bounds.sides.push_back(bounds.sides[2 * *source + other_side].conjugate_image());
    } else {
      const Sampling& sampling = samplings[k];
      bounds.residuals.push_back({sampling.interpolated_residual,
                                  sampling.weight() * sampling.ellipse.residual_bound(psi_bound),
                                  sampling.slits.residual});
      for (SideBound& side : sides[k++].value()) bounds.sides.push_back(std::move(side));
    }
  }
  return bounds;
}

}  // namespace rhcert

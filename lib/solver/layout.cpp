#include "rhcert/solver/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/clearance.hpp"
#include "rhcert/solver/refinement.hpp"

namespace rhcert {

namespace {

constexpr std::size_t kLeastNodes = 6;
/// Jumps up to this many bits are covered by the margins in the degrees.
constexpr double kFreeGain = 3;
constexpr int kMaxRoomRounds = 40;
constexpr int kMaxCrowdedRounds = 8;
/// A panel is split if its ellipses stay below these radii: for a shorter obstacle, and for any.
constexpr double kAmpleRadius = 1.75;
constexpr double kLeastRadius = 1.3;
/// The bits that a node gains on a panel whose length equals its distance from a singularity.
constexpr double kGradedBitsPerNode = 2.3;

double middle(const Panel& panel) { return panel.first + (panel.last - panel.first) / 2; }
bool can_split(const Panel& panel) {
  return panel.last - panel.first > std::max(0x1p-46 * panel.last, 0x1p-200);
}

/// Beyond this, two panels cost less than one.
std::size_t most_nodes(Bits bits) {
  return std::clamp<std::size_t>(bits * 7 / 8, 48, kMaxPanelNodes / 2);
}

void append(Layout& layout, const Panel& panel, std::size_t nodes) {
  if (layout.panels.size() == kMaxPanels) {
    throw Refusal(fmt::format(
        "resolving the problem takes more than {} panels: its jumps oscillate too fast, "
        "or are not smooth; deform the contour, or ask for fewer digits",
        kMaxPanels));
  }
  layout.panels.push_back(panel);
  layout.nodes.push_back(std::clamp(nodes, kLeastNodes, kMaxPanelNodes));
}

struct Resolution {
  /// For a jump of size 1 or less.
  long log2_tolerance;
  /// The largest jump's size, in bits.
  long gain;
  std::size_t most_nodes;
};

/// The number of Chebyshev coefficients of the jump that exceed the tolerance, unless that is too
/// many.
std::optional<std::size_t> jump_degree(const JumpField& field, const Panel& panel,
                                       const Resolution& goal) {
  const Chart chart = field.shape(panel.curve).chart(panel.first, panel.last);
  for (const std::size_t count : {goal.most_nodes / 3 + 3, goal.most_nodes + 4}) {
    const auto grid = ChebyshevGrid::second_kind(count);
    BallVector mixture;      // Of the entries, with weights that make cancellation unlikely.
    BallVector reciprocals;  // 1 / det G - 1: the solution is also singular where det G vanishes.
    for (const Ball& x : grid.points()) {
      const Matrix deviation = field.deviation(panel.curve, chart.point(x));
      if (!deviation.is_finite()) throw field.singular_near(panel.curve, chart.point(x));
      reciprocals.push_back(1 / determinant(Matrix::identity(deviation.size()) + deviation) - 1);
      Ball& sum = mixture.emplace_back();
      for (const Ball& entry : deviation.entries()) sum = sum * Ball(0.875, 0.5) + entry;
    }
    if (const UpperBound size = norm(reciprocals); size.is_finite() && UpperBound(1) < size) {
      const Ball weight(UpperBound(1) / LowerBound(size.estimate()));
      for (std::size_t k = 0; k < count; ++k) mixture[k] += weight * reciprocals[k];
    }
    // A large jump needs only the relative accuracy of the others.
    const auto own = static_cast<long>(
        std::clamp(log2_largest({mixture}) - kFreeGain, 0.0, static_cast<double>(goal.gain)));
    const UpperBound tolerance =
        UpperBound::power_of_two(goal.log2_tolerance - log2_stretch(panel) + 2 * own);
    std::size_t degree = count;
    const BallVector coefficients = grid.coefficients(mixture);
    while (degree > 0 && coefficients[degree - 1].midpoint().upper() <= tolerance) --degree;
    if (degree + 4 <= count) return degree;
  }
  return std::nullopt;
}

/// Bisects until the jump is resolved.
void resolve(const JumpField& field, const Panel& panel, const Resolution& goal, Layout& layout) {
  if (const auto degree = jump_degree(field, panel, goal)) {
    // The density has the jump's features, and those of the solution as well.
    append(layout, panel, *degree + *degree / 64 + 2);
    return;
  }
  if (!can_split(panel))
    throw field.singular_near(panel.curve, field.shape(panel.curve).point(panel.first));
  resolve(field, {panel.curve, panel.first, middle(panel)}, goal, layout);
  resolve(field, {panel.curve, middle(panel), panel.last}, goal, layout);
}

/// Splits the panels whose ellipses are cramped by others. The halves keep their panel's nodes.
Layout with_room(const Problem& problem, Layout layout) {
  const PrecisionScope scope(2 * kCoarseBits + problem.guard_bits());
  for (int round = 0; round < kMaxRoomRounds; ++round) {
    const Mesh mesh(problem, layout.panels);
    std::vector<char> split(mesh.size());
    parallel_for(mesh.size(), [&](std::size_t panel) {
      const Clearance room = clearance(mesh, panel);
      const bool smaller =
          room.obstacle == panel ||
          UpperBound(1.5) * mesh.chart(room.obstacle).half.upper() < mesh.chart(panel).half.upper();
      split[panel] =
          static_cast<char>(room.radius_estimate() < (smaller                     ? kAmpleRadius
                                                      : round < kMaxCrowdedRounds ? kLeastRadius
                                                                                  : 0) &&
                            can_split(layout.panels[panel]));
    });
    if (std::ranges::count(split, 1) == 0) break;
    Layout finer;
    for (std::size_t k = 0; k < mesh.size(); ++k) {
      const Panel& panel = layout.panels[k];
      if (split[k] != 0) append(finer, {panel.curve, panel.first, middle(panel)}, layout.nodes[k]);
      append(finer, {panel.curve, split[k] != 0 ? middle(panel) : panel.first, panel.last},
             layout.nodes[k]);
    }
    layout = std::move(finer);
  }
  return layout;
}

/// For a mirrored problem, repeats the layout of the first half of the curves on the second.
Layout symmetric(const Problem& problem, const Layout& layout) {
  if (!problem.is_mirrored()) return layout;
  const std::size_t half = problem.curves().size() / 2;
  Layout result;
  for (const std::size_t shift : {std::size_t{0}, half}) {
    for (std::size_t k = 0; k < layout.panels.size() && layout.panels[k].curve < half; ++k) {
      const auto& [curve, first, last] = layout.panels[k];
      append(result, {curve + shift, first, last}, layout.nodes[k]);
    }
  }
  return result;
}

/// How a density's coefficients fall off, in bits.
struct Decay {
  explicit Decay(const Density& density)
      : count(node_count(density)),
        size(log2_largest(density)),
        trailing(log2_trailing(density)),
        late_fall(log2_largest(density, count / 2) - trailing),
        early_fall(log2_largest(density, count / 4) - trailing - late_fall) {
    UpperBound at_start;
    UpperBound at_end;
    for (BallVector entry : density) {
      for (std::size_t k = 0; k < std::min(count / 2, entry.size()); ++k) entry[k] = 0;
      at_start += chebyshev_end_value(entry, -1).upper();
      at_end += chebyshev_end_value(entry, 1).upper();
    }
    const double bias = at_end.log2() - at_start.log2();
    rough_side = bias > 2 ? 1 : bias < -2 ? -1 : 0;
  }

  /// A power law falls as far from n/4 to n/2 as from n/2 to n; a geometric one, half as far.
  bool is_algebraic() const { return late_fall < 1.4 * early_fall; }

  std::size_t count;
  double size;
  double trailing;
  double late_fall;
  double early_fall;
  /// The end at which the late terms add up, or zero.
  int rough_side;
};

/// Halves a panel again and again towards an end at which the density behaves like a power.
void grade(Layout& layout, const Panel& panel, bool towards_first, const Decay& decay,
           double tolerance) {
  const double exponent = std::max(1.0, (decay.late_fall - 1) / 2);
  const double amplitude = std::min(
      decay.size, decay.trailing + decay.late_fall * std::log2(static_cast<double>(decay.count)));
  const int levels =
      static_cast<int>(std::clamp((decay.trailing - tolerance) / exponent + 1, 1.0, 12.0));
  Layout parts;
  Panel rest = panel;
  for (int level = 0; level < levels && can_split(rest); ++level) {
    const double nodes =
        std::max(0.0, amplitude - exponent * level - tolerance) / kGradedBitsPerNode + 4;
    const Panel outer{panel.curve, towards_first ? middle(rest) : rest.first,
                      towards_first ? rest.last : middle(rest)};
    append(parts, outer,
           static_cast<std::size_t>(std::min(nodes, 1.5 * static_cast<double>(decay.count))));
    (towards_first ? rest.last : rest.first) = middle(rest);
  }
  append(parts, rest, decay.count);
  for (std::size_t k = 0; k < parts.panels.size(); ++k) {
    const std::size_t index = towards_first ? parts.panels.size() - 1 - k : k;
    append(layout, parts.panels[index], parts.nodes[index]);
  }
}

}  // namespace

double log2_jump_size(const Problem& problem, const std::vector<Panel>& panels) {
  const PrecisionScope scope(kCoarseBits + problem.guard_bits());
  const JumpField field(problem);
  double size = -std::numeric_limits<double>::infinity();
  for (const Panel& panel : panels) {
    const Chart chart = field.shape(panel.curve).chart(panel.first, panel.last);
    for (const double x : {-1.0, -0.75, -0.375, 0.0, 0.375, 0.75, 1.0}) {
      const double here = norm(field.deviation(panel.curve, chart.point(Ball(x)))).log2();
      if (std::isfinite(here)) size = std::max(size, here);
    }
  }
  return size;
}

Bits bits_for_tolerance(const Problem& problem, const std::vector<Panel>& panels,
                        long log2_tolerance) {
  const double size =
      std::max(log2_jump_size(problem, panels), static_cast<double>(log2_tolerance));
  const double bits =
      size + std::max(size, 0.0) - static_cast<double>(log2_tolerance - log2_stretch(panels)) + 24;
  if (bits > kMaxCandidateBits) {
    throw Refusal(fmt::format(
        "the jumps reach 2^{:.0f}, which takes more than the limit of {} bits; deform the contour",
        size, kMaxCandidateBits));
  }
  return static_cast<Bits>(bits);
}

Layout plan_layout(const Problem& problem, long log2_tolerance, long log2_solution) {
  long finest = log2_tolerance - log2_solution;
  std::vector<Panel> panels = truncate_contour(problem, finest);
  // An error on one panel leaks into its neighbours, where it is multiplied by their jumps.
  const auto gain = static_cast<long>(std::clamp(log2_jump_size(problem, panels) - kFreeGain, 0.0,
                                                 static_cast<double>(log2_solution)));
  if (gain > 0) panels = truncate_contour(problem, finest -= gain);
  const Bits bits = bits_for_tolerance(problem, panels, finest);
  const Resolution goal{finest, gain, most_nodes(bits)};
  const PrecisionScope scope(bits + problem.guard_bits());
  const JumpField field(problem);
  Layout layout{panels, std::vector<std::size_t>(panels.size())};
  std::vector<Panel> resolved;
  // Splitting for room and splitting for the jump can each call for the other.
  do {
    const Layout known = layout;
    panels = with_room(problem, layout).panels;
    if (!resolved.empty() && panels.size() == resolved.size()) break;
    std::vector<Layout> parts(panels.size());
    parallel_for(panels.size(), [&](std::size_t k) {
      const auto same = std::ranges::find(resolved, panels[k]);
      if (same != resolved.end()) {
        append(parts[k], panels[k], known.nodes[same - resolved.begin()]);
      } else {
        resolve(field, panels[k], goal, parts[k]);
      }
    });
    layout = {};
    for (const Layout& part : parts) {
      for (std::size_t k = 0; k < part.panels.size(); ++k)
        append(layout, part.panels[k], part.nodes[k]);
    }
    resolved = layout.panels;
  } while (resolved.size() > panels.size());
  return symmetric(problem, layout);
}

PanelError least_resolved(const std::vector<Panel>& panels, const std::vector<Density>& densities) {
  PanelError worst{{}, kNothing};
  for (std::size_t k = 0; k < panels.size(); ++k) {
    const double error = log2_trailing(densities[k]) + static_cast<double>(log2_stretch(panels[k]));
    if (error > worst.log2_error) worst = {panels[k], error};
  }
  return worst;
}

Layout improve_layout(const Problem& problem, const Layout& layout,
                      const std::vector<Density>& densities, long log2_tolerance) {
  const auto limit =
      static_cast<double>(most_nodes(bits_for_tolerance(problem, layout.panels, log2_tolerance)));
  const double worst = least_resolved(layout.panels, densities).log2_error;
  const double gain = log2_jump_size(problem, layout.panels) - kFreeGain;
  Layout better;
  for (std::size_t k = 0; k < densities.size(); ++k) {
    const Panel& panel = layout.panels[k];
    const Decay decay(densities[k]);
    const double leak = std::max(0.0, gain - std::max(decay.size, 0.0));
    const double tolerance = static_cast<double>(log2_tolerance - log2_stretch(panel)) - leak;
    const auto count = static_cast<double>(layout.nodes[k]);
    if (decay.trailing <= tolerance) {
      append(better, panel, layout.nodes[k]);
      continue;
    }
    // A panel far better than the worst may only show that one's error, which has leaked into it.
    const bool leading =
        decay.trailing + static_cast<double>(log2_stretch(panel)) > worst - 10 && can_split(panel);
    const double fall = std::max(
        {decay.late_fall / (count / 2), leading ? 0 : (decay.size - decay.trailing) / count, 0.01});
    const double wanted =
        std::min(count + 1.15 * (decay.trailing - tolerance) / fall + 3, 2 * count);
    if (leading && decay.is_algebraic() && decay.rough_side != 0 && count >= 24) {
      grade(better, panel, (decay.rough_side < 0) != problem.curves()[panel.curve].inward, decay,
            tolerance);
    } else if (leading && wanted > 1.5 * limit) {
      append(better, {panel.curve, panel.first, middle(panel)},
             static_cast<std::size_t>(0.65 * wanted));
      append(better, {panel.curve, middle(panel), panel.last},
             static_cast<std::size_t>(0.65 * wanted));
    } else {
      append(better, panel,
             static_cast<std::size_t>(std::min(wanted, std::max(count, 1.5 * limit))));
    }
  }
  return symmetric(
      problem, better.panels.size() == layout.panels.size() ? better : with_room(problem, better));
}

}  // namespace rhcert

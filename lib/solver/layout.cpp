#include "rhcert/solver/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "rhcert/ball/cancellation.hpp"
#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/clearance.hpp"
#include "rhcert/solver/detail/panels.hpp"
#include "rhcert/solver/refinement.hpp"

namespace rhcert {

namespace {

struct Resolution {
  /// For a jump of size 1 or less.
  long log2_tolerance;
  /// The largest jump's size, in bits.
  long gain;
  std::size_t most_nodes;
  const BallVector& singularities;
};

/// The degree that a density of this size needs for the singularities of the solution.
double solution_degree(const Chart& chart, double log2_size, const Resolution& goal) {
  double degree = 0;
  for (const Ball& point : goal.singularities) {
    const Ball offset = point - chart.centre;
    const double bits_per_node =
        bernstein_radius(offset / (chart.half - chart.bend * offset)).log2();
    degree =
        std::max(degree, (log2_size - static_cast<double>(goal.log2_tolerance)) / bits_per_node);
  }
  return degree;
}

/// The number of Chebyshev coefficients of the jump that exceed the tolerance, unless that is too
/// many.
std::optional<std::size_t> jump_degree(const JumpField& field, const Panel& panel,
                                       const Resolution& goal) {
  const Chart chart = field.shape(panel.curve).chart(panel.first, panel.last);
  BallVector entries;      // Their mixture, with weights that make cancellation unlikely.
  BallVector reciprocals;  // 1 / det G - 1: the solution is also singular where det G vanishes.
  // Each grid has the points of the one before it, and those between them.
  for (const std::size_t quarters : {1, 2, 4}) {
    const std::size_t count = quarters * ((goal.most_nodes + 6) / 4) + 1;
    const auto grid = ChebyshevGrid::second_kind(count);
    const BallVector points = grid.points();
    BallVector known_entries = std::exchange(entries, BallVector(count));
    BallVector known_reciprocals = std::exchange(reciprocals, BallVector(count));
    for (std::size_t k = 0; k < count; ++k) {
      if (quarters > 1 && k % 2 == 0) {
        entries[k] = std::move(known_entries[k / 2]);
        reciprocals[k] = std::move(known_reciprocals[k / 2]);
        continue;
      }
      const Ball z = chart.point(points[k]);
      const Matrix deviation = field.deviation(panel.curve, z);
      if (!deviation.is_finite()) throw field.singular_near(panel.curve, z);
      reciprocals[k] = 1 / determinant(Matrix::identity(deviation.size()) + deviation) - 1;
      for (const Ball& entry : deviation.entries())
        entries[k] = entries[k] * Ball(0.875, 0.5) + entry;
    }
    BallVector mixture = entries;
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
    if (degree + 4 > count || degree > goal.most_nodes) continue;
    const double needed = solution_degree(chart, std::min(log2_largest({mixture}), 0.0), goal);
    if (!(needed < static_cast<double>(goal.most_nodes))) break;
    return std::max(degree, static_cast<std::size_t>(needed));
  }
  return std::nullopt;
}

/// Bisects until the jump is resolved.
void resolve(const JumpField& field, const Panel& panel, const Resolution& goal, Layout& layout) {
  check_cancellation();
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

Bits bits_for_jumps(double log2_jump, const std::vector<Panel>& panels, long log2_tolerance) {
  const double size = std::max(log2_jump, static_cast<double>(log2_tolerance));
  const double bits =
      size + std::max(size, 0.0) - static_cast<double>(log2_tolerance - log2_stretch(panels)) + 24;
  if (bits > kMaxCandidateBits) {
    throw Refusal(fmt::format(
        "the jumps reach 2^{:.0f}, which takes more than the limit of {} bits; deform the contour",
        size, kMaxCandidateBits));
  }
  return static_cast<Bits>(bits);
}

}  // namespace

double log2_jump_size(const Problem& problem, const std::vector<Panel>& panels) {
  const PrecisionScope scope(kCoarseBits + problem.guard_bits());
  const JumpField field(problem);
  std::vector<double> sizes(panels.size(), kNothing);
  parallel_for(panels.size(), [&](std::size_t k) {
    const Panel& panel = panels[k];
    if (problem.original_of(panel.curve) != panel.curve) return;
    const Chart chart = field.shape(panel.curve).chart(panel.first, panel.last);
    for (const double x : {-1.0, -0.75, -0.375, 0.0, 0.375, 0.75, 1.0}) {
      const double here = norm(field.deviation(panel.curve, chart.point(Ball(x)))).log2();
      if (std::isfinite(here)) sizes[k] = std::max(sizes[k], here);
    }
  });
  return sizes.empty() ? kNothing : std::ranges::max(sizes);
}

Bits bits_for_tolerance(const Problem& problem, const std::vector<Panel>& panels,
                        long log2_tolerance) {
  return bits_for_jumps(log2_jump_size(problem, panels), panels, log2_tolerance);
}

Layout plan_layout(const Problem& problem, long log2_tolerance, long log2_solution,
                   const BallVector& singularities) {
  long finest = log2_tolerance - log2_solution;
  std::vector<Panel> panels = truncate_contour(problem, finest);
  // An error on one panel leaks into its neighbours, where it is multiplied by their jumps.
  const double log2_jump = log2_jump_size(problem, panels);
  const auto gain =
      static_cast<long>(std::clamp(log2_jump - kFreeGain, 0.0, static_cast<double>(log2_solution)));
  if (gain > 0) panels = truncate_contour(problem, finest -= gain);
  const Bits bits = bits_for_jumps(log2_jump, panels, finest);
  const Resolution goal{finest, gain, most_nodes(bits), singularities};
  const PrecisionScope scope(bits + problem.guard_bits());
  const JumpField field(problem);
  Layout layout{panels, std::vector<std::size_t>(panels.size())};
  std::vector<Panel> resolved;
  // Splitting for room and splitting for the jump can each call for the other.
  do {
    const Layout known = layout;
    panels = symmetric(problem, with_room(problem, layout)).panels;
    if (!resolved.empty() && panels.size() == resolved.size()) break;
    std::vector<Layout> parts(panels.size());
    parallel_for(panels.size(), [&](std::size_t k) {
      if (problem.original_of(panels[k].curve) != panels[k].curve) return;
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
    layout = symmetric(problem, layout);
    resolved = layout.panels;
  } while (resolved.size() > panels.size());
  return layout;
}

}  // namespace rhcert

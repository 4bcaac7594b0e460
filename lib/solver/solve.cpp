#include "rhcert/solver/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rhcert/ball/cancellation.hpp"
#include "rhcert/ball/decimal.hpp"
#include "rhcert/problem/conjugation.hpp"
#include "rhcert/solver/layout.hpp"
#include "rhcert/solver/least_squares.hpp"
#include "rhcert/solver/stages.hpp"

namespace rhcert {

namespace {

constexpr int kMaxRounds = 24;
/// The rounds in a row that may pass without gaining kLeastProgress bits.
constexpr int kMaxIdleRounds = 3;
constexpr double kLeastProgress = 3;
/// Trailing coefficients may exceed the tolerance by this much: the terms after them are smaller.
constexpr double kTrailingSlack = 3;
/// The layout is planned anew for a density this much larger than assumed, if it has these bits.
constexpr double kSolutionSlack = 3;
constexpr double kResolvedBits = 12;
/// A density this much larger than the caller's guess is taken for a sign of no solution.
constexpr double kMostSurprise = 80;
/// A residual this far above its aim shows that a stage had no solution.
constexpr double kStageSlack = 10;

constexpr std::size_t kLeastTallNodes = 12;

void require_size(const Discretization& system, std::size_t limit, std::string_view advice) {
  if (system.unknowns() <= limit) return;
  throw Refusal(fmt::format("the problem needs {} unknowns, beyond the limit of {}{}",
                            system.unknowns(), limit, advice));
}

/// Solves systems to a tolerance, and remembers how precise a factorization they took.
class Refiner {
 public:
  Refiner(Factorizer factorizer, const SolverOptions& options)
      : factorizer_(factorizer),
        options_(options),
        factor_bits_(options.mpfr_bits.value_or(0)),
        raised_(options.mpfr_bits.has_value()),
        overdetermined_(options.indices_cancel && !options.nodes) {}

  Bits factor_bits() const { return factor_bits_; }

  /// With the factorization that last worked.
  std::optional<DiscreteSolution> attempt(const Discretization& system) {
    begin(system);
    const auto factors = raised_ ? factor_in_mpfr(system, factor_bits_) : factorizer_(system);
    if (!raised_) factor_bits_ = factors->bits();
    if (!options_.nodes) return refine(system, *factors, aim(system));
    DiscreteSolution solution = solve_once(system, *factors);
    if (solution.log2_residual < std::numeric_limits<double>::infinity()) return solution;
    return std::nullopt;
  }

  std::vector<Density> insist(const Discretization& system) {
    for (;;) {
      std::optional<DiscreteSolution> solution;
      if (overdetermined_ && (!raised_ || options_.indices_cancel)) {
        begin(system);
        solution = solve_overdetermined(system, aim(system),
                                        raised_ ? std::optional(factor_bits_) : std::nullopt);
      }
      if (!solution && !(overdetermined_ && options_.indices_cancel)) {
        solution = attempt(system);
        if (!options_.nodes && !raised_) prefer_overdetermined(system, solution);
      }
      if (solution) return std::move(solution->densities);
      if (options_.nodes || factor_bits_ >= kMaxFactorBits) {
        throw Refusal(
            fmt::format("the collocation matrix is singular to {} bits: the problem is at or "
                        "extremely near one with no solution",
                        factor_bits_));
      }
      raised_ = true;
      factor_bits_ = std::clamp<Bits>(2 * factor_bits_, 128, kMaxFactorBits);
    }
  }

 private:
  void begin(const Discretization& system) const {
    require_size(
        system, raised_ ? kMaxMpfrUnknowns : kMaxUnknowns,
        raised_ ? " for a problem so ill-conditioned; it may be at or near one with no solution"
                : "; ask for fewer digits, or deform the contour");
    report_progress(fmt::format("solving for {} unknowns{}", system.unknowns(),
                                raised_ ? fmt::format(" in {} bits", factor_bits_) : ""));
  }

  /// What is left at the nodes comes back between them, multiplied by the jump.
  long aim(const Discretization& system) const {
    return options_.log2_tolerance - log2_stretch(system.mesh().panels()) -
           static_cast<long>(std::max(0.0, system.log2_largest_jump())) - 2;
  }

  /// Where the square system has given less than half of the bits, tries least squares.
  void prefer_overdetermined(const Discretization& system,
                             std::optional<DiscreteSolution>& square) {
    const auto error_of = [](const DiscreteSolution& solution) {
      return log2_trailing(std::ranges::max(solution.densities, {}, log2_trailing));
    };
    const double jump = system.log2_largest_jump();
    const double halfway = (jump + static_cast<double>(options_.log2_tolerance)) / 2;
    // Where refinement failed, a poor least-squares solution would only hide the ill-conditioning.
    const double error = square ? error_of(*square) : halfway;
    if (error < halfway) return;
    // A few nodes fail for lack of more, and the next round has them.
    if (square &&
        node_count(std::ranges::max(square->densities, {}, log2_trailing)) < kLeastTallNodes)
      return;
    std::optional<DiscreteSolution> tall = solve_overdetermined(system, aim(system));
    overdetermined_ = tall && error_of(*tall) < error - kLeastProgress;
    if (overdetermined_) square = std::move(tall);
  }

  Factorizer factorizer_;
  SolverOptions options_;
  Bits factor_bits_;
  bool raised_;
  bool overdetermined_;
};

Solution solve_on(const Problem& problem, const Layout& layout, Bits bits,
                  const SolverOptions& options, Refiner& refiner) {
  Solution solution{{layout.panels, {}, options.log2_tolerance}};
  if (layout.panels.empty()) return solution;
  const Discretization system(problem, layout, bits);
  auto staged =
      options.staged
          ? solve_in_stages(problem, system, bits,
                            [&](const Discretization& stage) { return refiner.attempt(stage); })
          : std::nullopt;
  if (staged) {
    // The product must satisfy the coupled equations, about as well as the nodes allow.
    const double jump = system.log2_largest_jump();
    const double allowed = options.nodes ? jump - 1
                                         : static_cast<double>(options.log2_tolerance) +
                                               std::max(jump, 0.0) + kStageSlack;
    solution.staged =
        log2_largest(system.residual(*staged, static_cast<long>(allowed) - 8)) <= allowed;
  }
  solution.candidate.densities = solution.staged ? std::move(*staged) : refiner.insist(system);
  if (system.mesh().has_conjugates()) {
    const PrecisionScope scope(system.precision());
    solution.candidate.densities =
        midpoints(made_self_conjugate(system.mesh(), std::move(solution.candidate.densities)));
  }
  solution.factor_bits = refiner.factor_bits();
  return solution;
}

[[noreturn]] void refuse_unresolved(const Problem& problem, const Panel& panel, double log2_error) {
  const Curve& curve = problem.curves()[panel.curve];
  throw Refusal(fmt::format(
      "the solution does not converge on {} near z = {}, where its error stays near {}; "
      "`rhcert validate` tests the product condition and the index",
      curve.name,
      estimate_text(CurveShape(problem, curve).chart(panel.first, panel.last).centre, 4),
      estimate_text(exp(Ball(log2_error * std::log(2))), 2)));
}

}  // namespace

Solution detail::solve(const Problem& problem, const SolverOptions& options,
                       Factorizer factorizer) {
  Refiner refiner(factorizer, options);
  const long tolerance = options.log2_tolerance;
  if (options.nodes) {
    if (*options.nodes > kMaxPanelNodes)
      throw InputError(fmt::format("a panel may have at most {} nodes", kMaxPanelNodes));
    const std::vector<Panel> panels = truncate_contour(problem, tolerance);
    const Layout layout{panels, std::vector<std::size_t>(panels.size(), *options.nodes)};
    return solve_on(problem, layout, bits_for_tolerance(problem, panels, tolerance) + kCoarseBits,
                    options, refiner);
  }

  long log2_solution = std::max(options.log2_solution, 0L);
  const auto planned = [&] {
    Layout fresh = plan_layout(problem, tolerance, log2_solution, options.singularities);
    for (std::size_t& nodes : fresh.nodes) {
      nodes = std::min(nodes + options.polynomial_degree * 3 / 4, kMaxPanelNodes);
      if (options.indices_cancel) nodes = nodes_for_least_squares(nodes);
    }
    return fresh;
  };
  Layout layout = options.layout ? *options.layout : planned();
  double best = std::numeric_limits<double>::infinity();
  for (int round = 0, idle = 0;; ++round) {
    const Bits bits = bits_for_tolerance(problem, layout.panels, tolerance - log2_solution) + 8;
    Solution solution = solve_on(problem, layout, bits, options, refiner);
    const std::vector<Density>& densities = solution.candidate.densities;
    const auto [worst, error] = least_resolved(layout.panels, densities);
    if (options.layout || error <= static_cast<double>(tolerance) + kTrailingSlack) return solution;
    idle = error < best - kLeastProgress ? 0 : idle + 1;
    best = std::min(best, error);
    if (idle >= kMaxIdleRounds || round >= kMaxRounds) refuse_unresolved(problem, worst, error);
    double size = 0;
    for (const Density& density : densities) size = std::max(size, log2_largest(density));
    if (size > static_cast<double>(log2_solution) + kSolutionSlack &&
        error < size - kResolvedBits) {
      if (size > static_cast<double>(options.log2_solution) + kMostSurprise) {
        throw Refusal(
            fmt::format("the solution exceeds 2^{:.0f}: the problem is at or extremely near one "
                        "with no solution",
                        size));
      }
      log2_solution = static_cast<long>(size) + 2;
      layout = planned();
      best = std::numeric_limits<double>::infinity();
    } else {
      layout = improve_layout(problem, layout, densities, tolerance);
    }
  }
}

}  // namespace rhcert

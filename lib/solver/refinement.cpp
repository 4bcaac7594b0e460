#include "rhcert/solver/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace rhcert {

namespace {

constexpr std::size_t kTrailingTerms = 2;
/// A step that gains fewer bits is not worth repeating.
constexpr double kLeastGain = 5;
constexpr double kSafetyBits = 3;
constexpr double kResolvedSlack = 4;

/// Adds the solution for this residual to the densities, and returns log2 of its size.
double correct(const Discretization& system, const Factorization& factors,
               std::vector<BallVector> residual, std::vector<Density>& densities) {
  const PrecisionScope scope(system.precision());
  const std::size_t order = system.mesh().matrix_size();
  UpperBound largest;
  for (std::size_t row = 0; row < system.rows(); ++row) {
    const auto for_each_unknown = [&](const auto& action) {
      for (const Block& block : system.blocks()) {
        for (std::size_t k = 0; k < system.points(block.panel).size(); ++k) action(block, k);
      }
    };
    BallVector& values = residual[row];
    const double size = norm(values).log2();
    if (size == kNothing) continue;
    if (!std::isfinite(size)) return size;
    const auto exponent = static_cast<long>(size);
    for_each_unknown([&](const Block& block, std::size_t k) {
      values[block.offset + k] = ldexp(values[block.offset + k], -exponent - block.log2_scale);
    });
    values = factors.solve(values);
    for_each_unknown([&](const Block& block, std::size_t k) {
      const Ball step = ldexp(values[block.offset + k], exponent + block.log2_scale);
      BallVector& coefficients = densities[block.panel][row * order + block.column];
      coefficients.resize(system.points(block.panel).size());
      coefficients[k] = (coefficients[k] + step).midpoint();
      largest = max(largest, step.upper());
    });
  }
  system.complete(densities);
  return largest.log2();
}

/// About log2 of the residual that a correction of size 1 leaves, for a stable elimination.
double expected_loss(const Discretization& system, const Factorization& factors) {
  return std::max(0.0, system.log2_largest_jump()) + 8 - static_cast<double>(factors.bits());
}

}  // namespace

double log2_largest(const std::vector<BallVector>& numbers, std::size_t first, std::size_t last) {
  UpperBound largest;
  for (const BallVector& list : numbers) {
    for (std::size_t k = first; k < std::min(last, list.size()); ++k)
      largest = max(largest, list[k].upper());
  }
  return largest.log2();
}

double log2_trailing(const Density& density) {
  const std::size_t count = node_count(density);
  return log2_largest(density, count - std::min(count, kTrailingTerms));
}

DiscreteSolution solve_once(const Discretization& system, const Factorization& factors) {
  const std::size_t order = system.mesh().matrix_size();
  std::vector<Density> densities(system.mesh().size(), Density(order * order));
  const double size = correct(system, factors, system.residual(densities, 0), densities);
  return {std::move(densities), size + expected_loss(system, factors)};
}

DiscreteSolution refine_until_stalled(const Discretization& system, const Factorization& factors,
                                      long log2_tolerance) {
  DiscreteSolution solution = solve_once(system, factors);
  for (double previous = std::numeric_limits<double>::infinity();;) {
    std::vector<BallVector> residual =
        system.residual(solution.densities, log2_tolerance - static_cast<long>(kSafetyBits));
    solution.log2_residual = log2_largest(residual);
    if (solution.log2_residual <= static_cast<double>(log2_tolerance) ||
        !(solution.log2_residual < previous - kLeastGain)) {
      return solution;
    }
    previous = solution.log2_residual;
    correct(system, factors, std::move(residual), solution.densities);
  }
}

std::optional<DiscreteSolution> refine(const Discretization& system, const Factorization& factors,
                                       long log2_tolerance) {
  const auto tolerance = static_cast<double>(log2_tolerance);
  DiscreteSolution solution = solve_once(system, factors);
  double step = solution.log2_residual - expected_loss(system, factors);
  double previous = std::numeric_limits<double>::infinity();
  while (std::isfinite(step) || step == kNothing) {
    double trailing = kNothing;
    for (const Density& density : solution.densities)
      trailing = std::max(trailing, log2_trailing(density));
    // Until the steps have become smaller than they are, the trailing coefficients may be noise.
    const bool resolved =
        trailing <= tolerance + std::max(0.0, system.log2_largest_jump()) + kResolvedSlack;
    if (resolved ? solution.log2_residual <= tolerance : step < trailing - kSafetyBits)
      return solution;

    const double reachable = solution.log2_residual - static_cast<double>(factors.bits()) - 8;
    const double accuracy = solution.log2_residual <= tolerance
                                ? reachable
                                : std::max(tolerance - kSafetyBits, reachable);
    std::vector<BallVector> residual =
        system.residual(solution.densities, static_cast<long>(accuracy));
    solution.log2_residual = log2_largest(residual);
    if (resolved && solution.log2_residual <= tolerance) return solution;
    if (solution.log2_residual > previous - kLeastGain)
      return solution.log2_residual <= tolerance ? std::optional(std::move(solution))
                                                 : std::nullopt;
    previous = solution.log2_residual;
    // The next residual is predicted, not computed: the validator computes it anyway.
    const double loss = solution.log2_residual - step;
    step = correct(system, factors, std::move(residual), solution.densities);
    solution.log2_residual = std::max(step + loss + kSafetyBits, accuracy);
  }
  return std::nullopt;
}

}  // namespace rhcert

// Solves the collocation equations by iterative refinement: one factorization in low precision, and
// residuals in high precision.
#pragma once

#include "rhcert/solver/factorization.hpp"

namespace rhcert {

struct DiscreteSolution {
  std::vector<Density> densities;
  /// Estimates log2 of the largest residual at a node.
  double log2_residual;
};

/// One solve, as accurate as the factorization allows.
DiscreteSolution solve_once(const Discretization& system, const Factorization& factors);

/// Refines until the residual is below the tolerance, or the density's trailing coefficients have
/// settled above it, so that only more nodes can help. Gives nothing if the factorization is too
/// coarse.
std::optional<DiscreteSolution> refine(const Discretization& system, const Factorization& factors,
                                       long log2_tolerance);

/// Refines until the residual is below the tolerance, or stops falling, as it does in least
/// squares.
DiscreteSolution refine_until_stalled(const Discretization& system, const Factorization& factors,
                                      long log2_tolerance);

/// log2 of the largest of some numbers, and of a density's coefficients of degrees in [first,
/// last).
double log2_largest(const std::vector<BallVector>& numbers, std::size_t first = 0,
                    std::size_t last = kMaxPanelNodes * kMaxPanels);
/// log2 of the last few coefficients, which estimates the error between the nodes.
double log2_trailing(const Density& density);

}  // namespace rhcert

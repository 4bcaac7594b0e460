// The paper's scaled and shifted algorithm. Disjoint contours alpha Omega + beta are solved one
// after another, each with its jump conjugated by the product of the earlier solutions. A panel's
// equations are written in its own coordinate, so they are those of Omega whatever alpha and beta
// are.
#pragma once

#include <functional>

#include "rhcert/solver/refinement.hpp"

namespace rhcert {

/// Solves one system, or gives nothing if it cannot.
using StageSolver = std::function<std::optional<DiscreteSolution>(const Discretization&)>;

/// The density of Phi = Phi_last ... Phi_first, where the stages are the groups of the curves.
/// Gives nothing if there is one group, if two touch, or if a stage has no solution.
std::optional<std::vector<Density>> solve_in_stages(const Problem& problem,
                                                    const Discretization& whole, Bits bits,
                                                    const StageSolver& solve_stage);

/// The scaling rule: alpha = xi^(-1/order) at a stationary point of that order of exp(xi theta).
inline Expr stationary_scale(const Expr& xi, long order) { return pow(xi, Rational(-1, order)); }

}  // namespace rhcert

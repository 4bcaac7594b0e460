// The inverse of the collocation operator, whose growth with n the paper can only assume.
#pragma once

#include <vector>

#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"

namespace rhcert {

/// Limits on n, and on n times the number of panels times the size of the jump.
inline constexpr std::size_t kMaxDiscreteNodes = 200;
inline constexpr std::size_t kMaxDiscreteUnknowns = 2000;

/// Joins the panels that follow one another on a curve.
std::vector<Panel> joined(const std::vector<Panel>& panels);

/// Bounds |v| / |I_n A v| in L2, over all v that are polynomials of degree below n = `nodes` on
/// each panel and sum to zero at every junction. I_n interpolates at n Chebyshev points of the
/// second kind on each panel. Infinite if no bound is proven. Throws InputError beyond the limits.
UpperBound discrete_inverse_bound(const Problem& problem, const std::vector<Panel>& panels,
                                  std::size_t nodes);

}  // namespace rhcert

// Small problems with known solutions.
#pragma once

#include "rhcert/problem/problem.hpp"

namespace rhcert::testing {

inline const Expr z = spectral_variable();

/// Adds an anticlockwise circle as four arcs.
void add_circle(Problem& problem, const Expr& centre, const Expr& radius, const Jump& jump,
                std::size_t group = 0);
Problem on_unit_circle(const Jump& jump);
/// The real line, from left to right, as two rays.
Problem on_real_line(const Jump& jump);

}  // namespace rhcert::testing

// conj, re, im, abs and arg of a function on a line or a circle, as holomorphic formulas.
// docs/proofs/reduction.md, section 1.
#pragma once

#include "rhcert/problem/expr.hpp"

namespace rhcert {

/// conj(formula), written with `conjugate` for conj(variable). The two are equal wherever the
/// formula is holomorphic. Throws InputError if an external function has no such formula.
Expr conjugate_of(const Expr& formula, std::string_view variable, const Expr& conjugate);

/// A formula that is free of those functions of the variable. It equals the given one wherever it
/// is holomorphic and conj(variable) = `conjugate`.
Expr continued_by_reflection(const Expr& formula, std::string_view variable, const Expr& conjugate);

}  // namespace rhcert

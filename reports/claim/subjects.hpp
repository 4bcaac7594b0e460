// What claims can be about, and the built-in formulas of each.
#pragma once

#include "rhcert/problem/file/parameter_grid.hpp"
#include "rhcert/problem/file/problem_file.hpp"
#include "rhcert/reports/claim/claim.hpp"
#include "rhcert/validators/mkdv/data.hpp"

namespace rhcert {

/// The leading term as x -> -infinity. Throws InputError if 1 - s1 s3 is real and not positive.
Expr parabolic_cylinder_term(const Stokes& stokes, const Expr& x);
/// k Ai(x), with k = i s1. Throws InputError unless s2 = 0.
Expr airy_tail(const Stokes& stokes, const Expr& x);
/// (3t)^(-1/3) v(x (3t)^(-1/3)), where v solves Painleve II and v ~ rho(0) Ai. Indeterminate where
/// t <= 0, or where the integration is out of reach.
BallVector painleve_limit(const MkdvData& data, std::span<const MkdvPoint> points, long digits);

/// Formulas in x, parabolic_cylinder and airy_tail; in x, t and painleve_limit; and in the file's
/// parameters.
Expr parse_painleve_formula(std::string_view text, const Stokes& stokes);
Expr parse_mkdv_formula(std::string_view text);
Expr parse_problem_formula(std::string_view text, const ProblemFile& file);

/// The digits up to which a claim about this solution goes unasked.
long most_claim_digits(const Stokes& stokes);

/// Each refers to its arguments, which must outlive it.
ClaimGrid painleve_grid(const Stokes& stokes, const std::vector<Expr>& points);
ClaimGrid mkdv_grid(const MkdvData& data, const std::vector<MkdvPoint>& points, const Claim& claim);
/// For one entry of Phi1, counted from zero.
ClaimGrid problem_grid(const ProblemFile& file, const ParameterGrid& parameters, std::size_t row,
                       std::size_t column);

}  // namespace rhcert

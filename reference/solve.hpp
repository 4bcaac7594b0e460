// The short way in: a contour with its jumps, and one call. docs/library.md has examples.
#pragma once

#include <vector>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/contour/contour.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/certify.hpp"

namespace rhcert {

struct SolveOptions {
  long digits = 20;
  /// Points off the contour at which Phi is wanted.
  std::vector<Expr> at{};
};

/// Every entry has the digits asked for: relative to itself, or absolute if it contains zero.
struct ProvenSolution {
  /// Phi = I + phi1 / z + ... at infinity.
  Matrix phi1;
  /// Phi at each of the points.
  std::vector<Matrix> at;
  /// Gives more values, and the precision at which to go on computing.
  Certificate certificate;
};

/// Throws InputError for a point on the contour. Throws Refusal if there is no proof, and then
/// names a failed product condition, a non-zero index or a singular jump, if it finds one.
ProvenSolution solve(const Problem& problem, const SolveOptions& options = {});
inline ProvenSolution solve(const Contour& contour, const SolveOptions& options = {}) {
  return solve(contour.problem(), options);
}

}  // namespace rhcert

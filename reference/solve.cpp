#include "rhcert/reference/solve.hpp"

#include <fmt/core.h>

#include "rhcert/problem/chart.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/reference/diagnosis.hpp"

namespace rhcert {

namespace {

void require_off_contour(const Problem& problem, const std::vector<Expr>& points) {
  if (points.empty()) return;
  const PrecisionScope scope(bits_for_digits(kMaxSolveDigits) + problem.guard_bits());
  BallVector balls;
  for (const Expr& point : points) balls.push_back(evaluate(point));
  for (const Curve& curve : problem.curves()) {
    const CurveShape shape(problem, curve);
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (!shape.distance(balls[k]).is_zero()) continue;
      throw InputError(fmt::format(
          "z = {:.60} lies on {}, where Phi has two values; choose a point off the contour",
          to_string(points[k]), curve.name));
    }
  }
}

/// Phi1, then Phi at each point.
std::vector<Matrix> matrices_of(const Certificate& certificate, const std::vector<Expr>& points) {
  const PrecisionScope scope(certificate.precision());
  std::vector<Matrix> matrices{certificate.phi1()};
  for (const Expr& point : points) matrices.push_back(certificate.at(evaluate_accurately(point)));
  return matrices;
}

/// An entry that may be zero is measured against its matrix, or against 1 if that is smaller. Only
/// a matrix that may be all zero is worth a search for more digits.
Ball measured(const Ball& entry, const Matrix& matrix) {
  const LowerBound size = min(norm_lower(matrix), LowerBound(1));
  if (!entry.contains_zero() || size.is_zero()) return entry;
  return Ball(size).widen(entry.upper());
}

}  // namespace

ProvenSolution solve(const Problem& problem, const SolveOptions& options) {
  if (options.digits < 1 || options.digits > kMaxSolveDigits) {
    throw InputError(fmt::format("the digits must be from 1 to the limit of {}", kMaxSolveDigits));
  }
  require_off_contour(problem, options.at);
  const UpperBound negligible = UpperBound::power_of_two(-bits_for_digits(options.digits));
  if (const auto obstruction = find_obstruction(problem, negligible)) throw Refusal(*obstruction);
  const auto entries = [&](const Certificate& certificate) {
    BallVector values;
    for (const Matrix& matrix : matrices_of(certificate, options.at)) {
      for (const Ball& entry : matrix.entries()) values.push_back(measured(entry, matrix));
    }
    return values;
  };
  try {
    const Certificate certificate =
        certify(problem,
                {.digits = options.digits, .values = entries, .staged = is_staged(problem)})
            .certificate;
    std::vector<Matrix> matrices = matrices_of(certificate, options.at);
    return {matrices.front(), {matrices.begin() + 1, matrices.end()}, certificate};
  } catch (const Refusal& refusal) {
    const std::optional<std::string> roughness = find_roughness(problem);
    if (!roughness) throw;
    throw Refusal(
        fmt::format("{}, so the solution is not smooth there; {}", *roughness, refusal.what()));
  }
}

}  // namespace rhcert

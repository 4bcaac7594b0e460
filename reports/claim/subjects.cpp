#include "rhcert/reports/claim/subjects.hpp"

#include <mutex>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/reference/mkdv.hpp"
#include "rhcert/reference/painleve2.hpp"
#include "rhcert/reference/solve.hpp"

namespace rhcert {

namespace {

using Indices = ClaimGrid::Indices;

/// Digits are cheap from the Airy start, and dear from a Riemann-Hilbert solve.
constexpr long kMostAiryDigits = 640;
constexpr long kMostSolveDigits = 80;
constexpr long kMostMkdvDigits = 40;

template <class Point>
std::vector<Point> chosen(const std::vector<Point>& points, const Indices& indices) {
  std::vector<Point> result;
  result.reserve(indices.size());
  for (const std::size_t index : indices) result.push_back(points[index]);
  return result;
}

bool uses_limit(const Expr& formula) {
  return to_string(formula).find(kPainleveLimit) != std::string::npos;
}

}  // namespace

long most_claim_digits(const Stokes& stokes) {
  return stokes.s2().is_zero() ? kMostAiryDigits : kMostSolveDigits;
}

ClaimGrid painleve_grid(const Stokes& stokes, const std::vector<Expr>& points) {
  return {{"x"},
          points.size(),
          [&](std::size_t index) {
            return Bindings{{"x", points[index]}};
          },
          [&](const Indices& indices, long digits, const RowSink& sink) {
            tabulate_painleve(stokes, chosen(points, indices), {.digits = digits}, sink);
          },
          most_claim_digits(stokes)};
}

ClaimGrid mkdv_grid(const MkdvData& data, const std::vector<MkdvPoint>& points,
                    const Claim& claim) {
  ClaimGrid grid{{"x", "t"},
                 points.size(),
                 [&](std::size_t index) {
                   return Bindings{{"x", points[index].x}, {"t", points[index].t}};
                 },
                 [&](const Indices& indices, long digits, const RowSink& sink) {
                   tabulate_mkdv(data, chosen(points, indices), digits, sink);
                 },
                 kMostMkdvDigits};
  if (uses_limit(claim.formula) || uses_limit(claim.bound)) {
    grid.special = [&](const Indices& indices, long digits) {
      return painleve_limit(data, chosen(points, indices), digits);
    };
  }
  return grid;
}

ClaimGrid problem_grid(const ProblemFile& file, const ParameterGrid& parameters, std::size_t row,
                       std::size_t column) {
  const auto certified = [&, row, column](std::size_t index, long digits) -> ValueRow {
    try {
      return {"rh", {{solve(file.problem(parameters[index]), {digits}).phi1(row, column)}}};
    } catch (const Refusal& refusal) {
      return {.reason = refusal.what()};
    }
  };
  return {parameters.names(), parameters.size(),
          [&](std::size_t index) { return file.parameter_values(parameters[index]); },
          [certified](const Indices& indices, long digits, const RowSink& sink) {
            std::mutex mutex;
            parallel_for(indices.size(), [&](std::size_t position) {
              ValueRow made = certified(indices[position], digits);
              const std::scoped_lock lock(mutex);
              sink(position, std::move(made));
            });
          },
          kMostSolveDigits};
}

}  // namespace rhcert

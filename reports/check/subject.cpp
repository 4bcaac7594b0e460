#include "rhcert/reports/check/subject.hpp"

#include "rhcert/problem/evaluator.hpp"
#include "rhcert/reference/mkdv.hpp"
#include "rhcert/reference/painleve2.hpp"
#include "rhcert/reports/sweep/job.hpp"

namespace rhcert {

namespace {

using Role = Quantity::Role;

bool is_real(const Expr& constant) {
  return test_zero(constant - conj(constant)) != ZeroTest::nonzero;
}

}  // namespace

Bindings ReferenceRequest::bindings(std::size_t point) const {
  Bindings result;
  for (std::size_t k = 0; k < inputs.size(); ++k) result[inputs[k]] = points[point][k];
  return result;
}

CheckSubject painleve_subject(const Stokes& stokes) {
  const auto tabulate = [stokes](const ReferenceRequest& request, const RowSink& sink) {
    std::vector<Expr> points;
    points.reserve(request.points.size());
    for (const std::vector<Expr>& point : request.points) points.push_back(point.at(0));
    tabulate_painleve(stokes, points, {request.digits}, [&](std::size_t index, ValueRow row) {
      if (row.is_certified() && request.values.size() == 1)
        row.values = {row.values.at(request.values[0] == "u" ? 0 : 1)};
      sink(index, std::move(row));
    });
  };
  return {job_name("painleve2", {{"stokes", stokes.to_string()}}),
          {{"x", Role::input},
           {"u", Role::value},
           {"du", Role::value, {"u'", "du/dx", "u_x", "up", "u_prime"}}},
          is_real(stokes.s2()) && test_zero(stokes.s3() - conj(stokes.s1())) != ZeroTest::nonzero,
          kMaxPainleveDigits,
          "negated Stokes data give -u: try --stokes=" +
              Stokes(-stokes.s1(), -stokes.s2(), -stokes.s3()).to_string(),
          tabulate};
}

CheckSubject mkdv_subject(const MkdvData& data) {
  const auto tabulate = [data](const ReferenceRequest& request, const RowSink& sink) {
    std::vector<MkdvPoint> points;
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < request.points.size(); ++index) {
      const Bindings point = request.bindings(index);
      if (is_real(point.at("x")) && is_real(point.at("t"))) {
        points.push_back({point.at("x"), point.at("t")});
        indices.push_back(index);
      } else {
        sink(index, {.reason = "x and t must be real"});
      }
    }
    tabulate_mkdv(data, points, request.digits, [&](std::size_t position, ValueRow row) {
      sink(indices[position], std::move(row));
    });
  };
  const char* kind = data.kind() == MkdvData::Kind::initial ? "initial" : "reflection";
  return {job_name("mkdv", {{kind, to_string(data.formula())}}),
          {{"x", Role::input}, {"t", Role::input, {"time"}}, {"u", Role::value}},
          true,
          kMaxMkdvDigits,
          "negated data give -u",
          tabulate};
}

}  // namespace rhcert

// The built-in formulas of claims.
#include <algorithm>
#include <cmath>

#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/ode/plan.hpp"
#include "rhcert/reports/claim/subjects.hpp"
#include "rhcert/validators/mkdv/reflection.hpp"
#include "rhcert/validators/ode/start.hpp"

namespace rhcert {

namespace {

Expr similarity_scale(const MkdvPoint& point) { return pow(3 * point.t, Rational(-1, 3)); }

/// The solution with v ~ k Ai at the stops, which are sorted leftwards and within reach.
void integrate_from_airy(const Ball& k, std::span<const Stop> stops, Bits bits,
                         BallVector& values) {
  const Expr origin(origin_near(airy_threshold(k, bits)));
  std::size_t beyond = 0;
  for (; beyond < stops.size() && proven_less(evaluate(origin), stops[beyond].position); ++beyond) {
    values[stops[beyond].row] = airy_start(k, evaluate_accurately(stops[beyond].x)).u;
  }
  travel(OdeState(origin, airy_start(k, evaluate(origin)), k.is_real()), stops.subspan(beyond),
         {.bits = bits,
          .most_seconds = 3 * kMaxRunSeconds,
          .wanted = [](std::size_t) { return true; },
          .arrive =
              [&](std::size_t row, const PainleveValue& value) {
                values[row] = value.u;
                return true;
              },
          .give_up = [](std::size_t, const Refusal&) {}});
}

}  // namespace

Expr parabolic_cylinder_term(const Stokes& stokes, const Expr& x) {
  const Expr i = Expr::i();
  const Expr pi = Expr::pi();
  const Expr d = stokes.determinant();
  if (test_zero(abs(d) + d) != ZeroTest::nonzero) {
    throw InputError(
        "parabolic_cylinder does not apply: 1 - s1*s3 must not be zero or a negative number");
  }
  const Expr nu = i * log(d) / (2 * pi);
  const Expr xi = pow(sqrt(-x), 3);
  const Expr log_slope = log(8 * xi) / 2 + 3 * i * pi / 4;
  const Expr wave = exp(2 * nu * log_slope + 2 * i * xi / 3);
  const Expr forward = stokes.s3() * gamma(1 - nu) * exp(-i * pi * nu);
  const Expr backward = -i * stokes.s1() * gamma(1 + nu) / d;
  return sqrt(-2 * x / pi) * exp(-log_slope) * (forward * wave + backward / wave);
}

Expr airy_tail(const Stokes& stokes, const Expr& x) {
  if (!stokes.s2().is_zero()) throw InputError("airy_tail does not apply: it needs s2 = 0");
  return Expr::i() * stokes.s1() * call(Function::airy_ai, x);
}

BallVector painleve_limit(const MkdvData& data, std::span<const MkdvPoint> points, long digits) {
  const auto amplitude = [&](Bits bits) {
    const PrecisionScope scope(bits + kCoarseBits);
    const Ball k = data.reflection()->value({.accuracy = bits}, 0);
    return data.scattering() ? k.real() : k;  // Only initial data prove that it is real.
  };
  const Bits wanted = bits_for_digits(digits) + kCoarseBits / 2;
  const PrecisionScope rough(wanted);
  const OdeCost cost(amplitude(wanted));
  std::vector<Stop> stops;
  Bits bits = wanted;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!proven_less(0, evaluate_accurately(points[row].t))) continue;
    Stop stop(row, points[row].x * similarity_scale(points[row]));
    const double left = std::min(0.0, stop.position.estimate().real());
    const double needed = wanted + cost.lost_bits(0, left);
    if (!(needed < 4 * wanted + 200) ||
        cost.axis_seconds(0, left, std::lround(needed)) > kMaxRunSeconds)
      continue;
    bits = std::max(bits, std::lround(needed));
    stops.push_back(std::move(stop));
  }
  sort_leftwards(stops);
  const PrecisionScope scope(bits);
  BallVector values(points.size(), Ball::indeterminate());
  integrate_from_airy(amplitude(bits), stops, bits, values);
  for (const Stop& stop : stops) values[stop.row] *= evaluate(similarity_scale(points[stop.row]));
  return values;
}

Expr parse_painleve_formula(std::string_view text, const Stokes& stokes) {
  const Expr x = Expr::variable("x");
  Bindings scope{{"x", x}};
  for (const auto& [name, build] :
       {std::pair{"parabolic_cylinder", &parabolic_cylinder_term}, {"airy_tail", &airy_tail}}) {
    // A formula that does not apply is an error only where it is named.
    scope[name] = text.find(name) == std::string_view::npos ? x : build(stokes, x);
  }
  return parse_expression(text, scope);
}

Expr parse_mkdv_formula(std::string_view text) {
  Bindings scope;
  for (const char* name : {"x", "t", kPainleveLimit}) scope[name] = Expr::variable(name);
  return parse_expression(text, scope);
}

Expr parse_problem_formula(std::string_view text, const ProblemFile& file) {
  Bindings scope;
  for (const std::string& name : file.parameters()) scope[name] = Expr::variable(name);
  return parse_expression(text, scope);
}

}  // namespace rhcert

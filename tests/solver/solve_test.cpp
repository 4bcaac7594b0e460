#include "rhcert/solver/solve.hpp"
#include "rhcert/solver/approximation.hpp"
#include "rhcert/solver/layout.hpp"
#include "rhcert/solver/multiprecision.hpp"
#include "rhcert/validators/equations/painleve2/contours.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

using testing::on_unit_circle;
using testing::z;

double log10_distance(const Ball& a, const Ball& b) {
  return (a - b).upper().log2() * std::log10(2);
}

Ball painleve_u(const Problem& problem, const Solution& solution) {
  return ldexp(Approximation(problem, solution.candidate).phi1().exactly()(0, 1), 1);
}

/// Of Phi = exp(z / 4) inside the unit circle and exp(-1 / (4 z)) outside, solved wholly in Real.
template <class Real>
double log10_circle_error(std::size_t nodes) {
  const Problem problem = on_unit_circle(exp((z + 1 / z) / 4));
  const Approximation phi(problem,
                          solve<Real>(problem, {.log2_tolerance = -170, .nodes = nodes}).candidate);
  const PrecisionScope scope(256);
  return log10_distance(phi.at(Ball(0.5)).exactly()(0, 0), exp(Ball(0.125)));
}

}  // namespace

TEST_CASE("each real type reaches its own precision") {
  CHECK(log10_circle_error<double>(32) < -14);
  CHECK(log10_circle_error<double>(44) > -19);
  CHECK(log10_circle_error<long double>(40) < -17.5);
  CHECK(log10_circle_error<Float50>(44) < -24);
  Mpfr::default_precision(22);
  const double coarse = log10_circle_error<Mpfr>(56);
  Mpfr::default_precision(45);
  CHECK(coarse < -20);
  CHECK(coarse > -26);
  CHECK(log10_circle_error<Mpfr>(56) < -30);
}

TEST_CASE("values, boundary values and the expansion at infinity match a closed form") {
  const Problem problem = on_unit_circle(exp(z + 1 / z));
  const Solution solution = solve(problem, {.log2_tolerance = -110});
  CHECK(solution.factor_bits == 53);
  const Approximation phi(problem, solution.candidate);
  const PrecisionScope scope(200);
  const auto error = [](const ApproximateMatrix& found, const Ball& truth) {
    return log10_distance(found.exactly()(0, 0), truth);
  };
  CHECK(error(phi.phi1(), -1) < -31);
  CHECK(error(phi.phi2(), Ball(0.5)) < -31);
  CHECK(error(phi.at(Ball(3, 1)), exp(-1 / Ball(3, 1))) < -31);
  for (const double t : {0.0, 0.3, 1.0}) {
    const Ball point = CurveShape(problem, problem.curves()[1]).point(t);
    CHECK(error(phi.plus(1, t), exp(point)) < -30);
    CHECK(error(phi.minus(1, t), exp(-1 / point)) < -30);
  }
}

TEST_CASE("a short gap before a vertex is closed only if another curve has a panel") {
  const auto cut_off = [](const Expr& next_jump) {
    Problem problem(2);
    const VertexId corner = problem.add_vertex(5);
    problem.add_segment(problem.add_vertex(0), corner, Jump::upper(exp(-z * z)), "a leg");
    problem.add_ray(corner, 1, Jump::upper(next_jump), "a ray");
    return truncate_contour(problem, -26).front().last;
  };
  CHECK(cut_off(exp(-z * z)) > 0.84);
  CHECK(cut_off(exp(-z * z)) < 1);
  CHECK(cut_off(exp(-z)) == 1);
}

TEST_CASE("the zero-sum rows solve the data for which plain collocation is singular") {
  const Problem problem = painleve_problem(Stokes::parse("3i,0,-3i"), 0, PainleveContour::rays);
  CHECK(log10_distance(painleve_u(problem, solve(problem, {.nodes = 60})),
                       Ball(-1.499560652860166552)) < -12);
  // Here all six rays are present. The split contour has no such junction.
  const Stokes stokes = Stokes::parse("1,-2+i,2+i");
  const Problem rays = painleve_problem(stokes, Rational(-1, 2), PainleveContour::rays);
  const Problem split = painleve_problem(stokes, Rational(-1, 2), PainleveContour::split);
  CHECK(log10_distance(painleve_u(rays, solve(rays, {.nodes = 64})),
                       painleve_u(split, solve(split))) < -10);
}

TEST_CASE("the factorization's precision rises with the conditioning") {
  // A pole, of residue 1, found by Newton's method on the integrated equation.
  const Expr pole = Rational::from_decimal("-1.190172716867729962796042805");
  const Problem problem = painleve_problem(
      Stokes::parse("-2i,0,2i"), pole + Rational::from_decimal("1e-18"), PainleveContour::rays);
  const Solution solution = solve(problem, {.log2_tolerance = -12, .log2_solution = 62});
  CHECK(solution.factor_bits > 53);
  CHECK(std::abs(painleve_u(problem, solution).estimate()) == doctest::Approx(1e18).epsilon(0.01));
}

TEST_CASE("the staged and the coupled solve agree") {
  const Problem problem =
      painleve_problem(Stokes::parse("0.3+0.4i,0.3-0.4i"), -400, PainleveContour::lens);
  const Solution staged = solve(problem, {.log2_tolerance = -60, .staged = true});
  const Solution coupled = solve(problem, {.log2_tolerance = -60});
  CHECK(staged.staged);
  CHECK_FALSE(coupled.staged);
  const PrecisionScope scope(128);
  CHECK(log10_distance(painleve_u(problem, staged), painleve_u(problem, coupled)) < -16);
}

TEST_CASE("a stage with no solution falls back on the coupled system") {
  // The indices 1 and -1 cancel. Between the circles Phi = 1 / z, and elsewhere it is 1.
  Problem problem(1);
  testing::add_circle(problem, 0, 1, z, 0);
  testing::add_circle(problem, 0, 4, 1 / z, 1);
  const Solution solution = solve(problem, {.staged = true});
  CHECK_FALSE(solution.staged);
  CHECK(std::abs(Approximation(problem, solution.candidate).at(2)(0, 0) - 0.5) < 1e-12);
}

TEST_CASE("with the same nodes, scaled contours keep their accuracy and unscaled ones lose it") {
  const Stokes stokes = Stokes::parse("-i/2,0,i/2");
  const auto error = [&](const Expr& x, const Expr& radius) {
    const Problem scaled = painleve_problem(stokes, x, PainleveContour::lens);
    const Problem problem = lens_problem(stokes, x, radius);
    const Solution fixed = solve(problem, {.log2_tolerance = -30, .nodes = 24, .staged = true});
    const Ball truth = painleve_u(scaled, solve(scaled, {.log2_tolerance = -30}));
    return log10_distance(painleve_u(problem, fixed), truth);
  };
  for (const int x : {-15, -60, -1'000'000}) CHECK(error(x, loop_radius(x)) < -5.5);
  CHECK(error(-15, stationary_point(-15) / 6) < -5.5);
  CHECK(error(-60, stationary_point(-60) / 6) > -3);
}

TEST_CASE("problems with no solution are refused with their place") {
  CHECK_THROWS_WITH_AS(
      solve(on_unit_circle(1 / (z - Rational(3, 5) - Rational(4, 5) * Rational::i()))),
      doctest::Contains("near z = 0.6+0.8i"), Refusal);
  CHECK_THROWS_WITH_AS(solve(testing::on_real_line(1 + exp(z))),
                       doctest::Contains("tail of the right half"), Refusal);
  Problem open_ended(1);
  const VertexId start = open_ended.add_vertex(0);
  open_ended.add_segment(start, open_ended.add_vertex(1), 1 + z, "the segment");
  CHECK_THROWS_WITH_AS(solve(open_ended), doctest::Contains("product condition"), Refusal);
}

}  // namespace rhcert

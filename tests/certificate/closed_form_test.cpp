#include "rhcert/reference/certify.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

using testing::agrees;
using testing::z;

/// Certifies one entry of Phi1 and of Phi at a point.
Certificate certified(const Problem& problem, long digits, std::size_t column, const Ball& point) {
  const auto values = [&](const Certificate& certificate) {
    return BallVector{certificate.phi1()(0, column), certificate.at(point)(0, column)};
  };
  return certify(problem, {.digits = digits, .values = values}).certificate;
}

}  // namespace

TEST_CASE("the jump exp(z + 1/z) on the unit circle") {
  const Ball near(0.6, 0.8 - 1e-6);
  const Certificate phi = certified(testing::on_unit_circle(exp(z + 1 / z)), 30, 0, near);
  const PrecisionScope scope(256);
  CHECK(agrees(phi.phi1()(0, 0), -1, 30));
  CHECK(agrees(phi.phi2()(0, 0), Ball(0.5), 30));
  CHECK(agrees(phi.at(near)(0, 0), exp(near), 30));
  CHECK(agrees(phi.at(0)(0, 0), 1, 30));
  CHECK(agrees(phi.at(Ball(-2, 5))(0, 0), exp(-1 / Ball(-2, 5)), 30));
  CHECK_THROWS_AS(phi.at(Ball::i()), Refusal);
  // Phi and its inverse both reach e.
  for (const UpperBound& sup : {phi.sup_norm(), phi.inverse_sup_norm()}) {
    CHECK(exp(Ball(1)).upper() <= sup);
    CHECK(sup < LowerBound(4));
  }
}

TEST_CASE("a triangular jump, whose solution is a Cauchy integral") {
  const Ball point(0.5, 1);
  const Certificate phi =
      certified(testing::on_real_line(Jump::upper(exp(-pow(z - 1, 2)))), 40, 1, point);
  const PrecisionScope scope(256);
  const Ball moment = Ball::i() / (2 * sqrt(Ball::pi()));
  CHECK(agrees(phi.phi1()(0, 1), moment, 40));
  CHECK(agrees(phi.phi2()(0, 1), moment, 38));
  const Ball w = point - 1;
  CHECK(agrees(phi.at(point)(0, 1), exp(-w * w) * Ball::from(acb_hypgeom_erfc, -Ball::i() * w) / 2,
               40));
  CHECK(agrees(phi.at(point)(1, 1), 1, 38));
  CHECK_THROWS_AS(phi.at(1000), Refusal);
}

TEST_CASE("a jump that decays only like a power") {
  const Certificate phi =
      certified(testing::on_real_line(Jump::upper(1 / pow(1 + z * z, 3))), 8, 1, Ball(0, 2));
  const PrecisionScope scope(128);
  CHECK(agrees(phi.phi1()(0, 1), Ball(0, 3.0 / 16), 8));
}

TEST_CASE("a scalar jump that decays like 1 / z^2") {
  // Phi = (z + 2i) / (z + i) above the line, and (z - i) / (z - 2i) below it.
  const Certificate phi =
      certified(testing::on_real_line((z * z + 4) / (z * z + 1)), 8, 0, Ball::i());
  CHECK(agrees(phi.phi1()(0, 0), Ball::i(), 8));
  CHECK(agrees(phi.at(Ball::i())(0, 0), Ball(1.5), 8));
}

TEST_CASE("a jump with a zero close to the contour") {
  // Phi = 1 inside, and the reciprocal of the jump outside.
  const Certificate phi = certified(
      testing::on_unit_circle((z - Rational(999, 1000)) / (z - Rational(1, 2))), 12, 0, 0);
  const PrecisionScope scope(128);
  CHECK(agrees(phi.phi1()(0, 0), Ball(499) / 1000, 12));
}

TEST_CASE("a 3 by 3 jump whose determinant varies") {
  // Inside, Phi is the polynomial `inner`; outside, it is the inverse of `outer`.
  const Jump inner{{2, z, 0}, {0, 1, z * z}, {z / 2, 0, 3}};
  const Jump outer{{1, 1 / z, 0}, {0, 1 + 1 / (3 * z), 0}, {2 / z, 0, 1}};
  const Ball point(0.25, 0.5);
  const Certificate phi = certified(testing::on_unit_circle(outer * inner), 15, 1, point);
  const PrecisionScope scope(128);
  CHECK(phi.at(point).overlaps(Matrix(3, {2, point, 0, 0, 1, point * point, point / 2, 0, 3})));
  CHECK(phi.phi1().overlaps(Matrix(3, {0, -1, 0, 0, Ball(-1) / 3, 0, -2, 0, 0})));
  CHECK(agrees(phi.phi1()(2, 0), -2, 15));
}

TEST_CASE("a jump that is only finitely smooth at its ends") {
  Problem problem(2);
  const VertexId start = problem.add_vertex(-1);
  problem.add_segment(start, problem.add_vertex(1),
                      Jump::lower(pow(1 - z * z, 3)) * Jump::upper(pow(1 - z * z, 3)), "the bump");
  const Certificate coarse = certified(problem, 6, 1, Ball(0, 1));
  const Certificate fine = certified(problem, 14, 1, Ball(0, 1));
  CHECK(coarse.phi1().overlaps(fine.phi1()));
  const PrecisionScope scope(128);
  CHECK(agrees(determinant(fine.at(Ball(0, 1))), 1, 13));
}

TEST_CASE("a tiny jump keeps its relative accuracy, and a zero is called absolute") {
  const Problem problem = testing::on_real_line(Jump::upper(exp(-1000 - z * z)));
  const auto values = [](const Certificate& certificate) {
    return BallVector{certificate.phi1()(0, 1), certificate.phi2()(0, 1)};
  };
  const CertifiedSolution solution = certify(problem, {.digits = 10, .values = values});
  const PrecisionScope scope(128);
  CHECK(agrees(solution.values[0].enclosure, Ball::i() * exp(Ball(-1000)) / (2 * sqrt(Ball::pi())),
               10));
  CHECK_FALSE(solution.values[0].absolute);
  CHECK(solution.values[1].absolute);
}

}  // namespace rhcert

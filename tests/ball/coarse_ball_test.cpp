#include "rhcert/ball/coarse_ball.hpp"

#include <random>

#include "rhcert/ball/polynomial.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

/// A box, and one of its corners.
std::pair<Ball, Ball> random_box(std::mt19937_64& random, double width) {
  std::uniform_real_distribution<double> unit(-1, 1);
  const PrecisionScope scope(300);
  const bool real = random() % 4 == 0;
  const Ball centre = (Ball(unit(random), real ? 0 : unit(random)) / 3).midpoint();
  const UpperBound radius(width * unit(random));
  const Ball way(random() % 2 == 0 ? 1 : -1, real ? 0 : random() % 2 == 0 ? 1 : -1);
  return {real ? Ball(centre).widen_real(radius) : Ball(centre).widen(radius),
          centre + way * Ball(radius)};
}

}  // namespace

TEST_CASE("an estimate is the nearest double, also at a tie and at the ends of the range") {
  std::mt19937_64 random(3);
  const PrecisionScope scope(300);
  for (int trial = 0; trial < 3000; ++trial) {
    const Ball tie = Ball(random() >> 10 | 1) + ldexp(Ball(trial % 3 - 1), -trial % 200);
    const Ball x = ldexp(trial % 2 == 0 ? tie : -tie, static_cast<long>(random() % 2200) - 1150);
    CHECK(x.estimate().real() == arf_get_d(arb_midref(acb_realref(x.raw())), ARF_RND_NEAR));
  }
}

TEST_CASE("a hull in doubles holds both intervals") {
  std::mt19937_64 random(8);
  const PrecisionScope scope(300);
  for (int trial = 0; trial < 500; ++trial) {
    const auto [a, a_corner] = random_box(random, trial % 2 == 0 ? 1e-17 : 0.1);
    const auto [b, b_corner] = random_box(random, trial % 3 == 0 ? 0 : 0.3);
    const Ball both =
        CoarseBall{hull(CoarseBall::of(a).value().re, CoarseBall::of(b).value().re)}.ball();
    CHECK(both.contains(a_corner.real()));
    CHECK(both.contains(b_corner.real()));
  }
  CHECK_FALSE(std::isfinite(hull(CoarseReal{1}, CoarseReal{0, NAN}).radius));
}

TEST_CASE("a norm in doubles is never below the true one, and hardly above it") {
  std::mt19937_64 random(21);
  const PrecisionScope scope(4000);
  for (int trial = 0; trial < 2000; ++trial) {
    BallVector boxes;
    Ball squares;
    const long spread = trial % 3 == 0 ? 600 : 8;
    for (std::size_t k = 0; k <= random() % 5; ++k) {
      const long exponent = static_cast<long>(random() % spread) + (trial % 7 - 3) * 100'000L;
      const Ball& box =
          boxes.emplace_back(ldexp(random_box(random, trial % 2 == 0 ? 0 : 0.1).first, exponent));
      for (const Ball& part : {box.real(), box.imag()}) {
        Ball radius;
        arb_get_rad_arb(acb_realref(radius.raw()), acb_realref(part.raw()));
        squares += pow(abs(part.midpoint()) + radius, 2);
      }
    }
    const Ball bound(coarse_norm(boxes).value());
    CHECK(proven_less_equal(sqrt(squares), bound));
    CHECK(proven_less(bound, sqrt(squares) * Ball(1 + 1e-8)));
  }
  CHECK(coarse_norm(BallVector(3)).value().is_zero());
  CHECK_FALSE(coarse_norm(BallVector{ldexp(Ball(1), 1L << 62)}));
}

TEST_CASE("balls in doubles hold the results at the corners of their arguments") {
  std::mt19937_64 random(8);
  const PrecisionScope scope(2000);
  for (int trial = 0; trial < 2000; ++trial) {
    const double width = trial % 2 == 0 ? 0 : 0.1;
    const auto [a, a_corner] = random_box(random, width);
    const auto [b, b_corner] = random_box(random, width);
    const CoarseBall x = CoarseBall::of(a).value();
    const CoarseBall y = CoarseBall::of(b).value();
    CHECK((x * y - x).ball().contains(a_corner * b_corner - a_corner));
    CHECK((x * y).ball().is_real() == (a.is_real() && b.is_real()));
    const Ball reciprocal = x.reciprocal().ball();
    CHECK((reciprocal.is_finite() ? reciprocal.contains(1 / a_corner) : width > 0));
    CHECK(proven_less_equal(abs(a_corner), Ball(x.upper())));
    CHECK(proven_less_equal(Ball(x.lower()), abs(a_corner)));
  }
  CHECK_FALSE(CoarseBall::of(Ball::indeterminate()));
  CHECK_FALSE(CoarseBall::of(ldexp(Ball(1), 200)));
  CHECK_FALSE(CoarseBall::of(ldexp(Ball(1), -200)));
  CHECK(CoarseBall::of(1 + ldexp(Ball::i(), -900))->ball().contains(1 + ldexp(Ball::i(), -900)));
}

TEST_CASE("a polynomial on a box is as tight in doubles as in Arb, also where it cancels") {
  std::mt19937_64 random(9);
  for (int trial = 0; trial < 300; ++trial) {
    const PrecisionScope scope(400);
    const auto [box, corner] = random_box(random, trial % 3 == 0 ? 1e-5 : 0.3);
    BallVector terms(3 + random() % 6);
    for (Ball& term : terms) term = random_box(random, 0).first;
    if (trial % 4 == 0) terms[0] = ldexp(terms[0], 70);
    const Polynomial polynomial(terms);
    const Ball found = polynomial(box);
    const Ball plain = Ball::from(acb_poly_evaluate_horner,
                                  polynomial.shifted(box.midpoint()).raw(), box - box.midpoint());
    CHECK(found.radius() < plain.radius() * UpperBound(1.00001));
    const PrecisionScope exact(8000);
    CHECK(found.contains(polynomial(corner)));
  }
}

TEST_CASE("a majorant is bounded closely, over any range of sizes") {
  std::mt19937_64 random(10);
  const PrecisionScope scope(200);
  for (int trial = 0; trial < 300; ++trial) {
    const auto number = [&](long range) {
      return UpperBound(static_cast<double>(random() % 5) / 3) *
             UpperBound::power_of_two(static_cast<long>(random() % (2 * range + 1)) - range);
    };
    std::vector<UpperBound> terms(random() % 400);
    for (UpperBound& term : terms) term = number(trial % 2 == 0 ? 2 : 3000);
    const UpperBound x = number(trial % 3 == 0 ? 50 : 1);
    Ball sum;
    for (std::size_t k = terms.size(); k-- > 0;) sum = sum * Ball(x) + Ball(terms[k]);
    CHECK_FALSE(proven_less(Ball(majorant_at(terms, x)), sum));
    CHECK(majorant_at(terms, x) <= sum.upper() * UpperBound(1.00001));
  }
  CHECK_FALSE(
      majorant_at(std::vector{UpperBound(1), UpperBound::infinity()}, UpperBound(1)).is_finite());
}

}  // namespace rhcert

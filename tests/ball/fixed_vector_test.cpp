#include "rhcert/ball/fixed_vector.hpp"

#include <random>

#include "support/support.hpp"

namespace rhcert {

namespace {

constexpr Bits kExact = 60'000;

/// An exact number in the unit square, often with long runs of equal bits.
Ball random_point(std::mt19937_64& random, bool real) {
  const PrecisionScope scope(kExact);
  std::uniform_real_distribution<double> unit(-1, 1);
  if (random() % 4 == 0)
    return (random() % 2 == 0 ? 1 : -1) * (1 - ldexp(Ball(1), -static_cast<long>(random() % 400))) *
           (real ? 1 : Ball(1, 1));
  Ball point;
  for (long shift = 0; shift < 400; shift += 50)
    point += ldexp(Ball(unit(random), real ? 0 : unit(random)), -shift);
  return point;
}

/// The same point as a corner of a ball.
Ball blurred(const Ball& point, long log2_radius) {
  const PrecisionScope scope(kExact);
  const UpperBound radius = point.upper() * UpperBound::power_of_two(log2_radius);
  return point.is_real() ? (point + Ball(radius)).widen_real(radius)
                         : (point + Ball(1, -1) * Ball(radius)).widen(radius);
}

}  // namespace

TEST_CASE("fixed-point dot products and powers hold the exact result, and are tight") {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 600; ++trial) {
    const Bits bits = 52 * (1 + static_cast<Bits>(random() % 6));
    const long blur = trial % 3 == 0 ? -bits / 2 : -1000;
    const long shift = static_cast<long>(random() % 2001) - 1000;
    const std::size_t length = 1 + random() % (trial % 2 == 0 ? 3 : 60);
    BallVector a, b, wide_a, wide_b;
    for (std::size_t k = 0; k < length; ++k) {
      a.push_back(ldexp(random_point(random, trial % 5 == 0),
                        shift - static_cast<long>(random() % 3) * 70 * (k > 0 ? 1 : 0)));
      b.push_back(random_point(random, trial % 7 < 2));
      wide_a.push_back(blurred(a.back(), blur));
      wide_b.push_back(blurred(b.back(), blur));
    }
    const Ball x = trial % 11 == 0 ? Ball(-1) : b[0].is_real() ? b[0] : ldexp(b[0], -1);
    const PrecisionScope scope(bits);
    const Ball product = dot(FixedVector(wide_a), FixedVector(wide_b));
    const Ball polynomial = dot(FixedVector(wide_a), FixedVector::powers(blurred(x, blur), length));
    const PrecisionScope exact(kExact);
    CHECK(product.contains(dot(a, b)));
    CHECK(polynomial.contains(dot(a, powers(x, length))));
    const auto allowed = static_cast<double>(shift + std::max(blur, -bits) + 22);
    CHECK(product.radius().log2() < allowed);
    CHECK(polynomial.radius().log2() < allowed);
  }
}

TEST_CASE("fixed point gives up where its bounds do not hold") {
  const FixedVector ones(BallVector(100, 1));
  CHECK_FALSE(dot(ones, FixedVector::powers(Ball(1.1), 100)).is_finite());
  CHECK_FALSE(dot(ones, FixedVector::powers(Ball::indeterminate(), 100)).is_finite());
  CHECK_FALSE(dot(ones, FixedVector(BallVector{Ball::indeterminate()})).is_finite());
  CHECK(dot(ones, FixedVector(BallVector(5))).is_zero());
  CHECK(dot(ones, FixedVector(BallVector{1, 2, 3}).cycled(2, 2, 4)).contains(9));
}

}  // namespace rhcert

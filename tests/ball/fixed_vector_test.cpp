#include "rhcert/ball/fixed_vector.hpp"

#include <functional>
#include <random>

#include "rhcert/ball/digit_kernels.hpp"
#include "rhcert/ball/disc_polynomial.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

constexpr Bits kExact = 60'000;
/// Far more than any result here is accurate to.
constexpr Bits kPlain = 1500;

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

/// Exact numbers, and balls that have them at a corner.
struct Sample {
  Sample(std::mt19937_64& random, std::size_t length, const Ball& scale, long blur, bool real) {
    const PrecisionScope scope(kPlain);
    for (std::size_t k = 0; k < length; ++k) {
      exact.push_back((scale * random_point(random, real)).midpoint());
      wide.push_back(blurred(exact.back(), blur));
    }
  }
  BallVector exact;
  BallVector wide;
};

/// The result must hold Arb's, be tight, and be the same with and without vector instructions.
void check_against_arb(Bits bits, double log2_allowed, const std::function<FixedVector()>& compute,
                       std::size_t count, const std::function<Ball(std::size_t)>& plain) {
  const PrecisionScope scope(bits);
  digits::allow_vector_instructions(false);
  CHECK_FALSE(digits::are_vectorised());
  const FixedVector scalar = compute();
  digits::allow_vector_instructions(true);
  const FixedVector found = compute();
  const PrecisionScope finer(kPlain);
  for (std::size_t k = 0; k < count; ++k) {
    const Ball truth = plain(k).midpoint();
    CHECK(found[k].contains(truth));
    CHECK(found[k].radius().log2() < log2_allowed);
    CHECK(acb_equal(found[k].raw(), scalar[k].raw()) != 0);
    CHECK(truth.lower() <= found.upper());
    CHECK(found.lower() <= truth.upper());
  }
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

TEST_CASE("fixed-point arithmetic and sums hold Arb's results, with either kernel") {
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    // Half of the precisions leave no spare bit in the last place.
    const Bits bits = trial % 2 == 0 ? 52 * (1 + static_cast<Bits>(random() % 7)) - 6
                                     : 40 + static_cast<Bits>(random() % 300);
    const long blur = trial % 3 == 0 ? -2 * bits / 3 : -1000;
    const long shift = static_cast<long>(random() % 601) - 300;
    const std::size_t count = 1 + random() % 20;
    const std::size_t length = 1 + random() % (trial % 10 == 0 ? 200 : 30);
    const double allowed = static_cast<double>(shift + std::max(blur, -bits));
    const Sample a(random, count, ldexp(Ball(1), shift), blur, trial % 5 == 0);
    const Sample b(random, trial % 4 == 0 ? 1 : count, 1, blur, trial % 7 < 2);
    const Sample c(random, count, ldexp(Ball(1), shift - trial % 9 * 20 + 4), blur, trial % 2 == 0);
    const Sample terms(random, length, ldexp(Ball(1), shift), blur, trial % 11 < 3);
    const auto fixed = [](const Sample& sample) { return FixedVector(sample.wide); };

    check_against_arb(
        bits, allowed + 14, [&] { return multiply_add(fixed(a), fixed(b), fixed(c)).normalised(); },
        count,
        [&](std::size_t k) { return a.exact[k] * b.exact[k % b.exact.size()] + c.exact[k]; });
    check_against_arb(
        bits, allowed + 10,
        [&] { return FixedVector::zeros(count, shift - bits).add(fixed(a)).add(fixed(c), true); },
        count, [&](std::size_t k) { return a.exact[k] - c.exact[k]; });

    const Sample inside(random, count, ldexp(Ball(0.52), -trial % 3 * 3), blur, trial % 4 == 1);
    check_against_arb(
        bits, allowed + 16, [&] { return fixed(terms).power_sums(fixed(inside)); }, count,
        [&](std::size_t k) { return dot(terms.exact, powers(inside.exact[k], length)); });

    const int damping = trial % 2;
    const Sample near(random, count, damping == 0 ? Ball(1) : Ball(0.23), std::min(blur, -36L),
                      damping == 0);
    check_against_arb(
        bits, allowed + 34, [&] { return fixed(terms).chebyshev_sums(fixed(near), damping); },
        count,
        [&](std::size_t k) {
          const Ball radius = sqrt(Ball(1 + damping));
          Ball sum = ldexp(terms.exact[0], -1);
          for (unsigned long j = 1; j < length; ++j) {
            sum += terms.exact[j] * Ball::from(acb_chebyshev_t_ui, j, radius * near.exact[k]) /
                   pow(radius, static_cast<long>(j));
          }
          return sum;
        });

    const Sample sequence(random, 2 + random() % (2 * length + count), 1, blur, trial % 3 == 1);
    const std::size_t step = 1 + trial % 2;
    check_against_arb(
        bits, allowed + 24,
        [&] { return fixed(terms).correlated(fixed(sequence), 1, step, count); }, count,
        [&](std::size_t k) {
          Ball sum;
          for (std::size_t j = 0; j < length && 1 + k + step * j < sequence.exact.size(); ++j)
            sum += terms.exact[j] * sequence.exact[1 + k + step * j];
          return sum;
        });
  }
}

TEST_CASE("entries that are assigned one by one may grow, and give partial dot products") {
  std::mt19937_64 random(6);
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t length = 1 + random() % 40;
    const std::size_t first = random() % length;
    const std::size_t count = random() % length;
    const PrecisionScope scope(600);
    FixedVector a = FixedVector::blank(length);
    const Sample b(random, length, 1, -1000, trial % 2 == 0);
    BallVector terms;
    for (std::size_t k = 0; k < length; ++k) {
      terms.push_back(ldexp(random_point(random, trial % 3 == 0), 5 * static_cast<long>(k)));
      a.assign(k, terms.back());
    }
    const FixedVector fixed_b(b.wide);
    const Ball found = a.dot_from(first, fixed_b, count, -100);
    const PrecisionScope exact(kExact);
    CHECK(found.contains(dot(std::span(terms).subspan(first), std::span(b.exact).first(count))));
    CHECK(found.radius().log2() < -96);
    digits::allow_vector_instructions(false);
    const Ball scalar = a.dot_from(first, fixed_b, count, -100);
    digits::allow_vector_instructions(true);
    CHECK(acb_equal(found.raw(), scalar.raw()) != 0);
  }
}

TEST_CASE("a polynomial far below its maximum is still tight on a box, and may be cut short") {
  // exp(12 x) reaches 2^17 on the disc, and its terms cancel on the left.
  const PrecisionScope scope(100);
  BallVector terms{1};
  for (int k = 1; k < 90; ++k) terms.push_back(terms.back() * 12 / k);
  const DiscPolynomial polynomial(terms);
  for (int k = 0; k < 40; ++k) {
    const Ball middle = (exp(Ball(0, 0.16 * k)) * Ball(0.02 * k)).midpoint();
    const Ball box = Ball(middle).widen(UpperBound(0x1p-10));
    const Ball found = polynomial(DiscArgument(box, terms.size()));
    for (const Ball& corner : {Ball(1, 1), Ball(1, -1), Ball(-1, 1), Ball(-1, -1)})
      CHECK(found.contains(exp(12 * (middle + ldexp(corner, -10)))));
    CHECK_FALSE(found.contains_zero());

    const UpperBound error = UpperBound::power_of_two(-k);
    const std::size_t few = polynomial.terms_for(middle.upper(), error);
    const Ball short_sum = polynomial(DiscArgument(middle, few));
    CHECK(few < 70);
    CHECK(short_sum.overlaps(exp(12 * middle)));
    CHECK(short_sum.radius() < UpperBound(2) * error);
  }
  CHECK_FALSE(polynomial(DiscArgument(Ball(1.001), 20)).is_finite());
}

TEST_CASE("a polynomial on the disc holds its values at the corners of a box") {
  std::mt19937_64 random(7);
  for (int trial = 0; trial < 120; ++trial) {
    const Sample terms(random, 1 + random() % 50, 1, trial % 2 == 0 ? -30 : -1000, trial % 3 == 0);
    const Sample x(random, 1, Ball(trial % 5 == 0 ? 1.1 : 0.7), trial % 4 == 1 ? -9 : -1000,
                   trial % 7 == 0);
    const PrecisionScope scope(100);
    const Ball found = DiscPolynomial(terms.wide)(DiscArgument(x.wide[0], terms.wide.size()));
    const PrecisionScope exact(kExact);
    CHECK(found.contains(dot(terms.exact, powers(x.exact[0], terms.exact.size()))));
    if (trial % 4 == 3 && trial % 5 != 0) CHECK(found.radius().log2() < -80);
  }
}

TEST_CASE("fixed point gives up where its bounds do not hold") {
  const FixedVector ones(BallVector(100, 1));
  CHECK_FALSE(dot(ones, FixedVector::powers(Ball(1.1), 100)).is_finite());
  CHECK_FALSE(dot(ones, FixedVector::powers(Ball::indeterminate(), 100)).is_finite());
  CHECK_FALSE(dot(ones, FixedVector(BallVector{Ball::indeterminate()})).is_finite());
  CHECK_FALSE(ones.power_sums(FixedVector(BallVector{Ball(0.76)}))[0].is_finite());
  CHECK_FALSE(ones.chebyshev_sums(FixedVector(BallVector{Ball().widen(UpperBound(0.01))}), 0)[0]
                  .is_finite());
  CHECK_FALSE(
      multiply_add(ones, FixedVector(BallVector{Ball::indeterminate()}), {})[3].is_finite());
  CHECK_THROWS_AS(multiply_add(ones, FixedVector(BallVector(2, 1)), {}), std::invalid_argument);
  CHECK(dot(ones, FixedVector(BallVector(5))).is_zero());
  CHECK(dot(ones, FixedVector(BallVector{1, 2, 3}).cycled(2, 2, 4)).contains(9));
}

}  // namespace rhcert

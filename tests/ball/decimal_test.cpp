#include "rhcert/ball/decimal.hpp"

#include <random>

#include "rhcert/ball/errors.hpp"
#include "rhcert/ball/rational.hpp"
#include "support/support.hpp"

namespace rhcert {

TEST_CASE(
    "the printed disc holds every corner of the ball, and meets the digits that were promised") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  const PrecisionScope scope(600);
  for (int trial = 0; trial < 500; ++trial) {
    const long digits = 1 + random() % 60;
    const Ball scale = pow(Ball(10), static_cast<long>(random() % 801) - 400);
    const Ball centre =
        (Ball(unit(random), trial % 3 == 0 ? 0 : unit(random)) * scale / 3).midpoint();
    const UpperBound error =
        centre.upper() * UpperBound::power_of_two(-static_cast<long>(random() % 250));
    const Ball value = Ball(centre).widen(error);
    const auto [re, im, rad] = to_decimal(value, digits);
    const Ball printed =
        Rational::from_decimal(re).ball() + Ball::i() * Rational::from_decimal(im).ball();
    const Ball radius = Rational::from_decimal(rad).ball();
    for (const Ball& corner : {Ball(1, 1), Ball(1, -1), Ball(-1, 1), Ball(-1, -1)}) {
      CHECK(proven_less_equal(abs(centre + corner * Ball(error) - printed), radius));
    }
    if (missing_bits(value, digits) <= 0) {
      CHECK(proven_less_equal(radius, abs(printed) * pow(Ball(10), -digits)));
    }
  }
}

TEST_CASE("bounds round outward, and special balls print honestly") {
  CHECK(to_decimal(UpperBound(2.0 / 3)) == "0.667");
  CHECK(to_decimal(LowerBound(2.0 / 3)) == "0.666");
  CHECK(to_decimal(UpperBound::infinity()) == "inf");
  CHECK(to_decimal(Ball::indeterminate(), 5).rad == "inf");
  CHECK(to_text(Ball(), 5) == "0 +/- 0");
  CHECK(missing_bits(Ball().widen(UpperBound(1e-99)), 5) > 1000);
  const PrecisionScope scope(200);
  const Ball tiny = exp(Ball(-1e15));
  const DecimalEnclosure printed = to_decimal(tiny, 20);
  CHECK(enclose_decimal(printed.re).widen(enclose_decimal(printed.rad).upper()).contains(tiny));
}

TEST_CASE("decimals are exact") {
  CHECK(Rational::from_decimal("0.1") == Rational(1, 10));
  CHECK(Rational::from_decimal("-12.5e-3") == Rational(-1, 80));
  CHECK_FALSE(Rational::from_double(0.1) == Rational(1, 10));
  CHECK(Rational(-1, 80).to_string() == "-0.0125");
  CHECK((Rational(1, 3) - Rational::i()).to_string() == "1/3-i");
  for (const char* bad : {"", ".", "1e", "1.2.3", "--1", "1e99999", "0x10", "1 "}) {
    CHECK_THROWS_AS(Rational::from_decimal(bad), InputError);
  }
  CHECK_THROWS_AS(pow(Rational(10), 1'000'000), InputError);
}

}  // namespace rhcert

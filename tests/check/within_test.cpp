#include "rhcert/reports/within.hpp"

#include <cmath>
#include <limits>
#include <sstream>

#include "rhcert/ball/doubles.hpp"
#include "rhcert/ball/errors.hpp"
#include "support/support.hpp"

using namespace rhcert;

TEST_CASE("a verdict needs the whole enclosure") {
  const Ball one = Ball(1).widen_real(UpperBound(0.125));
  CHECK(within(1.5, one, {.atol = 0.626}));
  CHECK(within(1.5, one, {.atol = 0.624}).verdict == Verdict::undecided);
  CHECK(within(1.5, one, {.atol = 0.376}).verdict == Verdict::undecided);
  CHECK(within(1.5, one, {.atol = 0.374}).verdict == Verdict::fails);
  CHECK_FALSE(within(1.0, Ball::indeterminate(), {.atol = 1e300}));
}

TEST_CASE("tolerances add, and errors are moduli") {
  CHECK(within({11, 4}, Ball(8), {.rtol = 0.5, .atol = 1}));
  CHECK_FALSE(within({11, 4}, Ball(8), {.rtol = 0.5, .atol = 0.99}));
  CHECK_FALSE(within(NAN, Ball(8), {.atol = 1e300}));
  CHECK(within(HUGE_VAL, Ball(8), {.atol = 1e300}).verdict == Verdict::fails);
  CHECK_THROWS_AS(within(1.0, Ball(1), {.rtol = -1}), InputError);
}

TEST_CASE("half an ulp admits the nearest double alone") {
  const PrecisionScope scope(200);
  for (const long exponent : {0, 900, -1000, -1030, -1070}) {
    const Ball truth = ldexp(Ball::pi(), exponent);
    const double nearest = std::ldexp(M_PI, static_cast<int>(exponent));
    CHECK(nearest_double(truth) == nearest);
    CHECK(within(nearest, truth, {.ulps = 0.5}));
    for (const double side : {0.0, HUGE_VAL})
      CHECK(within(std::nextafter(nearest, side), truth, {.ulps = 0.5}).verdict == Verdict::fails);
  }
  CHECK(unit_in_last_place(Ball(-1)).contains(Ball(std::numeric_limits<double>::epsilon())));
}

TEST_CASE("a ball across a rounding boundary has no nearest double") {
  const PrecisionScope scope(200);
  Ball tie = 1 + ldexp(Ball(1), -53);
  CHECK(nearest_double(tie) == 1.0);
  CHECK_FALSE(nearest_double(tie.widen_real(UpperBound(1e-50))));
  CHECK(nearest_double(ldexp(Ball(1), 1024)) == HUGE_VAL);
  CHECK(nearest_double(ldexp(Ball(1), -1076)) == 0.0);
}

TEST_CASE("a failure explains itself") {
  std::ostringstream message;
  message << within(1.5, Ball(1), {.rtol = 0.25});
  CHECK(testing::mentions(message.str(), "fails: 1.5 against 1 +/- "));
  CHECK(testing::mentions(message.str(), "the error is in [0.5, 0.5"));
}

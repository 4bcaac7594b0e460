// Tests a double-precision solver against a certified value of Painleve II.
#include <doctest/doctest.h>

#include <rhcert/reference/painleve2.hpp>
#include <rhcert/reports/within.hpp>

namespace {

/// The solver under test: leapfrog steps for u'' = x u + 2 u^3, from Hastings-McLeod at x = 0.
double my_solver(double end, int steps) {
  const double h = end / steps;
  double u = 0.36706155154807843;
  double du = -0.29537210544755005;
  for (int k = 0; k < steps; ++k) {
    u += h / 2 * du;
    du += h * ((k + 0.5) * h * u + 2 * u * u * u);
    u += h / 2 * du;
  }
  return u;
}

}  // namespace

TEST_CASE("my solver has eight digits at x = -1.5, and not twelve") {
  const double x = -1.5;
  const std::vector points{rhcert::Expr(x)};  // Exactly this double.
  const auto rows = rhcert::painleve_rows(rhcert::Stokes::parse("hastings-mcleod"), points, {});
  const rhcert::Ball truth = rows[0].values.at(0).enclosure;

  const double u = my_solver(x, 20'000);
  CHECK(rhcert::within(u, truth, {.rtol = 1e-8}));
  CHECK(rhcert::within(u, truth, {.rtol = 1e-12}).verdict == rhcert::Verdict::fails);
}

#include "rhcert/problem/tail_bound.hpp"

#include <cmath>

#include "rhcert/problem/parser.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

Evaluator formula(const std::string& text) {
  return Evaluator(parse_expression(text, {{"z", Expr::variable("z")}}));
}

}  // namespace

TEST_CASE("tail bounds exceed a dense sum along the ray, but not by much") {
  const PrecisionScope scope(600);
  for (const auto& [text, heading] : {std::pair{"exp(-z^2)", Ball(1)},
                                      {"z^5*exp(-z)/(1+z^2)", Ball(2)},
                                      {"exp(i*(8/3*z^3-20*z))", Ball(0.75, 0.5)},
                                      {"exp(exp(-z^2))-1", Ball(-1)},
                                      {"sech(z)*cos(3*z)", Ball(-1)},
                                      {"1/(1+z^2)^2", Ball(1)},
                                      {"(z^4+2)/(z^4+1)-1", Ball(-1)},
                                      {"log(1+exp(-z))", Ball(1)},
                                      {"erfc(z)", Ball(1)},
                                      {"tanh(z)*exp(i*z^3-z^2/8)", Ball(1)},
                                      {"sqrt(1+z^2)*z^(1/3)*exp(-z^2)", Ball(1)},
                                      {"(1+erf(z))", Ball(-1)}}) {
    const std::string tail = text;
    CAPTURE(tail);
    const Evaluator f = formula(tail);
    constexpr double kStart = 6;
    constexpr double kStep = 1.0 / 512;
    const auto bound = bound_tail(f, 0, heading, kStart);
    REQUIRE(bound.has_value());
    for (const long weight : {0, 1}) {
      Ball integral;
      LowerBound sup;
      for (int k = 1; k < 1500; ++k) {
        const Ball z = heading * Ball(kStart + k * kStep);
        const Ball size = abs(pow(z, weight) * f(z)[0]);
        integral += size * abs(heading) * Ball(kStep);
        sup = max(sup, size.lower());
      }
      CHECK(sup <= bound->sup.at(weight));
      CHECK(integral.lower() <= bound->integral.at(weight));
      CHECK(bound->integral.at(weight).log2() < integral.lower().log2() + 7);
    }
  }
}

TEST_CASE("tails that grow, stay, or are not integrable get no bound") {
  for (const char* text :
       {"exp(z)", "exp(i*z^2)", "1/z", "1", "exp(-z^2+z^3/1e9)", "exp(-z)/(z-100)",
        "exp(-z^2)/cos(z)", "exp(-(z-50)^2)", "gamma(z)*exp(-z)", "exp(exp(z)-z^2)",
        "sqrt(50-z)*exp(-z)", "erfc(-z)", "z^200*exp(-z)"}) {
    CAPTURE(text);
    CHECK_FALSE(bound_tail(formula(text), 0, 1, 6).has_value());
  }
  CHECK_FALSE(bound_tail(formula("1/z^2"), 0, 1, 6).value().integral[1].is_finite());
}

}  // namespace rhcert

// u(0) of the Hastings-McLeod solution of Painleve II, to 30 proven digits.
#include <iostream>
#include <rhcert/reference/solve.hpp>

int main() {
  using namespace rhcert;
  const Expr i = Expr::i(), pi = Expr::pi(), x = 0;
  const auto theta = [&](auto z) { return i * (8 * pow(z, 3) / 3 + 2 * x * z); };
  Contour contour;
  contour.add(Ray{0, pi / 6}, [&](auto z) { return Jump::lower(-i * exp(theta(z))); });
  contour.add(Ray{0, 5 * pi / 6}, [&](auto z) { return Jump::lower(i * exp(theta(z))); });
  contour.add(Ray{0, 7 * pi / 6}, [&](auto z) { return Jump::upper(i * exp(-theta(z))); });
  contour.add(Ray{0, 11 * pi / 6}, [&](auto z) { return Jump::upper(-i * exp(-theta(z))); });
  const ProvenSolution solution = solve(contour, {.digits = 30});
  const PrecisionScope scope(solution.certificate.precision());
  std::cout << "u(0) = " << to_text(2 * solution.phi1(0, 1), 30) << '\n';
}

#include "rhcert/problem/cauchy.hpp"

#include <numeric>
#include <random>

#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/clearance.hpp"
#include "rhcert/problem/parser.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

constexpr unsigned long kGaussPoints = 260;

/// The integral of v(x) kernel(z) dz along a panel, by Gauss-Legendre quadrature.
template <class Kernel>
Ball quadrature(const Chart& chart, const BallVector& coefficients, Kernel kernel) {
  static const auto rule = [] {
    std::vector<std::pair<Ball, Ball>> points(kGaussPoints);
    for (unsigned long k = 0; k < kGaussPoints; ++k) {
      arb_hypgeom_legendre_p_ui_root(acb_realref(points[k].first.raw()),
                                     acb_realref(points[k].second.raw()), kGaussPoints, k, 256);
    }
    return points;
  }();
  Ball sum;
  for (const auto& [x, weight] : rule) {
    Ball value;
    for (unsigned long k = 0; k < coefficients.size(); ++k)
      value += coefficients[k] * Ball::from(acb_chebyshev_t_ui, k, x);
    sum += weight * value * kernel(chart.point(x)) * chart.tangent(x);
  }
  return (sum / (Ball(0, 2) * Ball::pi())).widen(UpperBound(1e-40));
}

Problem curves_from_origin(
    const std::vector<std::pair<std::string, std::string>>& ends_and_angles) {
  Problem problem(1);
  const VertexId origin = problem.add_vertex(0);
  for (const auto& [end, angle] : ends_and_angles) {
    problem.add_arc(origin, problem.add_vertex(parse_number(end)), parse_number(angle), Expr(2),
                    end);
  }
  return problem;
}

}  // namespace

TEST_CASE("the Cauchy transform on segments and arcs agrees with quadrature, near and far") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  const PrecisionScope scope(256);
  for (const char* angle : {"0", "pi/2", "-1/1000"}) {
    const Problem problem = curves_from_origin({{"2+i", angle}});
    const Mesh mesh(problem, {{0, 0.125, 1}});
    BallVector coefficients;
    for (int k = 0; k < 12; ++k) coefficients.emplace_back(unit(random), unit(random));
    const CauchyTransform psi(mesh, {{coefficients}}, -120);
    const Chart& chart = mesh.chart(0);
    for (const Ball& x : {Ball(0.1, 0.3), Ball(-0.5, -0.25), Ball(1.25), Ball(1.7, 0.1),
                          Ball(-1.76), Ball(1e9, 1e9)}) {
      const Ball z = chart.point(x);
      CHECK(testing::agrees(
          psi.at(z)(0, 0),
          1 + quadrature(chart, coefficients, [&](const Ball& s) { return 1 / (s - z); }), 30));
    }
    CHECK(testing::agrees(psi.at_infinity(1)(0, 0),
                          quadrature(chart, coefficients, [](const Ball&) { return Ball(-1); }),
                          30));
    CHECK(testing::agrees(psi.at_infinity(2)(0, 0),
                          quadrature(chart, coefficients, [](const Ball& s) { return -s; }), 30));

    // A coarse tolerance widens the ball, and the minus side is the limit from the right.
    const CauchyTransform coarse(mesh, {{coefficients}}, -3);
    CHECK(coarse.at(chart.point(2))(0, 0).contains(psi.at(chart.point(2))(0, 0)));
    CHECK(coarse.at_infinity(2)(0, 0).contains(psi.at_infinity(2)(0, 0)));
    const Ball limit = psi.at(chart.point(Ball(0.25, -1e-25)))(0, 0).widen(UpperBound(1e-22));
    CHECK(testing::agrees(psi.minus_values(0, BallVector{Ball(0.25)}, -120)[0](0, 0), limit, 30));
  }
}

TEST_CASE("integrals in fixed point hold those of a recurrence in plain balls, near and far") {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const PrecisionScope scope(500);
    const long tolerance = -20 - static_cast<long>(random() % 250);
    BallVector coefficients(1 + random() % 40);
    for (long k = 0; k < std::ssize(coefficients); ++k)
      coefficients[k] = ldexp(Ball(unit(random), unit(random)), -k * (trial % 3));
    const PanelIntegral integral({coefficients}, tolerance);
    // From a long way off to a map that cancels too much for doubles.
    const Ball slope =
        ldexp(Ball(unit(random), unit(random)), trial % 10 == 0 ? 30 : trial % 4 - 2);
    const Mobius map{slope, Ball(unit(random), unit(random)) * (1 + trial % 5) - slope / 4,
                     trial % 2 == 0 ? Ball() : Ball(unit(random), unit(random)), 1};
    BallVector points{Ball(0.25)};
    for (int k = 0; k < 18; ++k) points.emplace_back(unit(random));
    std::vector<std::size_t> indices(points.size());
    std::iota(indices.begin(), indices.end(), 0);
    PanelTargets targets = integral.no_targets(tolerance);
    targets.add_images(map, RealPoints(points), indices);
    std::vector sums{FixedVector::zeros(points.size(), tolerance - 20)};
    integral.add_values(sums, 1, targets, tolerance, kAllColumns);

    const PrecisionScope finer(3000);
    for (std::size_t k = 0; k < points.size(); ++k) {
      // phi_(n + 1) = 2 x phi_n - phi_(n - 1) + twice the integral of T_n.
      const Ball x = map(points[k]);
      BallVector phi{log((x - 1) / (x + 1))};
      phi.push_back(x * phi[0] + 2);
      for (long n = 1; n + 1 < std::ssize(coefficients); ++n)
        phi.push_back(2 * x * phi[n] - phi[n - 1] + (n % 2 == 0 ? Ball(4) / (1 - n * n) : 0));
      const Ball truth = dot(coefficients, phi);
      CHECK(sums[0][k].contains(truth));
      CHECK(sums[0][k].radius().log2() < tolerance);
      Matrix on_branch(1);
      integral.add_on_branch(on_branch, x, phi[0], tolerance, kAllColumns);
      CHECK(on_branch(0, 0).overlaps(truth));
    }
  }
}

TEST_CASE("Chebyshev transforms and changes of basis reproduce a polynomial") {
  const PrecisionScope scope(128);
  const BallVector series{3, 0, -1, 2};  // 8 x^3 - 2 x^2 - 6 x + 4
  const auto holds = [](const BallVector& found, const BallVector& expected) {
    return std::ranges::equal(found, expected, [](const Ball& a, const Ball& b) {
      return a.contains(b) && a.radius() < LowerBound(1e-30);
    });
  };
  CHECK(holds(chebyshev_to_monomial(series), {4, -6, -2, 8}));
  CHECK(holds(chebyshev_to_taylor(series, -1), {0, -22, -26, -8}));
  CHECK(holds(ChebyshevGrid::second_kind(3).values(series), {4, 4, 0}));
  for (const auto& grid : {ChebyshevGrid::first_kind(4), ChebyshevGrid::second_kind(4)}) {
    CHECK(holds(grid.coefficients(grid.values(series)), series));
  }
  CHECK(holds(chebyshev_to_taylor(series, 1), {4, 14, 22, 8}));
  BallVector longer;
  for (int size = 1; size < 12; ++size) {
    longer.emplace_back(size % 3 - 1, size);
    for (const auto& grid :
         {ChebyshevGrid::first_kind(size), ChebyshevGrid::second_kind(std::max(size, 2))}) {
      BallVector expected = longer;
      expected.resize(grid.size());
      CHECK(holds(grid.coefficients(grid.values(longer)), expected));
      CHECK(chebyshev_end_value(longer, 1).lower() <= grid.largest_at_all_angles(longer));
    }
  }
}

TEST_CASE("clearance sees the nearest obstacle, and neighbours that cross are found") {
  const PrecisionScope scope(128);
  const auto mesh_of = [](const Problem& problem) { return Mesh(problem, {{0, 0, 1}, {1, 0, 1}}); };
  // The far end of a neighbour at 60 degrees is at x = i sqrt(3), on the ellipse with semi-axis 2.
  CHECK(clearance(mesh_of(curves_from_origin({{"2", "0"}, {"2*exp(i*pi/3)", "0"}})), 0)
            .semi_axis.estimate() == doctest::Approx(2));
  const Mesh apart(curves_from_origin({{"2", "0"}, {"4i", "0"}}), {{0, 0, 1}, {1, 0.25, 1}});
  CHECK(clearance(apart, 0).semi_axis.estimate() <= (1 + std::sqrt(5)) / 2);
  CHECK(clearance(apart, 0).semi_axis.estimate() > 1.5);

  for (const auto& [end, angle, disjoint] : {std::tuple{"-1", "0", true},
                                             {"1+i/100", "0", true},
                                             {"-1+i", "-pi/2", true},
                                             {"1", "0", false},
                                             {"3", "0", false},
                                             {"1+i/10", "pi/2", false},
                                             {"1+i/10", "-pi/2", true},
                                             {"4+i/10", "1/2", true}}) {
    const std::string far_end = end;
    CAPTURE(far_end);
    const Mesh mesh = mesh_of(curves_from_origin({{"2", "0"}, {end, angle}}));
    CHECK(meets_only_at_ends(mesh, 0, 1) == disjoint);
    CHECK(meets_only_at_ends(mesh, 1, 0) == disjoint);
  }
}

}  // namespace rhcert

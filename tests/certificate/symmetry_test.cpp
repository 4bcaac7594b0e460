// The two symmetries that spare the validator some panels: z -> -z, and z -> conj z.
#include "rhcert/problem/conjugation.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/solver/solve.hpp"
#include "rhcert/validators/equations/painleve2/contours.hpp"
#include "rhcert/validators/residual/panel_bounds.hpp"
#include "sampled_residual.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

using testing::sampled_residual;

/// A real segment, and two rays that leave its right end, or come in to it.
struct Fork {
  /// Entries of the jumps on the rays, for G = lower(above) and G = upper(below).
  Expr above = entry(Expr::i());
  Expr below = -entry(-Expr::i());
  Expr heading_below = 2 - Expr::i();
  bool inward = false;

  static Expr entry(const Expr& i) { return exp(i * testing::z - pow(testing::z, 2)) / 2; }

  Problem plain() const {
    Problem problem(2);
    const VertexId end = problem.add_vertex(0);
    const Jump both = Jump::upper(inward ? -below : below) * Jump::lower(inward ? -above : above);
    problem.add_inward_ray(end, -1, both, "the stem");
    problem.add_curve({end, std::nullopt, 2 + Expr::i(), inward, Jump::lower(above), "above"});
    problem.add_curve({end, std::nullopt, heading_below, inward, Jump::upper(below), "below"});
    return problem;
  }
  Problem asserted() const {
    Problem problem = plain();
    problem.assert_conjugate();
    return problem;
  }
};

/// Two lines, whose jumps have a determinant that turns, and are not triangular.
Problem conjugate_lines(const Expr& corner) {
  Problem problem(2);
  for (const int half : {1, -1}) {
    const Expr i = half * Expr::i();
    const Expr bump = exp(-pow(testing::z - i, 2));
    const Jump jump = half > 0 ? Jump{{1 + i * corner * bump, 0}, {bump / 2, 1}}
                               : Jump{{1, -bump / 2}, {0, 1 - i * corner * bump}};
    const VertexId middle = problem.add_vertex(i);
    problem.add_inward_ray(middle, -1, jump, "left");
    problem.add_ray(middle, 1, jump, "right");
  }
  problem.assert_conjugate();
  return problem;
}

std::size_t spared_panels(const Problem& problem, const Candidate& candidate) {
  const Subject subject(problem, candidate);
  std::size_t count = 0;
  for (std::size_t panel = 0; panel < candidate.panels.size(); ++panel)
    count += subject.conjugate_source(panel) ? 1 : 0;
  return count;
}

void check_residuals(const Problem& problem, const Candidate& candidate) {
  const Certificate certificate = validate(problem, candidate);
  for (std::size_t panel = 0; panel < candidate.panels.size(); ++panel) {
    CHECK(sampled_residual(problem, candidate, panel) <=
          certificate.panel_residuals()[panel].total());
  }
}

}  // namespace

TEST_CASE("the proof that uses the symmetry agrees with the one that does not") {
  const Problem mirrored =
      painleve_problem(Stokes::parse("1,-2,3"), Expr::i() - 1, PainleveContour::rays);
  Problem plain = mirrored;
  plain.add_ray(0, 1, Jump::identity(2), "no jump");
  REQUIRE(mirrored.is_mirrored());
  REQUIRE_FALSE(plain.is_mirrored());
  const Candidate candidate = solve(mirrored, {.nodes = 40}).candidate;
  const Certificate half = validate(mirrored, candidate);
  const Certificate whole = validate(plain, candidate);
  const Certificate truth = validate(plain, solve(plain, {.log2_tolerance = -70}).candidate);
  for (std::size_t entry = 0; entry < 4; ++entry)
    CHECK(half.phi2().entries()[entry].contains(truth.phi2().entries()[entry]));
  CHECK(half.sup_norm().estimate() == doctest::Approx(whole.sup_norm().estimate()).epsilon(0.01));
  CHECK(half.inverse_bound().estimate() ==
        doctest::Approx(whole.inverse_bound().estimate()).epsilon(0.05));
  for (std::size_t panel = 0; panel < candidate.panels.size(); ++panel) {
    CHECK(sampled_residual(mirrored, candidate, panel) <= half.panel_residuals()[panel].total());
  }
}

TEST_CASE("every contour of Painleve II is proven symmetric") {
  using enum PainleveContour;
  int tried = 0;
  for (const char* data :
       {"1,-2,3", "-i/2,0,i/2", "-i,0,i", "-i,2,i", "sqrt(2),pi*i", "0,1,1", "exp(i),-exp(i)"}) {
    for (const char* point : {"-7", "5/3", "-sqrt(50)", "1+2i", "0", "-1e9"}) {
      for (const PainleveContour contour : {rays, split, lens, saddle}) {
        const Stokes stokes = Stokes::parse(data);
        const Expr x = parse_number(point);
        if (!applies(contour, stokes, x)) continue;
        INFO(std::string(data), " at ", std::string(point), " on ", name_of(contour));
        CHECK(painleve_problem(stokes, x, contour).is_mirrored());
        CHECK(painleve_problem(stokes, Expr::variable("x"), contour, x)
                  .with({{"x", x}})
                  .is_mirrored());
        ++tried;
      }
    }
  }
  CHECK(tried > 70);
}

TEST_CASE("a symmetry that is asserted and false gives no false certificate") {
  const Expr z = spectral_variable();
  const auto bump = [](const Expr& w) { return exp(-w * w) / 4; };
  // Two lines through 0 would cross, so the halves are the lines Im z = 1 and Im z = -1.
  const auto two_lines = [&](const Expr& factor, const Expr& height, bool inward,
                             MirrorKind kind = MirrorKind::sigma2) {
    Problem problem(2);
    const VertexId top = problem.add_vertex(Expr::i());
    const VertexId bottom = problem.add_vertex(height * Expr::i());
    problem.add_inward_ray(top, -1, Jump::lower(bump(z)), "top left");
    problem.add_ray(top, 1, Jump::lower(bump(z)), "top right");
    const Jump image = Jump::upper(-factor * bump(-z));
    problem.add_curve({bottom, std::nullopt, 1, inward, image, "bottom right"});
    problem.add_ray(bottom, -1, image, "bottom left");
    problem.assert_mirrored(kind);
    return problem;
  };
  const Problem symmetric = two_lines(1, -1, true);
  REQUIRE(symmetric.is_mirrored());
  const Candidate candidate = solve(symmetric, {.log2_tolerance = -40}).candidate;
  CHECK(validate(symmetric, candidate).residual_bound() < UpperBound(1e-9));

  const Problem exchanged = two_lines(-1, -1, true, MirrorKind::sigma1);
  REQUIRE(exchanged.is_mirrored());
  const Problem whole = two_lines(-1, -1, true);
  REQUIRE_FALSE(whole.is_mirrored());
  const Candidate half = solve(exchanged, {.log2_tolerance = -40}).candidate;
  CHECK(validate(whole, half).residual_bound() < UpperBound(1e-9));
  CHECK(validate(exchanged, half).phi1().overlaps(validate(whole, half).phi1()));

  CHECK_FALSE(two_lines(1, -1, true, MirrorKind::sigma1).is_mirrored());
  CHECK_FALSE(two_lines(1, -2, true).is_mirrored());
  CHECK_FALSE(two_lines(1, -1, false).is_mirrored());
  const Problem lopsided = two_lines(Rational(1001, 1000), -1, true);
  CHECK_FALSE(lopsided.is_mirrored());
  const Certificate truth = validate(lopsided, solve(lopsided, {.log2_tolerance = -40}).candidate);
  CHECK(validate(lopsided, candidate).phi1()(0, 1).contains(truth.phi1()(0, 1)));
}

TEST_CASE("a conjugate panel gets the bounds that its own samples give") {
  for (const bool inward : {false, true}) {
    const Fork fork{.inward = inward};
    const Problem problem = fork.asserted();
    REQUIRE(problem.conjugates() == std::vector<std::size_t>{0, 2, 1});
    const Candidate candidate = solve(problem, {.log2_tolerance = -24}).candidate;
    REQUIRE(spared_panels(problem, candidate) > 0);
    REQUIRE(spared_panels(fork.plain(), candidate) == 0);
    check_residuals(problem, candidate);

    const Certificate quick = validate(problem, candidate);
    const Certificate truth =
        validate(fork.plain(), solve(fork.plain(), {.log2_tolerance = -50}).candidate);
    for (std::size_t entry = 0; entry < 4; ++entry)
      CHECK(quick.phi1().entries()[entry].contains(truth.phi1().entries()[entry]));
    CHECK(quick.value_error() < LowerBound(1e-5));
  }
}

TEST_CASE("the sides of a conjugate panel are exchanged, and their determinants turn back") {
  // The candidate is far from a solution, so that det Psi varies.
  const Problem problem = conjugate_lines(0);
  Candidate candidate = solve(problem, {.log2_tolerance = -20}).candidate;
  const Mesh mesh(problem, candidate.panels);
  const PrecisionScope scope(128);
  candidate.densities[0][0][1] += Ball(0.25, 0.125);
  candidate.densities[0][0][3] -= Ball(0.25, 0.125);
  candidate.densities = made_self_conjugate(mesh, candidate.densities);
  Problem plain = problem;
  plain.add_ray(0, 1, Jump::identity(2), "no jump");
  REQUIRE(spared_panels(problem, candidate) == candidate.panels.size() / 2);
  const PanelBounds quick = bound_panels(Subject(problem, candidate), {});
  const PanelBounds whole = bound_panels(Subject(plain, candidate), {});
  const Matrix frame(2, {1, Ball(0.5, 2), 0, 3});
  const auto near = [](const Ball& a, const Ball& b) {
    return (a - b).midpoint().upper() < LowerBound(0.01);
  };
  for (std::size_t k = 0; k < whole.sides.size(); ++k) {
    const SideBound& side = quick.sides[k];
    CHECK(near(side.turning(), whole.sides[k].turning()));
    CHECK(near(side.determinant_series()[0], whole.sides[k].determinant_series()[0]));
    for (std::size_t entry = 0; entry < 4; ++entry)
      CHECK(near(side.series()[entry][0], whole.sides[k].series()[entry][0]));
    CHECK(side.sup(frame).estimate() ==
          doctest::Approx(whole.sides[k].sup(frame).estimate()).epsilon(0.05));
  }
}

TEST_CASE("a conjugate panel is sampled if its density meets the jump, or is not the image") {
  const Problem full = conjugate_lines(Rational(1, 4096));
  REQUIRE_FALSE(full.conjugates().empty());
  const Candidate mean = solve(full, {.log2_tolerance = -20, .nodes = 30}).candidate;
  CHECK(spared_panels(full, mean) == 0);
  check_residuals(full, mean);

  const Problem problem = Fork().asserted();
  Candidate lopsided = solve(problem, {.log2_tolerance = -24}).candidate;
  const PrecisionScope scope(128);
  lopsided.densities.back()[1][2] += Ball(0x1p-12);
  CHECK(spared_panels(problem, lopsided) == 0);
  check_residuals(problem, lopsided);
  Candidate shorter = solve(problem, {.log2_tolerance = -24}).candidate;
  shorter.panels.back().last *= 0.999;
  CHECK(spared_panels(problem, shorter) == 0);
}

TEST_CASE("a conjugation that is asserted and false is not used") {
  const Fork good;
  const auto is_used = [](const Fork& fork) { return !fork.asserted().conjugates().empty(); };
  CHECK(is_used({.above = sqrt(Expr(2)) * good.above, .below = sqrt(Expr(2)) * good.below}));
  CHECK_FALSE(is_used({.below = -good.below}));
  CHECK_FALSE(is_used({.below = -good.above}));
  CHECK_FALSE(is_used({.heading_below = 3 - Expr::i()}));
  for (const Expr& factor : {exp(Expr::i()), Expr::variable("x")})
    CHECK_FALSE(is_used({.above = factor * good.above, .below = factor * good.below}));

  Problem changed = good.asserted();
  CHECK(changed.with({{"z", Expr::i() * testing::z}}).conjugates().empty());
  changed.add_segment(0, changed.add_vertex(Expr::i()), Jump::upper(1), "a spur");
  CHECK(changed.conjugates().empty());
  changed.assert_conjugate();
  CHECK(changed.conjugates().empty());

  // An arc is not its own conjugate, and a vertex that is named twice is two junctions.
  Problem bent = good.plain();
  const VertexId start = bent.add_vertex(1);
  bent.add_arc(start, bent.add_vertex(2), Rational(1, 10), Jump::upper(1), "an arc");
  Problem twice = good.plain();
  twice.add_vertex(0);
  for (Problem problem : {bent, twice}) {
    problem.assert_conjugate();
    CHECK(problem.conjugates().empty());
  }
}

}  // namespace rhcert

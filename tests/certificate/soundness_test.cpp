#include <numbers>
#include <random>

#include "rhcert/problem/cauchy.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/solver/solve.hpp"
#include "rhcert/validators/equations/painleve2/contours.hpp"
#include "rhcert/validators/equations/painleve2/value.hpp"
#include "rhcert/validators/residual/slit.hpp"
#include "sampled_residual.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace rhcert {

namespace {

using testing::sampled_residual;
using testing::z;

Problem hastings_mcleod() {
  return painleve_problem(Stokes::parse("hastings-mcleod"), 0, PainleveContour::rays);
}

/// Whether the candidate was accepted. If so, its balls must hold the truth.
bool check_hastings_mcleod(const Candidate& candidate, const ValidationOptions& options = {}) {
  try {
    const Certificate certificate = validate(hastings_mcleod(), candidate, options);
    const auto [u, du] = painleve_value(certificate);
    CHECK(u.contains(
        testing::reference_value("0.36706155154807842774779211317561096151219205361", "0", 45)));
    CHECK(du.contains(
        testing::reference_value("-0.29537210544755005455700704731023798822723379873", "0", 45)));
    const std::size_t panel = candidate.panels.size() / 2;
    CHECK(sampled_residual(hastings_mcleod(), candidate, panel) <=
          certificate.panel_residuals()[panel].total());
    return true;
  } catch (const Refusal&) {
    return false;
  }
}

Problem on_unit_interval(const Jump& jump) {
  Problem problem(jump.size());
  const VertexId start = problem.add_vertex(-1);
  problem.add_segment(start, problem.add_vertex(1), jump, "the interval");
  return problem;
}

}  // namespace

TEST_CASE("under-resolved and truncated candidates are refused, or hold the truth") {
  int accepted = 0;
  for (const std::size_t nodes : {2, 4, 7, 12, 20, 33}) {
    for (const long cut_off : {-1, -6, -30}) {
      Candidate candidate =
          solve(hastings_mcleod(), {.log2_tolerance = cut_off, .nodes = nodes}).candidate;
      candidate.log2_tolerance = nodes % 2 == 0 ? -60 : -8;
      accepted += check_hastings_mcleod(candidate) ? 1 : 0;
    }
  }
  CHECK(accepted >= 6);
  CHECK(accepted < 18);
}

TEST_CASE("perturbed candidates, with any number of samples, are refused or hold the truth") {
  std::mt19937 random(4);
  const Candidate good = solve(hastings_mcleod(), {.log2_tolerance = -50}).candidate;
  const PrecisionScope scope(128);
  int accepted = 0;
  for (int trial = 0; trial < 16; ++trial) {
    Candidate candidate = good;
    BallVector& entry = candidate.densities[random() % good.panels.size()][random() % 4];
    entry.resize(70);
    entry[random() % entry.size()] += ldexp(Ball(1, 1), -4 * trial);
    const auto samples =
        trial % 2 == 0 ? std::nullopt : std::optional<std::size_t>(10 + random() % 90);
    accepted += check_hastings_mcleod(candidate, {.samples = samples}) ? 1 : 0;
  }
  CHECK(accepted >= 8);
  CHECK(accepted < 16);
}

TEST_CASE("the residual bound exceeds dense samples on arcs and at the lens's junctions") {
  const Problem problem = painleve_problem(Stokes::parse("1,-2,3"), -60, PainleveContour::lens);
  const Candidate candidate = solve(problem, {.log2_tolerance = -22, .log2_solution = 7}).candidate;
  const Certificate certificate = validate(problem, candidate);
  for (std::size_t panel = 0; panel < candidate.panels.size(); panel += 3) {
    CHECK(sampled_residual(problem, candidate, panel) <=
          certificate.panel_residuals()[panel].total());
  }
}

TEST_CASE("an ellipse bounds a neighbour's density wherever the continuation crosses it") {
  constexpr unsigned long kDegree = 30;
  const PrecisionScope scope(128);
  BallVector rough(kDegree + 1);
  rough[kDegree] = 1;
  rough[kDegree - 2] = -1;
  for (const long twelfths : {-9, -6, -2, 0, 3, 6, 10}) {
    for (const int side : {-1, 1}) {
      CAPTURE(twelfths);
      const Expr heading = direction(Expr::pi() * Rational(twelfths, 12));
      // G - I is least at the ends, so that the bound on the junction's disc hides nothing.
      Problem problem = on_unit_interval(1 + exp(-20 * z * z));
      problem.add_segment(side < 0 ? 0 : 1, problem.add_vertex(side * (1 + 3 * heading)), Expr(2),
                          "neighbour");
      const Subject subject(problem, {{{0}, {1}}, {{{}}, {rough}}, -40});
      const Ellipse ellipse = choose_ellipse(subject, 0);
      const auto density = [&](const Ball& x) {
        const Ball y = 2 * (side * x - 1) / (3 * evaluate(heading)) - 1;
        return (Ball::from(acb_chebyshev_t_ui, kDegree, y) -
                Ball::from(acb_chebyshev_t_ui, kDegree - 2, y))
            .lower();
      };
      for (int k = -199; k < 200; k += 2) {
        const Ball turn = exp(Ball::i() * Ball::pi() * k / 200);
        const Ball x = ldexp(Ball(ellipse.rho) * turn + 1 / (Ball(ellipse.rho) * turn), -1);
        // The wedge between the slit and the neighbour lies beyond it.
        const double share = std::arg((side * x - 1).estimate()) * 12 / std::numbers::pi * twelfths;
        if (share > 0 && share < static_cast<double>(twelfths * twelfths)) {
          CHECK(density(x) <= ellipse.densities);
          CHECK(density(x) * exp(-20 * x * x).lower() <= ellipse.mixed);
        }
        CHECK(density(side + ellipse.slit_length() * turn) <= ellipse.densities);
      }
    }
  }
}

TEST_CASE("only a density that meets zero rows of G - I drops out of their product") {
  constexpr std::size_t kDegree = 30;
  const PrecisionScope scope(128);
  BallVector rough(kDegree + 1);
  rough[kDegree] = 1;
  rough[kDegree - 2] = -1;
  const Problem problem = on_unit_interval(Jump::upper(1000));
  for (std::size_t entry = 0; entry < 4; ++entry) {
    Density density(4);
    density[entry] = rough;
    const Ellipse ellipse = choose_ellipse(Subject(problem, {{{0}}, {density}, -40}), 0);
    const Ball top = Ball::i() * ldexp(Ball(ellipse.rho) - 1 / Ball(ellipse.rho), -1);
    const Ball size = Ball::from(acb_chebyshev_t_ui, kDegree, top) -
                      Ball::from(acb_chebyshev_t_ui, kDegree - 2, top);
    CHECK(size.lower() <= ellipse.mixed);
    CHECK(((1000 * size).lower() <= ellipse.mixed) == (entry % 2 == 0));
    CHECK(ellipse.met_densities.is_zero() == (entry % 2 == 1));
  }
}

TEST_CASE("the slits' bounds exceed their integrals, where all the known defects vanish") {
  // The density 2^15 (1 - x^2)^8 has a zero of a higher order than there are samples.
  constexpr unsigned long kSamples = 6;
  const PrecisionScope scope(128);
  BallVector flat(17);
  for (std::size_t k = 0; k <= 8; ++k)
    flat[2 * k] = std::array{6435, -11440, 8008, -4368, 1820, -560, 120, -16, 1}.at(k);
  const Problem problem = on_unit_interval(Jump::upper(3));
  const Subject subject(problem, {{{0}}, {{flat, {}, {}, {}}}, -40});
  const Ellipse ellipse = choose_ellipse(subject, 0);
  const SlitTerms terms = bound_slits(subject, EndExpansions(subject), 0, ellipse, kSamples);
  // The integrand rises, so its values on the left make a lower sum.
  const Ball step = ellipse.slit_length() / 50;
  Ball integral;
  for (int k = 1; k < 50; ++k) {
    const Ball x = 1 + k * step;
    integral += ldexp(pow(x * x - 1, 8), 15) / (k * Ball::from(acb_chebyshev_t_ui, kSamples, x));
  }
  CHECK((integral / Ball::pi()).upper() <= terms.psi);
  CHECK((3 * integral / Ball::pi()).upper() <= terms.residual);
}

TEST_CASE("the samples' term covers a peak between them, and the radii of the jump") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> unit(-1, 1);
  const Problem faint = on_unit_interval(Jump::upper(exp(Expr(-200))));
  for (int trial = 0; trial < 12; ++trial) {
    BallVector noise(12 + trial);
    for (Ball& term : noise) term = ldexp(Ball(unit(random), unit(random)), -14);
    const Candidate candidate{{{0}}, {{{}, noise, {}, {}}}, -40};
    const ResidualTerms terms =
        validate(faint, candidate, {.samples = noise.size()}).panel_residuals()[0];
    CHECK(sampled_residual(faint, candidate, 0) <= terms.samples);
  }
  const Expr unknown = Expr::enclosure(Ball().widen(UpperBound(0x1p-20)));
  const Candidate none{{{0}}, {Density(4)}, -40};
  CHECK(UpperBound(0x1p-20) <=
        validate(on_unit_interval(Jump::upper(unknown)), none).panel_residuals()[0].samples);
}

TEST_CASE("the samples' term is needed") {
  const Problem problem = on_unit_interval(Jump::upper(1 - z * z));
  const Candidate too_small{{{0, 0, 1}}, {{{}, {Ball(0.49), 0, Ball(-0.49)}, {}, {}}}, -40};
  const ResidualTerms terms = validate(problem, too_small).panel_residuals()[0];
  const LowerBound sampled = sampled_residual(problem, too_small, 0);
  CHECK(terms.ellipse + terms.slits < sampled);
  CHECK(sampled <= terms.total());
}

TEST_CASE("the ellipse's term is needed") {
  // The density (1 - x^2) T_m(x) / 1024 is all residual, and vanishes at every sample.
  constexpr std::size_t kSamples = 24;
  BallVector hidden(kSamples + 3);
  hidden[kSamples] = ldexp(Ball(2), -12);
  hidden[kSamples - 2] = hidden[kSamples + 2] = ldexp(Ball(-1), -12);
  const Problem problem = on_unit_interval(Jump::upper(exp(Expr(-200)) * (1 - z * z)));
  const Candidate candidate{{{0, 0, 1}}, {{{}, hidden, {}, {}}}, -60};
  const Certificate certificate = validate(problem, candidate, {.samples = kSamples});
  const ResidualTerms& terms = certificate.panel_residuals()[0];
  const LowerBound sampled = sampled_residual(problem, candidate, 0);
  CHECK(terms.samples + terms.slits < sampled);
  CHECK(sampled <= terms.total());
}

TEST_CASE("the slits' term is needed") {
  // On a triangle with a constant jump, a kink in the density on side 0 puts t log t into Psi on
  // side 1. There the density interpolates Psi (G - I), so the residual hides between the samples.
  constexpr std::size_t kSamples = 60;
  Problem problem(2);
  for (const Expr& corner : {Expr(0), Expr(1), Expr::i()}) problem.add_vertex(corner);
  for (VertexId k = 0; k < 3; ++k) problem.add_segment(k, (k + 1) % 3, Jump::upper(1), "a side");
  const Ball kink = ldexp(Ball(1), -20);
  const BallVector larger{1 + 8 * kink, 0, -8 * kink};  // Takes the correction to zero sum.
  Candidate candidate{{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}},
                      {{{kink, 0, -kink}, larger, {}, {}}, Density(4), {{}, larger, {}, {}}},
                      -60};
  const PrecisionScope scope(300);
  const Mesh mesh(problem, candidate.panels);
  const auto grid = ChebyshevGrid::first_kind(kSamples);
  BallVector values;
  for (const Matrix& psi :
       CauchyTransform(mesh, candidate.densities, -150).minus_values(1, grid.points(), -150))
    values.push_back(psi(0, 0));
  candidate.densities[1][1] = grid.coefficients(values);

  const ResidualTerms terms =
      validate(problem, candidate, {.samples = kSamples}).panel_residuals()[1];
  const LowerBound sampled = sampled_residual(problem, candidate, 1);
  CHECK(terms.samples + terms.ellipse < sampled);
  CHECK(sampled <= terms.total());
}

TEST_CASE("the tails' term is needed") {
  // The candidate solves the problem without a second bump, which lies beyond its cut-off.
  const Candidate candidate =
      solve(testing::on_real_line(Jump::upper(exp(-z * z))), {.log2_tolerance = -60}).candidate;
  for (const int centre : {30, -5000}) {
    const Problem problem =
        testing::on_real_line(Jump::upper(exp(-z * z) + exp(-20 - pow(z - centre, 2))));
    const Certificate certificate = validate(problem, candidate);
    const PrecisionScope scope(128);
    const Ball bump = exp(Ball(-20));
    for (const ResidualTerms& terms : certificate.panel_residuals())
      CHECK(terms.total() < bump.lower());
    CHECK(bump.upper() <= certificate.residual_bound());
    CHECK(bump.upper() <= certificate.l2_error());
    const Ball moment = Ball::i() / (2 * sqrt(Ball::pi()));
    CHECK(certificate.phi1()(0, 1).contains(moment * (1 + bump)));
    CHECK(certificate.phi2()(0, 1).contains(moment * bump * centre));
  }
}

TEST_CASE("the inverse bound exceeds a known norm, also under a change of the jump") {
  // With a constant jump g on a circle, A is 1 on the inner functions and g on the outer ones.
  const Problem problem = testing::on_unit_circle(Expr(Rational(1, 8)));
  const Certificate certificate = validate(problem, solve(problem).candidate);
  CHECK(UpperBound(8) <= certificate.inverse_bound());
  const auto under = [&](double change) {
    return certificate.inverse_bound_under(std::vector(4, UpperBound(change)));
  };
  CHECK(certificate.inverse_bound() < under(0.01));
  CHECK(under(0.01).is_finite());
  CHECK_FALSE(under(0.125).is_finite());
}

TEST_CASE("a non-zero index is refused, even for a candidate with no residual") {
  // Psi = z inside and 1 outside meets the jump z exactly, but vanishes at the origin.
  const Candidate exact =
      solve(testing::on_unit_circle(Jump::upper(z - 1)), {.log2_tolerance = -60}).candidate;
  Candidate scalar = exact;
  for (Density& density : scalar.densities) density = {density[1]};
  const Problem problem = testing::on_unit_circle(z);
  CHECK(sampled_residual(problem, scalar, 0) < LowerBound(1e-15));
  CHECK_THROWS_WITH_AS(validate(problem, scalar), doctest::Contains("index"), Refusal);
}

TEST_CASE("a pole or a cut on the contour is refused, however weak") {
  const Candidate candidate{{{0, 0, 1}}, {{{}, {Ball(0.5), 0, Ball(-0.5)}, {}, {}}}, -40};
  CHECK(validate(on_unit_interval(Jump::upper(1 - z * z)), candidate).residual_bound() <
        LowerBound(1e-10));
  const Expr weak = exp(Expr(-300));
  for (const Expr& flaw :
       {1 / (z - Rational(1, 3)), sqrt(z - Rational(1, 3)), log(Expr::i() * z - 1)}) {
    CHECK_THROWS_WITH_AS(
        validate(on_unit_interval(Jump::upper(1 - z * z + weak * flaw)), candidate),
        doctest::Contains("holomorphic"), Refusal);
  }
  // A pole beside the contour shrinks the ellipse; one beyond the cut-off is found too.
  const Expr beside = Expr(Rational(1, 10'000)) / (z - Expr::i() / 20);
  const Problem near_pole = on_unit_interval(Jump::upper(1 - z * z + beside));
  CHECK(sampled_residual(near_pole, candidate, 0) <=
        validate(near_pole, candidate).residual_bound());
  const Problem far_pole = testing::on_real_line(Jump::upper(weak * exp(-z * z) / (z - 1000)));
  CHECK_THROWS_AS(validate(far_pole, {}), Refusal);
}

TEST_CASE("crossing curves and malformed candidates are refused") {
  Problem crossed = on_unit_interval(Jump::upper(1 - z * z));
  const VertexId below = crossed.add_vertex(-Expr::i());
  crossed.add_segment(below, crossed.add_vertex(Expr::i()), Jump::upper(1 + z * z), "the upright");
  CHECK_THROWS_WITH_AS(validate(crossed, {{{0, 0, 1}, {1, 0, 1}}, {Density(4), Density(4)}, -20}),
                       doctest::Contains("cross"), Refusal);
  for (const std::vector<Panel>& panels :
       std::vector<std::vector<Panel>>{{{0, 0, 2}},
                                       {{2, 0, 1}},
                                       {{0, 0.5, 0.5}},
                                       {{0, 0, 0.6}, {0, 0.5, 1}},
                                       {{0, std::nan(""), 1}}}) {
    CHECK_THROWS_AS(validate(crossed, {panels, std::vector(panels.size(), Density(4)), -20}),
                    InputError);
  }
  CHECK_THROWS_AS(validate(crossed, {{{0, 0, 1}}, {Density(3)}, -20}), InputError);
  CHECK_THROWS_AS(validate(crossed, {{{0, 0, 1}}, {Density(4, {Ball::indeterminate()})}, -20}),
                  InputError);
}

}  // namespace rhcert

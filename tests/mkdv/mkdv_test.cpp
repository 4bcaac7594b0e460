#include <fmt/format.h>

#include <sstream>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/certify.hpp"
#include "rhcert/reference/equations/mkdv/table.hpp"
#include "rhcert/reference/equations/painleve2/rh.hpp"
#include "rhcert/validators/residual/subject.hpp"
#include "rhcert/validators/scattering/reflection.hpp"
#include "support/support.hpp"

using namespace rhcert;
using namespace rhcert::testing;

namespace {

MkdvData initial(const std::string& text) { return {MkdvData::Kind::initial, text}; }

const MkdvData& gaussian() {
  static const MkdvData data = initial("-2*exp(-x^2)");
  return data;
}

MkdvPoint at(const std::string& x, const std::string& t) {
  const Expr time = parse_number(t);
  return {parse_expression(x, {{"t", time}}), time};
}

Ball u_of(const MkdvData& data, const MkdvPoint& point, long digits) {
  const MkdvSolution solution = certify_mkdv(data, point, digits);
  CHECK(!solution.u.absolute);
  return solution.u.enclosure;
}

Ball within(const Expr& value, double error) { return evaluate(value).widen(UpperBound(error)); }

std::size_t node_count(const Candidate& candidate) {
  std::size_t count = 0;
  for (const Density& density : candidate.densities) {
    count += std::ranges::max(density, {}, &BallVector::size).size();
  }
  return count;
}

void check_initial_value(const std::string& text, const std::string& x, long digits) {
  CAPTURE(text);
  CAPTURE(x);
  const PrecisionScope scope(200);
  const Ball exact = evaluate(parse_expression(text, {{"x", parse_number(x)}}));
  CHECK(agrees(u_of(initial(text), at(x, "0"), digits), exact, digits));
}

}  // namespace

TEST_CASE("values match a Fourier solver of the PDE") {
  const PrecisionScope scope(128);
  for (const auto& [x, t, u] : {std::tuple{"-3", "1", "-0.768514259918"},
                                {"2", "1", "-0.124840855870"},
                                {"-20", "0.25", "0.050091826777"}}) {
    CHECK(agrees(u_of(gaussian(), at(x, t), 15), within(parse_number(u), 1e-9), 15));
  }
  CHECK(agrees(u_of(initial("0.5*sech(x)"), at("2", "1"), 9),
               within(parse_number("0.123754609029"), 1e-9), 9));
}

TEST_CASE("the closed form of rho gives the solution that its sech data give") {
  const PrecisionScope scope(128);
  const MkdvData data(
      MkdvData::Kind::reflection,
      "sinh(pi/2)*sech(pi*z)*gamma(1/2-i*z+i/2)*gamma(1/2-i*z-i/2)/gamma(1/2-i*z)^2");
  CHECK(agrees(u_of(data, at("-1", "1"), 9), within(parse_number("0.361593101289"), 1e-9), 9));
}

TEST_CASE("tiny data follow the Airy equation, on every contour") {
  const PrecisionScope scope(300);
  const MkdvData data = initial("1e-40*exp(-(x-1)^2)");
  for (const auto& [x, t, contour] : {std::tuple{"0", "2", MkdvContour::painleve},
                                      {"1", "1e30", MkdvContour::painleve},
                                      {"-t", "1000", MkdvContour::lens},
                                      {"-60", "1", MkdvContour::lens},
                                      {"80", "1", MkdvContour::saddle},
                                      {"t", "1e6", MkdvContour::saddle},
                                      {"-20", "-1", MkdvContour::saddle},
                                      {"3/2", "1e-9", MkdvContour::line}}) {
    const MkdvPoint point = at(x, t);
    CAPTURE(to_string(point.x));
    const int sign = point.t.rational()->sign();
    const Ball exact = evaluate_accurately(parse_expression(
        "1e-40*sqrt(pi)/(3*t)^(1/3)*exp(x/(12*t)+1/(864*t^2))*Ai((x+1/(48*t))/(3*t)^(1/3))",
        {{"x", sign * (point.x - 1)}, {"t", sign * point.t}}));
    const MkdvSolution solution = certify_mkdv(data, point, 8);
    CHECK(solution.plan.contour == contour);
    CHECK(agrees(solution.u.enclosure, exact, 8));
  }
}

TEST_CASE("the contours agree with one another") {
  const PrecisionScope scope(128);
  const MkdvData data = initial("(1+x)*exp(-x^2)/2");
  const MkdvPoint point = at("-4", "1/3");
  const Ball expected = u_of(data, point, 10);
  for (const auto& [contour, height] :
       {std::pair{MkdvContour::lens, 1.0}, {MkdvContour::lens, 0.5}, {MkdvContour::saddle, 0.5}}) {
    for (const bool is_halved : {false, true}) {
      const MkdvPlan plan{
          .contour = contour, .height = height, .grading = 0.25, .halved = is_halved};
      const Goal goal{.digits = 6, .values = [&](const Certificate& certificate) {
                        return BallVector{mkdv_value(data, plan, certificate.phi1())};
                      }};
      const Problem problem = mkdv_problem(data, point, plan);
      CHECK(problem.is_mirrored() == is_halved);
      CHECK(problem.conjugates().empty() != is_halved);
      CHECK(agrees(certify(problem, goal).values[0].enclosure, expected, 6));
    }
  }
}

TEST_CASE("conjugate curves are used for any real point, and only for data that are proven real") {
  const auto is_used = [](const MkdvData& data, const MkdvPoint& point) {
    const Certificate certificate = certify_mkdv(data, point, 6).certificate;
    const Subject& subject = certificate.parts().subject;
    return subject.conjugate_source(subject.distinct_panels() - 1).has_value();
  };
  const MkdvData data = initial("(1+x)*exp(-x^2)/2");
  for (const MkdvPoint& point : {at("-sqrt(7)", "2^(1/3)"), at("-40*pi", "1"), at("-9", "-1")})
    CHECK(is_used(data, point));
  CHECK_FALSE(is_used({MkdvData::Kind::reflection, "exp(-z^2)/2"}, at("-3", "1")));
}

TEST_CASE("a contour that is not proven equivalent is refused") {
  const MkdvPoint point = at("-4", "1");
  const MkdvData sech = initial("sech(x)");
  CHECK_NOTHROW(mkdv_problem(sech, point, {.contour = MkdvContour::saddle, .height = 0.4}));
  // The line would pass above the pole of rho at i/2.
  CHECK_THROWS_AS(mkdv_problem(sech, point, {.contour = MkdvContour::saddle, .height = 0.6}),
                  Refusal);
  CHECK_THROWS_AS(
      mkdv_problem(sech, point, {.contour = MkdvContour::painleve, .unit = 2, .height = 0.4}),
      Refusal);
  CHECK_THROWS_AS(
      mkdv_problem(sech, at("1", "-1"), {.contour = MkdvContour::saddle, .height = 0.1}), Refusal);
  CHECK_THROWS_AS(mkdv_problem(sech, at("i", "1"), {}), Refusal);
  CHECK_THROWS_AS(mkdv_problem(sech, point, {.unit = -1}), Refusal);
  CHECK_THROWS_AS(mkdv_problem(sech, point, {.height = -1}), Refusal);

  // This rho is entire, but 1 - rho(z) rho(-z) vanishes at z = 0.3246i.
  const MkdvData formula(MkdvData::Kind::reflection, "0.9*exp(-z^2)");
  CHECK_NOTHROW(mkdv_problem(formula, point, {.contour = MkdvContour::painleve, .height = 0.5}));
  CHECK_NOTHROW(mkdv_problem(formula, point, {.contour = MkdvContour::lens, .height = 0.125}));
  CHECK_THROWS_AS(mkdv_problem(formula, point, {.contour = MkdvContour::lens, .height = 0.5}),
                  Refusal);
  CHECK_THROWS_AS(mkdv_problem(formula, point, {.mirrored = true}), Refusal);
}

TEST_CASE("at t = 0 the inverse transform returns the data") {
  check_initial_value("(1+x)*exp(-x^2)/2", "-1/2", 10);
  check_initial_value("exp(-x^2)/2", "3", 8);
}

TEST_CASE("for short times of either sign, u follows the PDE") {
  const PrecisionScope scope(128);
  const MkdvData data = initial("(1+x)*exp(-x^2)/2");
  const Expr slope = derivative(data.formula(), "x");
  const Expr rate = 6 * pow(data.formula(), 2) * slope - derivative(derivative(slope, "x"), "x");
  for (const char* t : {"1e-7", "-1e-7"}) {
    const MkdvPoint point = at("1/4", t);
    const Expr first_order = substitute(data.formula() + point.t * rate, {{"x", point.x}});
    CHECK(agrees(u_of(data, point, 10), within(first_order, 1e-11), 10));
  }
}

TEST_CASE("(3t)^(1/3) u approaches the Painleve II solution with k = rho(0)") {
  const PrecisionScope scope(128);
  const Expr k = parse_number("tanh(-2*sqrt(pi))");
  const Stokes stokes(-Expr::i() * k, 0, Expr::i() * k);
  const Ball limit = certify_painleve_rh(stokes, -1, 10).solution.values[0].enclosure;
  std::vector<double> gaps;
  std::vector<std::size_t> nodes;
  for (const char* t : {"1e3", "1e6", "1e9"}) {
    const MkdvPoint point = at("-(3*t)^(1/3)", t);
    const MkdvSolution solution = certify_mkdv(gaussian(), point, 10);
    gaps.push_back((solution.u.enclosure * evaluate(-point.x) - limit).upper().estimate());
    nodes.push_back(node_count(solution.certificate.candidate()));
  }
  // The gap is of order t^(-1/3), and the work does not grow.
  CHECK(gaps[1] < gaps[0] / 8);
  CHECK(gaps[2] < gaps[1] / 8);
  CHECK(gaps[2] < 1e-3);
  CHECK(nodes[2] <= nodes[0] + nodes[0] / 8);
}

TEST_CASE("a value far below its jumps gets absolute digits, and says so") {
  const MkdvSolution solution = certify_mkdv(initial("sech(x)/2"), at("5000", "1"), 12);
  CHECK(solution.u.absolute);
  CHECK(solution.u.enclosure.upper() < UpperBound(1e-12));
}

TEST_SUITE("slow") {
  TEST_CASE("every row of the reference table is matched by a 15-digit value") {
    const PrecisionScope scope(128);
    std::istringstream table(read_file(source_path("tests/data/mkdv.csv")));
    std::map<std::string, MkdvData> models;
    int rows = 0;
    std::string line;
    for (std::getline(table, line); std::getline(table, line); ++rows) {
      CAPTURE(line);
      std::istringstream fields(line);
      std::array<std::string, 4> row;
      for (std::string& field : row) std::getline(fields, field, ',');
      const MkdvData& data =
          models.try_emplace(row[0], MkdvData::Kind::initial, row[0]).first->second;
      CHECK(agrees(u_of(data, at(row[1], row[2]), 15), within(parse_number(row[3]), 1e-9), 15));
    }
    CHECK(rows == 16);
  }

  TEST_CASE("at t = 0 the enclosure holds the data to 20 digits") {
    check_initial_value("-2*exp(-x^2)", "0.3", 20);
    check_initial_value("0.5*sech(x)", "-1", 20);
    check_initial_value("(1+x)*exp(-x^2)/2 - sech(2*x-1)^2/3", "-0.7", 20);
  }

  TEST_CASE("both of the paper's paths are certified to 15 digits, with bounded work") {
    for (const char* path : {"-(3*t)^(1/3)", "-27*t^(1/3)"}) {
      std::vector<std::size_t> nodes;
      for (int power = 0; power <= 9; ++power) {
        const auto solution = certify_mkdv(gaussian(), at(path, fmt::format("1e{}", power)), 15);
        CHECK(solution.plan.contour == MkdvContour::painleve);
        CHECK(!solution.u.absolute);
        nodes.push_back(node_count(solution.certificate.candidate()));
      }
      CHECK(nodes[9] <= nodes[3] + nodes[3] / 8);
    }
  }

  TEST_CASE("x = -t is certified to 12 digits, within the amplitude of the asymptotics") {
    const PrecisionScope scope(128);
    const Ball rho = gaussian().reflection()->value({}, 1 / sqrt(Ball(12)));
    const Ball nu = -log(1 - rho * conj(rho)) / (2 * Ball::pi());
    for (const char* t : {"10", "1e3", "1e5"}) {
      const MkdvPoint point = at("-t", t);
      const Ball amplitude = sqrt(nu * sqrt(Ball(12)) / (3 * evaluate(point.t)));
      CHECK(u_of(gaussian(), point, 12).upper() < UpperBound(1.25) * amplitude.upper());
    }
  }
}

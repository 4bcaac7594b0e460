#include "rhcert/problem/contour/contour.hpp"

#include <algorithm>
#include <random>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/chart.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "support/support.hpp"

using namespace rhcert;

namespace {

Expr number(const char* text) { return parse_number(text); }

Problem split(const std::vector<Shape>& shapes) {
  Contour contour;
  for (const Shape& shape : shapes) contour.add(shape, [](auto z) { return exp(z); });
  return contour.problem();
}

/// How many curves end at the point.
long degree(const Problem& problem, const Expr& point) {
  long count = 0;
  for (VertexId id = 0; id < problem.vertices().size(); ++id) {
    if (test_zero(problem.vertices()[id] - point) == ZeroTest::nonzero) continue;
    CHECK(count == 0);
    for (const Curve& curve : problem.curves()) count += curve.from == id || curve.to == id ? 1 : 0;
  }
  return count;
}

}  // namespace

TEST_CASE("pieces are split where they cross or end on one another") {
  const Expr i = Expr::i();
  CHECK(degree(split({Segment{-1, 1}, Segment{-i, i}}), 0) == 4);
  CHECK(degree(split({Segment{-1, 1}, Ray{Rational(1, 3), 1}}), Rational(1, 3)) == 3);
  CHECK(degree(split({Line{i, 0}, Line{0, Expr::pi() / 6}}), number("sqrt(3)+i")) == 4);
  CHECK(degree(split({Circle{0, 1}, Circle{1, 1}}), number("exp(-i*pi/3)")) == 4);
  CHECK(degree(split({Circle{0, 2}, Ray{0, 1}}), number("2*exp(i)")) == 4);
  CHECK(degree(split({Circle{0, 1}, Line{i, 0}}), i) == 4);
  CHECK(degree(split({Arc{-1, i, 1}, Segment{-2 * i, 2 * i}}), i) == 4);
  CHECK(degree(split({Arc{-1, i, 1}, Segment{-2 * i, 2 * i}}), -i) == 0);
  CHECK(split({Segment{0, 1}, Segment{2 - i, 2 + i}}).curves().size() == 2);
  CHECK(split({Circle{0, 1}, Circle{0, 2}, Circle{9, 1}}).curves().size() == 12);
}

TEST_CASE("one point written in two ways is one vertex, and close points are two") {
  CHECK(degree(split({Segment{0, number("exp(i*pi/4)")}, Ray{number("(1+i)/sqrt(2)"), 0}}),
               number("sqrt(i)")) == 2);
  CHECK(split({Segment{0, number("sqrt(2)")}, Segment{number("sqrt(2)+1e-900"), 3}})
            .vertices()
            .size() == 4);
  CHECK(degree(split({Line{1, 0}, Line{Expr::i(), Expr::pi() / 2}, Line{number("exp(i)"), 1}}),
               0) == 6);
}

TEST_CASE("curves keep the orientation of their piece") {
  const Problem inward = split({Ray{0, 0, true}, Segment{1 - Expr::i(), 1 + Expr::i()}});
  CHECK(evaluate(inward.vertices()[inward.curves()[0].from]).contains(1));
  CHECK(inward.curves()[1].inward);
  const Problem line = split({Line{0, Expr::pi() / 2}});
  CHECK((line.curves()[0].inward && evaluate(line.curves()[0].shape).contains(-Ball::i())));
  CHECK(sign_of(split({Arc{-1, Expr::i(), 1}}).curves()[1].shape) < 0);
  CHECK(sign_of(split({Circle{0, 1}}).curves()[3].shape) > 0);
}

TEST_CASE("overlaps and degenerate shapes are refused") {
  const Expr i = Expr::i();
  const std::vector<std::vector<Shape>> overlapping{
      {Segment{0, 2}, Segment{1, 3}},  {Segment{0, 1}, Segment{1, 0}},
      {Ray{0, 0}, Ray{5, 0}},          {Line{0, 1}, Line{0, 1}},
      {Circle{0, 1}, Arc{1, i, -1}},   {Arc{1, i, -1}, Arc{-1, i, 1}},
      {Segment{-9, 9}, Segment{1, 2}}, {Ray{0, 0}, Ray{1, Expr::pi()}}};
  for (const auto& shapes : overlapping)
    CHECK_THROWS_WITH_AS(split(shapes), doctest::Contains("overlaps"), InputError);
  CHECK(split({Arc{1, i, -1}, Arc{-1, -i, 1}}).curves().size() == 4);
  CHECK(split({Ray{0, 0}, Ray{0, Expr::pi()}}).curves().size() == 2);
  for (const Shape& shape :
       std::vector<Shape>{Segment{1, 1}, Arc{0, 1, 2}, Circle{0, -1}, Circle{0, i}, Ray{0, i}}) {
    CHECK_THROWS_AS(split({shape}), InputError);
  }
}

TEST_CASE("groups place their shapes, and may not meet") {
  Contour contour;
  contour.add(Segment{-1, 1}, Jump(Expr(2)), "", {0, {Expr::i(), 5}});
  contour.add(Circle{0, 1}, Jump(Expr(2)), "", {1});
  CHECK(degree(contour.problem(), 5 + Expr::i()) == 1);
  CHECK(is_staged(contour.problem()));
  contour.add(Segment{0, 9}, Jump(Expr(2)), "", {1});
  CHECK_THROWS_WITH_AS(contour.problem(), doctest::Contains("same group"), InputError);
}

TEST_CASE("after splitting, random shapes are whole, and no vertex lies inside a curve") {
  std::mt19937 random(4);
  const auto point = [&] {
    return Expr(Rational(static_cast<long>(random() % 7) - 3) +
                Rational::i() * Rational(static_cast<long>(random() % 7) - 3));
  };
  const PrecisionScope scope(200);
  int contours = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const std::vector<Shape> shapes{
        Segment{point(), point()}, Arc{point(), point(), point()},
        Circle{point(), 1 + random() % 3},
        Ray{point(), Expr::pi() * Rational(static_cast<long>(random() % 8), 4)}};
    std::optional<Problem> problem;
    try {
      problem = split(shapes);
    } catch (const InputError&) {
      continue;
    }
    ++contours;
    for (const Curve& curve : problem->curves()) {
      if (!curve.is_ray()) CHECK(evaluate(curve.shape).upper() < LowerBound(0.41422));
      for (VertexId id = 0; id < problem->vertices().size(); ++id) {
        if (id == curve.from || id == curve.to) continue;
        CHECK(LowerBound(1e-9) <
              CurveShape(*problem, curve).distance(evaluate(problem->vertices()[id])));
      }
    }
    for (const Shape& shape : shapes) {
      const Track track = Track::of(shape, {});
      const Ball inside =
          evaluate(track.point(Rational(37, 101) * (track.end ? track.end_position : 6)));
      CHECK(std::ranges::count_if(problem->curves(), [&](const Curve& curve) {
              return CurveShape(*problem, curve).distance(inside).is_zero();
            }) == 1);
    }
  }
  CHECK(contours > 25);
}

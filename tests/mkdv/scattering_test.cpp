#include "rhcert/validators/scattering/scattering.hpp"
#include "closed_forms.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/equations/mkdv/scatter.hpp"
#include "support/support.hpp"

using namespace rhcert;
using namespace rhcert::testing;
using Part = Reflection::Part;

namespace {

MkdvData potential(const std::string& text) { return {MkdvData::Kind::initial, text}; }

const MkdvData& half_sech() {
  static const MkdvData data = potential("sech(x)/2");
  return data;
}
const SechData kHalfSech{Ball(0.5)};

Ball rho_at(const MkdvData& data, const std::string& z, long digits) {
  return certify_scattering(data, parse_number(z), digits).back().enclosure;
}

}  // namespace

TEST_CASE("rho(0) is tanh of the integral of the data") {
  const PrecisionScope scope(300);
  for (const auto& [text, integral] :
       {std::pair{"-2*exp(-x^2)", "-2*sqrt(pi)"},
        {"0.5*sech(x)", "pi/2"},
        {"(1+x+x^2)*exp(-(x-1)^2)/4 - sech(3*x+2)^2", "7/8*sqrt(pi) - 2/3"},
        {"(tanh(x+1)-tanh(x-1))/4", "1"},
        {"cos(3*x)*exp(-x^2)", "sqrt(pi)*exp(-9/4)"},
        {"exp(-(200*(x-50))^2)", "sqrt(pi)/200"},
        {"1e-400*exp(-x^4)", "1e-400*2*gamma(5/4)"}}) {
    const std::string formula = text;
    CAPTURE(formula);
    CHECK(agrees(rho_at(potential(formula), "0", 30), evaluate(tanh(parse_number(integral))), 30));
  }
}

TEST_CASE("rho of a Gaussian matches an independent integration") {
  const PrecisionScope scope(128);
  const MkdvData data = potential("-2*exp(-x^2)");
  CHECK(agrees(rho_at(data, "1/2", 20),
               reference_value("-0.62515370835798", "0.77734103583262", 13), 20));
  CHECK(agrees(rho_at(data, "1+i/4", 20), reference_value("0.1299442490204", "1.3290901131960", 12),
               20));
}

TEST_CASE("a, b and rho of sech data enclose their closed forms") {
  const PrecisionScope scope(200);
  const MkdvData shifted = potential("-3*sech(2*(x-7/3))");
  const SechData shifted_form{Ball(-1.5), 2, Ball(7) / 3};
  for (const auto& [data, form] :
       {std::pair{&half_sech(), &kHalfSech}, {&shifted, &shifted_form}}) {
    for (const std::string text : {"0", "1/3", "-5", "1+i/5", "-1/2-i/4"}) {
      CAPTURE(text);
      const Ball z = evaluate(parse_number(text));
      const auto values = certify_scattering(*data, parse_number(text), 25);
      CHECK(agrees(values[0].enclosure, form->a(z), 25));
      CHECK(agrees(values[1].enclosure, form->b(z), 25));
      CHECK(agrees(values[2].enclosure, form->b(z) / form->a(z), 25));
    }
  }
}

TEST_CASE("the strip ends where b has its pole") {
  CHECK(scattering_strip(half_sech()) == Rational(1, 2));
  CHECK_THROWS_AS(rho_at(half_sech(), "i/2", 10), Refusal);
  CHECK_THROWS_AS(rho_at(half_sech(), "3-i", 10), Refusal);
  const Scattering& model = *half_sech().scattering();
  CHECK(!model.is_regular(Part::outer, 0.5));
  CHECK(model.is_regular(Part::outer, 0.4));
  CHECK(!model.value({}, Ball(0.0, 0.45).widen(UpperBound(0.1))).is_finite());
}

TEST_CASE("a box around a zero of a gives no value of rho") {
  // Newton's method finds the zero, from the differences of a itself.
  const PrecisionScope scope(128);
  const MkdvData data = potential("-2*exp(-x^2)");
  const Scattering& model = *data.scattering();
  const auto a = [&](const Ball& z) { return model.coefficients(z, 48)[0].midpoint(); };
  Ball zero(2.0, -0.5);
  for (int k = 0; k < 8; ++k) {
    const Ball step(1e-6);
    zero = (zero - a(zero) * step / (a(zero + step) - a(zero))).midpoint();
  }
  REQUIRE(a(zero).upper() < UpperBound(1e-8));
  for (const double radius : {1e-5, 0.01, 0.3, 2.0}) {
    CHECK(!model.potential().bound_rho(Ball(zero).widen(UpperBound(radius))).is_finite());
    CHECK(!model.value({}, Ball(zero).widen(UpperBound(radius))).is_finite());
    CHECK(model.value({.part = Part::inner}, Ball(zero).widen(UpperBound(radius))).is_finite());
  }
}

TEST_CASE("odd data have b(0) = 0, to absolute digits") {
  const auto values = certify_scattering(potential("x*exp(-x^2)"), 0, 15);
  CHECK(!values[0].absolute);
  CHECK(values[1].absolute);
  CHECK(values[1].enclosure.contains_zero());
}

TEST_CASE("the bounds that need no solving hold") {
  const PrecisionScope scope(128);
  Dice dice;
  for (const double amplitude : {0.03125, 0.5, 2.0}) {
    const Potential potential(Expr(amplitude) * sech(Expr::variable("x")));
    const SechData form{Ball(amplitude)};
    for (int trial = 0; trial < 60; ++trial) {
      const Ball z(dice(-1, 1) * (trial % 2 == 0 ? 1 : 30), dice(-0.46, 0.46));
      CHECK(form.a(z).upper() <= potential.bound_a(z));
      CHECK(form.b(z).upper() <= potential.bound_b(z));
      CHECK((form.b(z) / form.a(z)).upper() <= potential.bound_rho(z));
      const int side = trial % 3 == 0 ? 1 : -1;
      const Ball s(dice(0, 40));
      const auto [scale, rate] = potential.decay_rho(z, side);
      const Ball far = z + side * s;
      CHECK((form.b(far) / form.a(far) * exp(Ball(rate) * s)).upper() <= scale);
    }
    CHECK(potential.bound_rho(Ball(40)) < UpperBound(1e-30));
  }
}

TEST_CASE("a coarse transfer model still encloses: its remainders carry the error") {
  const PrecisionScope scope(128);
  // For sech data the cut-off tails dominate.
  for (const Bits accuracy : {1, 6, 12, 24}) {
    const TransferModel model(half_sech().scattering()->potential(), 2, 0.375, accuracy);
    for (const Ball& z : {Ball(0), Ball(1.5, 0.25), Ball(0.0, 0.375), Ball(-0.25, -0.375)}) {
      const Matrix expected(2, {kHalfSech.a(z), kHalfSech.b(-z), kHalfSech.b(z), kHalfSech.a(-z)});
      CHECK(model(z).is_finite());
      CHECK(model(z).overlaps(expected));
    }
    CHECK(!model(Ball(2.1)).is_finite());
    CHECK(!model(Ball(0.0, 0.4)).is_finite());
  }
  // These data fall so steeply that the Taylor steps do.
  const MkdvData steep = potential("exp(-x^8)");
  const Ball integral = evaluate(parse_number("2*gamma(9/8)"));
  for (Bits accuracy = 2; accuracy < 40; accuracy += 5) {
    const TransferModel model(steep.scattering()->potential(), 1, 0, accuracy);
    CHECK(model(0)(1, 0).overlaps(Ball::from(acb_sinh, integral)));
  }
}

TEST_CASE("the term of the cut-off tails is needed") {
  // One tail is long. At z = 0 it changes b = sinh(mass) by as much as its bound allows.
  const PrecisionScope scope(128);
  const Ball mass = Ball::pi() / (9 * sin(Ball::pi() / 9)) / 64;
  for (const char* text : {"1/(exp(-x) + exp(8*x))/64", "1/(exp(x) + exp(-8*x))/64"}) {
    const MkdvData data = potential(text);
    for (Bits accuracy = 0; accuracy < 16; ++accuracy) {
      const TransferModel model(data.scattering()->potential(), 1.0 / 64, 0, accuracy);
      CHECK(model(0)(1, 0).overlaps(Ball::from(acb_sinh, mass)));
    }
  }
  // A huge modulus makes the steps tiny, and with no accuracy one of them is all that is taken.
  const MkdvData bell = potential("exp(-x^2)");
  const TransferModel stub(bell.scattering()->potential(), 0x1.04p30, 0, -36);
  CHECK(stub(0).is_finite());
  CHECK(stub(0)(1, 0).contains(Ball::from(acb_sinh, sqrt(Ball::pi()))));
}

TEST_CASE("the remainder of the Taylor steps is needed") {
  // Where the modulus of z sets the order of a step, the Cauchy estimate is nearly attained.
  const PrecisionScope scope(128);
  const MkdvData steep = potential("exp(-x^8)/64");
  const TransferModel fine(steep.scattering()->potential(), 16, 0, 60);
  for (Bits accuracy = 0; accuracy < 24; ++accuracy) {
    const TransferModel model(steep.scattering()->potential(), 16, 0, accuracy);
    const BallVector points{0, 5, 11, 16};
    const std::vector<Matrix> together = model.at(points);
    for (std::size_t k = 0; k < points.size(); ++k) {
      CHECK(model(points[k]).overlaps(fine(points[k])));
      CHECK(together[k].overlaps(fine(points[k])));
    }
    // Both carry the same remainders, and at 0 no product turns their boxes.
    CHECK(model(0)(1, 0).radius() < UpperBound(1.25) * together[0](1, 0).radius());
  }
}

TEST_CASE("a patch with few samples still encloses: its remainder carries the error") {
  const PrecisionScope scope(128);
  const Potential& potential = half_sech().scattering()->potential();
  const TransferModel model(potential, 2, 0.25, 60);
  const auto check = [](const Patch& patch, const Ball& z) {
    const auto [a, b] = patch.values({Entry::a, Entry::b}, z);
    CHECK(agrees(a, kHalfSech.a(z), 2));
    CHECK(agrees(b, kHalfSech.b(z), 2));
    const auto [a_tilde, b_tilde] = patch.values({Entry::a_tilde, Entry::b_tilde}, z);
    CHECK(agrees(a_tilde, kHalfSech.a(-z), 2));
    CHECK(agrees(b_tilde, kHalfSech.b(-z), 2));
    const Ball box = Ball(z).widen(UpperBound(0.02));
    CHECK(patch.values({Entry::a, Entry::b}, box)[1].contains(kHalfSech.b(z + Ball(0.02, 0.02))));
    const Ball step = ldexp(Ball(1), -40);
    const Ball slope = ((kHalfSech.a(z + step) - kHalfSech.a(z - step)) / (2 * step));
    CHECK(patch.taylor(Entry::a, z, 3).coefficient(1).overlaps(slope));
  };
  for (const std::size_t count : {15, 16}) {
    for (const double height : {0.0, 0.0625}) {
      const Patch patch(potential, model, {0.25, height}, 0.125, 0.375, count);
      const Ball z(0.3, height + 0.07);
      check(patch, z);
      check(patch.negated(), -z);
      check(patch.reflected(), -conj(z));
      CHECK(!patch.values({Entry::a, Entry::b}, Ball(0.4, height))[0].is_finite());
    }
  }
}

TEST_CASE("the model encloses rho and its lens factor, at points and on boxes") {
  const PrecisionScope scope(128);
  const Scattering& model = *half_sech().scattering();
  Dice dice;
  for (int trial = 0; trial < 80; ++trial) {
    const bool inner = trial % 2 == 1;
    const Reflection::Request request{inner ? Part::inner : Part::outer, false, 48};
    const auto exact = [&](const Ball& z) {
      return inner ? kHalfSech.b(z) * kHalfSech.a(-z) : kHalfSech.b(z) / kHalfSech.a(z);
    };
    const Ball z(dice(-1.2, 1.2), dice(-0.2, 0.2));
    CHECK(agrees(model.value(request, z), exact(z), 10));
    CHECK(agrees(model.taylor(request, z, 2).coefficient(0), exact(z), 10));
    const double width = std::exp2(dice(-12, -2));
    const double height = trial % 4 < 2 ? 0 : width / 8;
    const Ball range = model.value(request, z + strip_box(-width, width, height));
    CHECK(range.is_finite());
    for (const int sign : {1, -1}) CHECK(range.overlaps(exact(z + sign * Ball(width, height))));
  }
}

TEST_CASE("below the axis, where the lemmas give no bound, a box still bounds rho") {
  const PrecisionScope scope(128);
  const MkdvData data = potential("(2+x)*exp(-x^2)");
  const Scattering& model = *data.scattering();
  Dice dice;
  for (int trial = 0; trial < 40; ++trial) {
    const Reflection::Request request{Part::outer, trial % 2 == 1, 40};
    const Ball z(dice(-1.5, 1.5), dice(-0.3, -0.1));
    const double width = std::exp2(dice(-8, -4));
    const Ball box = Ball(z).widen(UpperBound(width));
    REQUIRE_FALSE(model.bound(Part::outer, box).is_finite());
    const UpperBound found = model.value(request, box).real().upper();
    const Ball corner = model.value(request, z - Ball(width, width));
    CHECK(corner.lower() <= found);
    CHECK(found < UpperBound(30));
  }
}

TEST_CASE("the mirrored model is that of the mirrored data") {
  const PrecisionScope scope(128);
  const MkdvData data = potential("(1+x)*exp(-x^2)");
  const MkdvData mirror = potential("(1-x)*exp(-x^2)");
  REQUIRE(data.reflection()->centre() == -mirror.reflection()->centre());
  for (const Part part : {Part::outer, Part::inner}) {
    const Ball z(0.7, 0.2);
    CHECK(agrees(data.reflection()->value({part, true, 64}, z),
                 mirror.reflection()->value({part, false, 64}, z), 14));
  }
}

TEST_CASE("values do not depend on the order of requests, or on threads") {
  const PrecisionScope scope(128);
  const MkdvData serial = potential("x*exp(-x^2)");
  const MkdvData threaded = potential("x*exp(-x^2)");
  const auto point = [](std::size_t k) { return Ball(0.25 * static_cast<double>(k) - 4, 0.125); };
  BallVector values(32);
  parallel_for(values.size(),
               [&](std::size_t k) { values[k] = threaded.reflection()->value({}, point(k)); });
  for (std::size_t k = values.size(); k-- > 0;) {
    CHECK(acb_equal(serial.reflection()->value({}, point(k)).raw(), values[k].raw()) != 0);
  }
}

TEST_CASE("the model at many points in fixed point agrees with plain balls, and the closed form") {
  const PrecisionScope scope(200);
  for (const Bits accuracy : {10, 70}) {
    const TransferModel model(half_sech().scattering()->potential(), 4, 0.375, accuracy);
    BallVector points;
    for (int k = 0; k < 11; ++k) points.emplace_back(0.625 * k - 3, 0.0625 * k - 0.3125);
    const std::vector<Matrix> values = model.at(points);
    for (std::size_t k = 0; k < points.size(); ++k) {
      CHECK(values[k].overlaps(model(points[k])));
      CHECK(values[k](0, 0).contains(kHalfSech.a(points[k])));
      CHECK(values[k](1, 0).contains(kHalfSech.b(points[k])));
      CHECK(values[k](1, 0).radius().log2() < 8 - accuracy);
    }
    CHECK_FALSE(model.at(BallVector{1, 5}).front().is_finite());
  }
}

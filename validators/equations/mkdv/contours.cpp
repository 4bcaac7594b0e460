#include "rhcert/validators/equations/mkdv/contours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/validators/scattering/reflection.hpp"

namespace rhcert {

namespace {

using Part = Reflection::Part;

constexpr Bits kMaxAccuracy = 1000;
constexpr std::array<std::string_view, 4> kNames{"line", "painleve", "lens", "saddle"};
/// Each piece of the lens's segment ends this many times further from the stationary point.
constexpr double kGradingRatio = 4;
/// A segment is cut at 0 if it is this many times longer than the reflection coefficient is wide.
constexpr double kLong = 4;

/// A part of rho, in a jump where exp(theta) of the same argument multiplies it. Where a cheap
/// bound shows that product to be negligible, the bound serves as the value.
class JumpCoefficient final : public AnalyticFunction,
                              public std::enable_shared_from_this<JumpCoefficient> {
 public:
  JumpCoefficient(std::shared_ptr<const Reflection> reflection, Reflection::Request request,
                  Polynomial theta, long log2_negligible)
      : reflection_(std::move(reflection)),
        request_(request),
        theta_(std::move(theta)),
        linear_(theta_.coefficient(1).estimate()),
        cubic_(theta_.coefficient(3).estimate()),
        negligible_(UpperBound::power_of_two(log2_negligible)) {}

  std::string name() const override { return request_.part == Part::outer ? "rho" : "rho_inner"; }

  Ball value(const Ball& z) const override {
    const UpperBound crude = reflection_->bound(request_.part, z);
    const std::complex<double> middle = z.estimate();
    const std::complex<double> guess = middle * (linear_ + cubic_ * middle * middle);
    // The guess only saves the work of a test that would fail.
    const double log2_least = crude.log2() + std::numbers::log2e * guess.real();
    if (!(log2_least > negligible_.log2() + 1) &&
        crude * exp(theta_(z).real()).upper() < negligible_) {
      return Ball().widen(crude);
    }
    return reflection_->value(request_, z);
  }

  Polynomial taylor(const Ball& centre, std::size_t length) const override {
    return reflection_->taylor(request_, centre, length);
  }

  std::optional<Decay> decay(const Ball& start, const Ball& direction) const override {
    if (!direction.is_real() || direction.contains_zero()) return std::nullopt;
    auto result = reflection_->decay(request_.part, start, proven_less(0, direction) ? 1 : -1);
    if (result) result->rate = result->rate * direction.lower();
    return result;
  }

  // Proof: scattering.md, section 2.
  Expr conjugate_at(const Expr& conjugate_argument) const override {
    return reflection_->has_real_data() ? call(shared_from_this(), -conjugate_argument)
                                        : AnalyticFunction::conjugate_at(conjugate_argument);
  }

 private:
  std::shared_ptr<const Reflection> reflection_;
  Reflection::Request request_;
  Polynomial theta_;
  /// Estimates of its two coefficients.
  std::complex<double> linear_;
  std::complex<double> cubic_;
  UpperBound negligible_;
};

/// The jumps on curves that run from left to right. Each pair is for the upper half-plane, and then
/// for the lower one.
struct Jumps {
  Jump whole;
  Jump diagonal;
  std::array<Jump, 2> outer;
  std::array<Jump, 2> inner;
};

/// `x` may be a variable. What is negligible is judged at the constant `near`.
/// Proof: scattering.md, section 4.
Jumps make_jumps(const MkdvData& data, const Expr& x, const Expr& near, const Expr& t,
                 const MkdvPlan& plan) {
  const Expr z = plan.unit * spectral_variable();
  const Expr theta = Expr::i() * (2 * x * z + 8 * t * pow(z, 3));
  const Polynomial theta_in_z({0, evaluate(2 * Expr::i() * near), 0, evaluate(8 * Expr::i() * t)});
  const auto at_both_signs = [&](Part part) {
    const auto function = std::make_shared<const JumpCoefficient>(
        data.reflection(), Reflection::Request{part, plan.mirrored, plan.accuracy, plan.extent},
        theta_in_z, plan.log2_negligible);
    return std::pair{call(function, z), call(function, -z)};
  };
  const auto [rho, rho_tilde] = at_both_signs(Part::outer);
  const auto [inner, inner_tilde] = at_both_signs(Part::inner);
  const Expr up = exp(theta);
  const Expr down = exp(-theta);
  const Expr d = 1 - rho * rho_tilde;
  return {{{d, -rho_tilde * down}, {rho * up, 1}},
          {{d, 0}, {0, 1 + inner * rho_tilde}},
          {Jump::lower(rho * up), Jump::upper(-rho_tilde * down)},
          {Jump::upper(-inner_tilde * down), Jump::lower(inner * up)}};
}

/// For a curve that runs to the right (heading 1) or to the left (heading -1). det G = 1.
Jump heading_to(int heading, const Jump& jump) {
  if (heading > 0) return jump;
  return {{jump(1, 1), -jump(0, 1)}, {-jump(1, 0), jump(0, 0)}};
}

/// Every curve starts at the end where its jump matters most. A side is 1 for the right and -1 for
/// the left; a half is 0 for the upper half-plane and 1 for the lower one.
class ContourBuilder {
 public:
  ContourBuilder(Jumps jumps, const MkdvPlan& plan, bool is_long)
      : jumps_(std::move(jumps)),
        height_(plan.height),
        grading_(plan.grading),
        is_long_(is_long),
        sides_(plan.halved ? std::vector{1} : std::vector{1, -1}) {
    problem_.set_guard_bits(plan.guard_bits);
  }

  Problem build(MkdvContour contour) {
    if (contour == MkdvContour::line) add_line(0, jumps_.whole, "the real line");
    if (contour == MkdvContour::painleve) add_across(1, jumps_.whole);
    if (contour == MkdvContour::lens) add_graded_segment();
    for (const int half : {0, 1}) {
      if (contour == MkdvContour::saddle) {
        add_line(lift(half, height_), jumps_.outer[half], name(half, "line"));
      }
      for (const int side : sides_) {
        if (contour == MkdvContour::painleve || contour == MkdvContour::lens) add_leg(side, half);
        if (contour == MkdvContour::lens) add_lens_quarter(side, half);
      }
    }
    if (is_halved()) add_left_half();
    return problem_;
  }

 private:
  bool is_halved() const { return sides_.size() == 1; }

  /// Proof: scattering.md, section 4.
  void add_left_half() {
    const auto opposite = [&](VertexId id) { return vertex(-*problem_.vertices()[id].rational()); };
    for (Curve curve : std::vector(problem_.curves())) {
      std::vector<Expr> entries(curve.jump.entries().rbegin(), curve.jump.entries().rend());
      for (Expr& entry : entries) entry = substitute(entry, {{"z", -spectral_variable()}});
      curve.jump = Jump(2, std::move(entries));
      curve.from = opposite(curve.from);
      if (curve.to) curve.to = opposite(*curve.to);
      if (curve.is_ray()) curve.shape = -curve.shape;
      curve.name = "the mirror image of " + curve.name;
      problem_.add_curve(std::move(curve));
    }
    problem_.assert_mirrored(MirrorKind::sigma1);
  }

  static Rational lift(int half, double height) {
    return Rational::i() * Rational::from_double(half == 0 ? height : -height);
  }

  static std::string name(int half, std::string_view what) {
    return fmt::format("the {} {}", half == 0 ? "upper" : "lower", what);
  }

  VertexId vertex(const Rational& point) {
    const std::vector<Expr>& known = problem_.vertices();
    const auto found =
        std::ranges::find_if(known, [&](const Expr& other) { return *other.rational() == point; });
    return found == known.end() ? problem_.add_vertex(point) : found - known.begin();
  }

  void add_segment(const Rational& from, const Rational& to, const Jump& jump, std::string name) {
    const VertexId start = vertex(from);
    problem_.add_segment(start, vertex(to), heading_to((to - from).sign(), jump), std::move(name));
  }

  void add_line(const Rational& through, const Jump& jump, const std::string& name) {
    for (const int side : sides_) {
      problem_.add_ray(vertex(through), side, heading_to(side, jump), name);
    }
  }

  /// The segment from -end to end.
  void add_across(const Rational& end, const Jump& jump) {
    if (is_long_ && !is_halved()) add_segment(0, -end, jump, "the segment");
    add_segment(is_long_ || is_halved() ? Rational(0) : -end, end, jump, "the segment");
  }

  void add_graded_segment() {
    Rational end = 1;
    for (int k = 0; grading_ * std::pow(kGradingRatio, k) < 0.6; ++k) {
      const Rational next = 1 - Rational::from_double(grading_ * std::pow(kGradingRatio, k));
      for (const int side : sides_) {
        add_segment(side * end, side * next, jumps_.diagonal, "the segment");
      }
      end = next;
    }
    add_across(end, jumps_.diagonal);
  }

  /// Climbs at a slope of 3/4, between the pi/4 of the stationary point and the pi/6 of infinity.
  void add_leg(int side, int half) {
    const Rational corner =
        side * (1 + Rational(4, 3) * Rational::from_double(height_)) + lift(half, height_);
    add_segment(side, corner, jumps_.outer[half], name(half, "leg"));
    problem_.add_ray(vertex(corner), side, heading_to(side, jumps_.outer[half]), name(half, "ray"));
  }

  void add_lens_quarter(int side, int half) {
    const Jump& jump = jumps_.inner[half];
    const double height = std::min(height_, 1.0);
    const Rational top = lift(half, height);
    const Rational corner = side * (1 - Rational::from_double(height)) + top;
    add_segment(side, corner, jump, name(half, "lens"));
    if (corner == top) return;
    const Rational meeting = is_long_ ? (corner + top) / 2 : top;
    add_segment(corner, meeting, jump, name(half, "lens"));
    if (is_long_) add_segment(top, meeting, jump, name(half, "lens"));
  }

  Jumps jumps_;
  double height_;
  double grading_;
  bool is_long_;
  /// Those that are built from the jumps.
  std::vector<int> sides_;
  Problem problem_{2};
};

void require(bool condition, const char* cause) {
  if (!condition) throw Refusal(cause);
}

void require_usable(const MkdvPlan& plan) {
  require(plan.unit.is_real() && plan.unit.sign() > 0 && std::isnormal(plan.height) &&
              plan.height > 0 && plan.grading >= 0x1p-300 && plan.accuracy > 0 &&
              plan.accuracy <= kMaxAccuracy && std::labs(plan.log2_negligible) < (1L << 40) &&
              plan.guard_bits >= 0 && plan.guard_bits <= kMaxAccuracy && plan.extent.real() >= 0 &&
              plan.extent.imag() >= 0 && std::isfinite(std::abs(plan.extent)),
          "the plan of the contour is out of range");
}

/// The conditions under which the deformed problem is equivalent to the one on the real line.
/// Proof: scattering.md, section 4.
void require_equivalent(const Reflection& reflection, const Ball& t, const MkdvPlan& plan) {
  if (plan.contour == MkdvContour::line) return;
  require(proven_less_equal(0, t), "only the real line is a contour for negative time");
  const auto in_z = [&](double height) {
    return mag_get_d((plan.unit.ball() * Ball(height)).upper().raw());
  };
  require(reflection.is_regular(Part::outer, in_z(plan.height)),
          "rho is not proven holomorphic between the contour and the real line");
  require(plan.contour != MkdvContour::lens ||
              reflection.is_regular(Part::inner, in_z(std::min(plan.height, 1.0))),
          "rho / (1 - rho(z) rho(-z)) is not proven holomorphic inside the lens");
}

Problem make_problem(const MkdvData& data, const Expr& x, const MkdvPoint& near,
                     const MkdvPlan& plan) {
  require_usable(plan);
  const PrecisionScope scope(kCoarseBits + plan.guard_bits);
  const Reflection& reflection = *data.reflection();
  require(!plan.mirrored || reflection.has_mirror(), "these data cannot be mirrored");
  require(evaluate_accurately(near.x).is_real() && evaluate_accurately(near.t).is_real(),
          "x and t must be proven real");
  if (data.formula().is_zero()) return Problem(2);
  const int sign = plan.mirrored ? -1 : 1;
  const auto centred = [&](const Expr& place) {
    return sign * (place - Expr(reflection.centre()));
  };
  const Expr t = sign * near.t;
  require_equivalent(reflection, evaluate_accurately(t), plan);
  const bool is_long = plan.unit.ball().estimate().real() * reflection.shape().spread > kLong;
  return ContourBuilder(make_jumps(data, centred(x), centred(near.x), t, plan), plan, is_long)
      .build(plan.contour);
}

}  // namespace

std::string_view name_of(MkdvContour contour) {
  return kNames.at(static_cast<std::size_t>(contour));
}

MkdvContour parse_mkdv_contour(std::string_view name) {
  const auto* const found = std::ranges::find(kNames, name);
  if (found == kNames.end()) throw InputError("the contour must be line, painleve, lens or saddle");
  return static_cast<MkdvContour>(found - kNames.begin());
}

Problem mkdv_problem(const MkdvData& data, const MkdvPoint& point, const MkdvPlan& plan) {
  Problem problem = make_problem(data, point.x, point, plan);
  if (plan.halved) problem.assert_conjugate();
  return problem;
}

Problem mkdv_problem_in_x(const MkdvData& data, const MkdvPoint& near, const MkdvPlan& plan) {
  return make_problem(data, Expr::variable("x"), near, plan);
}

// Proof: scattering.md, section 4.
Ball mkdv_continued_value(const MkdvPlan& plan, const Matrix& phi1) {
  return 2 * Ball::i() * plan.unit.ball() * phi1(0, 1);
}

Ball mkdv_value(const MkdvData& data, const MkdvPlan& plan, const Matrix& phi1) {
  const Ball u = mkdv_continued_value(plan, phi1);
  return data.kind() == MkdvData::Kind::initial ? u.real() : u;
}

}  // namespace rhcert

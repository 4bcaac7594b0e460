#include "rhcert/reference/equations/mkdv/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/reference/certify.hpp"
#include "rhcert/validators/scattering/reflection.hpp"

namespace rhcert {

namespace {

using std::numbers::log2e;
using Part = Reflection::Part;

/// The Painleve contour serves while theta turns by at most this much between 0 and z0. The paper's
/// path x = -27 t^(1/3) has 54.
constexpr double kLensPhase = 64;
/// A lens pays once exp(theta) falls by this many powers of e along it.
constexpr double kLensDamping = 16;
/// The saddle contour takes over once exp(theta) on it is smaller by this many bits.
constexpr double kSaddleBits = 6;
/// The saddle contour gives up this many bits to stay near the axis, where rho is cheaper.
constexpr double kSaddleSlackBits = 12;
/// The lines of the saddle contour stay where rho has grown by at most this many bits.
constexpr double kMaxGrowthBits = 80;
/// Beyond this height, in units of the half-segment, the legs' jumps have long been negligible.
constexpr double kTallestLeg = 8;
/// A segment this many times longer than rho is wide might as well be the real line.
constexpr double kLongestSegment = 256;
/// Accuracies are multiples of this, so that the points of a sweep share their models.
constexpr Bits kAccuracyStep = 8;

/// Rounds down to a few bits, so that nearby points share a contour.
double shortened(double value) {
  const int exponent = std::ilogb(value) - 7;
  return std::ldexp(std::floor(std::ldexp(value, -exponent)), exponent);
}

/// In the frame where the data are centred, and mirrored if that is wanted.
class Forecaster {
 public:
  Forecaster(const MkdvData& data, const MkdvPoint& point, long digits)
      : data_(data),
        point_(point),
        reflection_(*data.reflection()),
        shape_(reflection_.shape()),
        digits_(digits),
        bits_(bits_for_digits(static_cast<double>(digits))),
        x_(evaluate_accurately(point.x - Expr(reflection_.centre())).estimate().real()),
        t_(evaluate_accurately(point.t).estimate().real()) {
    if (!(std::abs(x_) <= 2 * kMaxMkdvCoordinate && std::abs(t_) <= 2 * kMaxMkdvCoordinate)) {
      throw Refusal(fmt::format("|x| and |t| are limited to {:g}", kMaxMkdvCoordinate));
    }
    const Ball time = evaluate_accurately(point.t);
    const bool mirrored =
        reflection_.has_mirror() && (time.is_zero() ? x_ < 0 : proven_less(time, 0));
    forward_ = proven_less_equal(0, mirrored ? -time : time);
    result_.plan.mirrored = mirrored;
    x_ = mirrored ? -x_ : x_;
    t_ = std::abs(t_);
    result_.log2_solution = shape_.log2_gain;
    result_.log2_jump =
        std::min(0.0, log2_bound(Ball(0.0, 0.0).widen_real(UpperBound(1 / shape_.spread))));
  }

  MkdvForecast forecast() {
    const double stationary = t_ > 0 && x_ < 0 ? std::sqrt(-x_ / (12 * t_)) : 0;
    const double half_segment = std::max(stationary, 0.5 / std::cbrt(t_));
    const double turn = 16 * t_ * std::pow(stationary, 3);
    const bool deformable = forward_ && shape_.outer_height > 0;
    if (deformable && x_ > 0 && try_saddle()) return result_;
    if (deformable && turn > kLensPhase && -2 * x_ * shape_.inner_height > kLensDamping &&
        std::isfinite(turn)) {
      choose_lens(stationary, turn);
    } else if (deformable && half_segment * shape_.spread < kLongestSegment) {
      choose(MkdvContour::painleve, half_segment);
      result_.plan.height = std::min(kTallestLeg, leg_height(shape_.outer_height));
      place_extent();
      guess_dispersive(unit());
    } else {
      choose(MkdvContour::line, 1 / shape_.spread);
      result_.log2_u = log2_initial();
    }
    return result_;
  }

 private:
  double unit() const { return result_.plan.unit.ball().estimate().real(); }
  double log2_bound(const Ball& z) const {
    return std::max(reflection_.bound(Part::outer, z).log2(), -1e12);
  }
  /// log2 |exp(theta(i height))|.
  double log2_wave(double height) const {
    return log2e * height * (8 * t_ * height * height - 2 * x_);
  }

  void choose(MkdvContour contour, double unit) {
    result_.plan.contour = contour;
    result_.plan.unit = Rational::from_double(shortened(unit));
    const double phase = std::abs(x_) * unit + 8 * t_ * std::pow(unit, 3);
    // A user's formula may cancel, which a model of the scattering data does not.
    result_.plan.guard_bits =
        (data_.scattering() ? 12 : 32) + static_cast<Bits>(std::log2(2 + phase));
  }

  /// In units, and at most `most` in z. A leg whose jump dies just after the corner would leave a
  /// sliver of a panel there, which forces many small panels before it; so the corner comes
  /// earlier.
  double leg_height(double most) const {
    const auto log2_at_corner = [&](double height) {
      const std::complex<double> z(unit() + height * 4 / 3, height);
      return -log2e * (2 * x_ * z + 8 * t_ * z * z * z).imag();
    };
    const double negligible = -static_cast<double>(bits_ + 16);
    const bool sliver =
        log2_at_corner(most / 1.125) > negligible && log2_at_corner(most * 1.25) < negligible;
    return shortened((sliver ? most * 0.7 : most) / unit());
  }

  /// Follows a leg until its jump is negligible. One model of rho then serves all of it.
  void place_extent() {
    if (!data_.scattering()) return;
    const double top = result_.plan.height * unit();
    std::complex<double> z = unit();
    for (double step = std::min(unit(), top) / 16; z.real() < kLongestSegment * unit();
         step *= 1.125) {
      const double log2_jump =
          log2_bound(Ball(z)) - log2e * (2 * x_ * z + 8 * t_ * z * z * z).imag();
      if (log2_jump < result_.log2_jump - static_cast<double>(bits_ + 12)) break;
      z = {z.real() + step, std::min(top, z.imag() + 0.75 * step)};
    }
    result_.plan.extent = {shortened(z.real()), z.imag() > 0 ? shortened(z.imag()) : 0};
  }

  /// The size of u while dispersion has had little time to act.
  double log2_initial() const {
    if (data_.kind() == MkdvData::Kind::initial)
      return data_.initial_value(point_.x).upper().log2();
    return result_.log2_jump - std::log2(shape_.spread) - 6;
  }

  /// From the leading term of the long-time asymptotics, with its stationary point here.
  void guess_dispersive(double stationary) {
    const auto log2_u = [&](double log2_rho) {
      double size = log2_rho - std::log2(19 * t_ * stationary) / 2;
      if (stationary * shape_.spread > 1) size = std::max(size, log2_initial() - 2);
      return x_ > 0 ? size - kSaddleBits / 2 : size;
    };
    // Unless rho is small here, the solve then uses the same model of it.
    const Goal goal{.digits = digits_,
                    .values = {},
                    .log2_scale = result_.log2_scale(log2_u(result_.log2_jump - 1))};
    const Bits accuracy = result_.plan_for(first_tolerance(goal)).accuracy;
    const Ball z(stationary);
    double log2_rho = log2_bound(z);
    if (log2_rho > result_.log2_jump - static_cast<double>(accuracy)) {
      log2_rho =
          reflection_.value({Part::outer, result_.plan.mirrored, accuracy, result_.plan.extent}, z)
              .upper()
              .log2();
    }
    result_.log2_u = log2_u(log2_rho);
  }

  void choose_lens(double stationary, double turn) {
    choose(MkdvContour::lens, stationary);
    // The legs must start at the stationary points, to within the width of the jumps there.
    const PrecisionScope scope(kCoarseBits + result_.plan.guard_bits);
    const Ball exact =
        evaluate_accurately(sqrt((Expr(reflection_.centre()) - point_.x) / (12 * point_.t)));
    result_.plan.unit =
        Rational::from_decimal(estimate_text(exact, 4 + std::lround(std::log10(turn) / 2)));
    const double height = leg_height(std::min(shape_.outer_height, shape_.inner_height));
    result_.plan.height = height >= 1 ? 1 : std::min(height, 0.75);
    result_.plan.grading = std::ldexp(1.0, std::ilogb(4 / std::sqrt(turn)));
    result_.log2_solution *= 1.5;
    place_extent();
    guess_dispersive(stationary);
  }

  /// The scattering model's cost grows with the size of rho.
  double affordable_height(double wanted) const {
    if (!data_.scattering()) return wanted;
    double height = std::min(wanted, 16 / shape_.spread);
    while (log2_bound(Ball(0, height)) - log2_bound(0) > kMaxGrowthBits) height *= 0.875;
    return height;
  }

  /// Puts the lines near where a bound on |rho exp(theta)| is least, if that gains enough.
  bool try_saddle() {
    const auto log2_jump = [&](double height) {
      return log2_bound(Ball(0, height)) + log2_wave(height);
    };
    const double saddle = t_ > 0 ? std::sqrt(x_ / (12 * t_)) : INFINITY;
    double low = 0;
    const double ceiling = affordable_height(std::min(saddle, shape_.greatest_height));
    double high = ceiling;
    while (high - low > 1e-9 * high && high * x_ > 1) {
      const double third = (high - low) / 3;
      if (log2_jump(low + third) < log2_jump(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    const double least = log2_jump(high);
    if (!(log2_jump(0) - least > kSaddleBits)) return false;
    // Where the jumps stretch far along the lines, rho costs more than the lost bits do.
    const double slack =
        24 * t_ * high > 4 * std::pow(shape_.spread, 2) ? kSaddleSlackBits : 4 * kSaddleSlackBits;
    double height = high;
    for (int k = 0; k < 64 && height > shape_.outer_height; ++k) {
      const double lower = std::max(shape_.outer_height, height * 15 / 16);
      if (log2_jump(lower) > least + slack) break;
      height = lower;
    }
    const double width = 1 / std::sqrt(24 * t_ * height + std::pow(shape_.spread, 2));
    choose(MkdvContour::saddle, width);
    result_.plan.height = height / unit();
    result_.plan.guard_bits += static_cast<Bits>(std::log2(1 - log2_wave(height)));
    result_.log2_jump = log2_jump(height);
    result_.log2_solution = std::clamp(result_.log2_jump, 0.0, shape_.log2_gain);
    // Where the lines stop short, the saddle or the singularity beyond them sets the size of u.
    const bool stopped = high > 0.99 * ceiling;
    const double beyond = stopped ? log2_wave(std::min(saddle, shape_.strip)) - log2_wave(high) : 0;
    result_.log2_u = least + beyond - shape_.log2_gain + std::log2(width) - 3;
    if (point_.t.is_zero()) result_.log2_u = std::min(log2_initial(), least);
    return true;
  }

  const MkdvData& data_;
  const MkdvPoint& point_;
  const Reflection& reflection_;
  Reflection::Shape shape_;
  long digits_;
  Bits bits_;
  double x_;
  double t_;
  bool forward_ = true;
  MkdvForecast result_;
};

}  // namespace

double MkdvForecast::log2_scale(double log2_size) const {
  // With few curves and modest jumps, the proof loses less than certify() allows for.
  const double lost = 1.5 * std::max(log2_solution - 5, 0.0) - 5;
  return log2_size - 1 - plan.unit.ball().upper().log2() - lost;
}

MkdvPlan MkdvForecast::plan_for(long log2_tolerance) const {
  MkdvPlan result = plan;
  const double bits = log2_jump - static_cast<double>(log2_tolerance) + log2_solution + 2;
  result.accuracy =
      kAccuracyStep * std::lround(std::ceil(std::clamp(bits, 32.0, 1e9) / kAccuracyStep));
  result.log2_negligible = log2_tolerance - 4 - std::lround(log2_solution);
  return result;
}

MkdvForecast forecast_mkdv(const MkdvData& data, const MkdvPoint& point, long digits) {
  const PrecisionScope scope(2 * kCoarseBits);
  return Forecaster(data, point, digits).forecast();
}

}  // namespace rhcert

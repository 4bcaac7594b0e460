// Proof: fixed-point.md, section 6.
#include "rhcert/ball/coarse_ball.hpp"

#include <algorithm>
#include <cstdint>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "The bounds in doubles need IEEE 754 arithmetic: compile without -ffast-math."
#endif

namespace rhcert {

namespace {

/// Parts of a ball are raised to 2^-kFloor, and its size must be within 2^kRange of 1.
constexpr long kFloor = 300;
constexpr long kRange = 100;

/// Whether it is finite, with an exponent that stays in a word through any sum here.
bool is_modest(mag_srcptr bound) { return std::labs(MAG_EXP(bound)) < (1L << 36); }

double mantissa_of(mag_srcptr bound) { return static_cast<double>(MAG_MAN(bound)) * 0x1p-30; }

std::optional<CoarseReal> coarse_part(arb_srcptr number) {
  CoarseReal result;
  arf_srcptr middle = arb_midref(number);
  mag_srcptr radius = arb_radref(number);
  if (mag_is_zero(radius) == 0) {
    if (!is_modest(radius) || MAG_EXP(radius) > kRange) return std::nullopt;
    result.radius = mantissa_of(radius) * two_to(std::max(MAG_EXP(radius), -kFloor));
  }
  if (arf_is_zero(middle) != 0) return result;
  if (arf_is_special(middle) != 0 || ARF_EXP(middle) > kRange) return std::nullopt;
  double lost = two_to(-kFloor);
  if (ARF_EXP(middle) > -kFloor) {
    mp_limb_t top = 0;
    ARF_GET_TOP_LIMB(top, middle);
    const double unit = two_to(ARF_EXP(middle) - 53);
    result.middle = static_cast<double>(static_cast<std::int64_t>(top >> 11)) *
                    (ARF_SGNBIT(middle) != 0 ? -unit : unit);
    lost = ARF_SIZE(middle) == 1 && top % 2048 == 0 ? 0 : unit;
  }
  if (lost > 0) result.radius = (result.radius + lost) * (1 + CoarseReal::kRounding);
  return result;
}

}  // namespace

std::optional<CoarseBall> CoarseBall::of(const Ball& ball) {
  const auto re = coarse_part(acb_realref(ball.raw()));
  const auto im = coarse_part(acb_imagref(ball.raw()));
  if (!re || !im) return std::nullopt;
  const double size = re->upper() + im->upper();
  if (size > 0 && size < two_to(-kRange)) return std::nullopt;
  return CoarseBall{*re, *im};
}

Ball CoarseBall::ball() const {
  if (!std::isfinite(re.upper() + im.upper())) return Ball::indeterminate();
  Ball result(re.middle, im.middle);
  mag_set_d(arb_radref(acb_realref(result.raw())), re.radius);
  mag_set_d(arb_radref(acb_imagref(result.raw())), im.radius);
  return result;
}

CoarseBall CoarseBall::reciprocal() const {
  const CoarseReal square = re * re + im * im;
  const double least = square.lower();
  const double middle = 1 / square.middle;
  // |1 / s - 1 / m| is at most r / (m (m - r)).
  const CoarseReal inverse{middle, least > 0 && square.upper() < 0x1p500
                                       ? middle * (square.radius / least + CoarseReal::kRounding) *
                                             (1 + 2 * CoarseReal::kRounding)
                                       : HUGE_VAL};
  return {re * inverse, -im * inverse};
}

std::optional<UpperBound> coarse_norm(std::span<const Ball> entries) {
  constexpr long kLargest = 1L << 36;
  const std::span parts(reinterpret_cast<arb_srcptr>(entries.data()), 2 * entries.size());
  long top = -kLargest;
  for (const arb_struct& part : parts) {
    if (std::labs(ARF_EXP(&part.mid)) >= kLargest || !is_modest(&part.rad)) return std::nullopt;
    if (arf_is_zero(&part.mid) == 0) top = std::max<long>(top, ARF_EXP(&part.mid));
    if (mag_is_zero(&part.rad) == 0) top = std::max<long>(top, MAG_EXP(&part.rad));
  }
  if (top == -kLargest) return UpperBound();
  if (parts.size() > 0x10000) return std::nullopt;
  // Scaling down by less than is due only makes a term larger.
  const auto scale = [&](long exponent) { return two_to(std::max(exponent - top, -200L)); };
  double squares = 0;
  for (const arb_struct& part : parts) {
    double size =
        mag_is_zero(&part.rad) != 0 ? 0 : mantissa_of(&part.rad) * scale(MAG_EXP(&part.rad));
    if (arf_is_zero(&part.mid) == 0) {
      mp_limb_t limb = 0;
      ARF_GET_TOP_LIMB(limb, &part.mid);
      size += static_cast<double>(static_cast<std::int64_t>(limb >> 11)) * 0x1p-53 *
              scale(ARF_EXP(&part.mid));
    }
    squares += size * size;
  }
  UpperBound result;
  mag_set_d(result.raw(), std::sqrt(squares) * (1 + 0x1p-34));
  MAG_EXP(result.raw()) += top;
  return result;
}

UpperBound majorant_at(std::span<const UpperBound> coefficients, const UpperBound& x) {
  const auto modest = [](const UpperBound& bound) { return is_modest(bound.raw()); };
  UpperBound result;
  if (x.is_zero() || !modest(x) || !std::ranges::all_of(coefficients, modest) ||
      coefficients.size() > 0x10000) {
    for (std::size_t k = coefficients.size(); k-- > 0;) (result *= x) += coefficients[k];
    return result;
  }
  // The sum is sum 2^exponent. Scaling down by less than is due only makes it larger.
  const double factor = mantissa_of(x.raw());
  double sum = 0;
  long exponent = 0;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    sum *= factor;
    exponent += MAG_EXP(x.raw());
    if (sum < 0x1p-200) {
      sum *= 0x1p200;
      exponent -= 200;
    }
    mag_srcptr term = coefficients[k].raw();
    if (MAG_MAN(term) == 0) continue;
    const long lead = MAG_EXP(term) - exponent;
    if (lead > 0 || sum == 0) {
      sum = sum * two_to(-std::clamp(lead, 0L, 500L)) + mantissa_of(term);
      exponent = MAG_EXP(term);
    } else {
      sum += mantissa_of(term) * two_to(std::max(lead, -500L));
    }
  }
  mag_set_d(result.raw(), sum * (1 + 0x1p-34));
  mag_mul_2exp_si(result.raw(), result.raw(), exponent);
  return result;
}

}  // namespace rhcert

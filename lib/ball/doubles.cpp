#include "rhcert/ball/doubles.hpp"

#include <limits>

namespace rhcert {

namespace {

using Limits = std::numeric_limits<double>;

/// The two ends of the real part, as exact numbers, rounded outward.
std::pair<Ball, Ball> ends_of(const Ball& value) {
  std::pair<Ball, Ball> ends;
  const Bits bits = std::max(working_precision(), acb_bits(value.raw()) + kCoarseBits);
  arb_get_interval_arf(arb_midref(acb_realref(ends.first.raw())),
                       arb_midref(acb_realref(ends.second.raw())), acb_realref(value.raw()), bits);
  return ends;
}

arf_srcptr number(const Ball& exact) { return arb_midref(acb_realref(exact.raw())); }

Ball gap_at(const Ball& exact) {
  if (proven_less(exact, Ball(Limits::min()))) return Ball(Limits::denorm_min());
  Ball gap = ldexp(Ball(1), -Limits::digits);
  acb_mul_2exp_fmpz(gap.raw(), gap.raw(), ARF_EXPREF(number(exact)));
  return gap;
}

}  // namespace

std::optional<double> nearest_double(const Ball& value) {
  if (!value.is_finite()) return std::nullopt;
  const auto [low, high] = ends_of(value);
  const double rounded = arf_get_d(number(high), ARF_RND_NEAR);
  if (arf_get_d(number(low), ARF_RND_NEAR) != rounded) return std::nullopt;
  return rounded;
}

Ball unit_in_last_place(const Ball& value) {
  if (!value.is_finite()) return Ball::indeterminate();
  const auto [low, high] = ends_of(abs(value));
  return hull(gap_at(low), gap_at(high));
}

}  // namespace rhcert

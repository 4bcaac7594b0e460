#include "rhcert/ball/ball.hpp"

#include <algorithm>

#include "rhcert/ball/cancellation.hpp"
#include "rhcert/ball/coarse_ball.hpp"

namespace rhcert {

namespace {

/// What arf_get_d gives, which takes a detour through MPFR.
double nearest_double(arf_srcptr number) {
  if (arf_is_zero(number) != 0) return 0;
  if (arf_is_special(number) != 0 || std::labs(ARF_EXP(number)) > 900)
    return arf_get_d(number, ARF_RND_NEAR);
  mp_limb_t top = 0;
  ARF_GET_TOP_LIMB(top, number);
  // Lower limbs are never all zero, and break a tie.
  const double size = static_cast<double>(top | (ARF_SIZE(number) > 1 ? 1U : 0U)) *
                      two_to(ARF_EXP(number) - FLINT_BITS);
  return ARF_SGNBIT(number) != 0 ? -size : size;
}

}  // namespace

Ball::Ball(const detail::Magnitude& bound) : Ball() {
  if (bound.is_finite()) {
    arf_set_mag(arb_midref(acb_realref(value_)), bound.raw());
  } else {
    acb_indeterminate(value_);
  }
}

Ball Ball::pi() { return from(acb_const_pi); }

Ball Ball::indeterminate() {
  Ball result;
  acb_indeterminate(result.raw());
  return result;
}

Ball Ball::real() const {
  Ball result;
  acb_set_arb(result.raw(), acb_realref(value_));
  return result;
}

Ball Ball::imag() const {
  Ball result;
  acb_set_arb(result.raw(), acb_imagref(value_));
  return result;
}

Ball Ball::midpoint() const {
  Ball result;
  acb_get_mid(result.raw(), value_);
  return result;
}

std::complex<double> Ball::estimate() const {
  return {nearest_double(arb_midref(acb_realref(value_))),
          nearest_double(arb_midref(acb_imagref(value_)))};
}

UpperBound Ball::radius() const {
  if (!is_finite()) return UpperBound::infinity();
  UpperBound result;
  mag_hypot(result.raw(), arb_radref(acb_realref(value_)), arb_radref(acb_imagref(value_)));
  return result;
}

UpperBound Ball::upper() const {
  if (!is_finite()) return UpperBound::infinity();
  // Arb is quick, and often exact, if one part is zero.
  if (arb_is_zero(acb_realref(value_)) == 0 && !is_real()) {
    if (std::optional<UpperBound> quick = coarse_norm({this, 1})) return std::move(*quick);
  }
  UpperBound result;
  acb_get_mag(result.raw(), value_);
  return result;
}

LowerBound Ball::lower() const {
  LowerBound result;
  if (is_finite()) acb_get_mag_lower(result.raw(), value_);
  return result;
}

Ball& Ball::widen(const UpperBound& error) {
  acb_add_error_mag(value_, error.raw());
  return *this;
}

Ball& Ball::widen_real(const UpperBound& error) {
  arb_add_error_mag(acb_realref(value_), error.raw());
  return *this;
}

Ball operator-(Ball a) {
  acb_neg(a.raw(), a.raw());
  return a;
}

Ball conj(Ball a) {
  acb_conj(a.raw(), a.raw());
  return a;
}

Ball ldexp(Ball a, long exponent) {
  acb_mul_2exp_si(a.raw(), a.raw(), exponent);
  return a;
}

Ball abs(const Ball& a) {
  Ball result;
  acb_abs(acb_realref(result.raw()), a.raw(), working_precision());
  return result;
}

Ball arg(const Ball& a) {
  Ball result;
  acb_arg(acb_realref(result.raw()), a.raw(), working_precision());
  return result;
}

Ball pow(const Ball& a, long exponent) {
  // Inverting first keeps a wide ball that avoids zero finite.
  if (exponent < 0) return Ball::from(acb_pow_si, Ball::from(acb_inv, a), -exponent);
  return Ball::from(acb_pow_si, a, exponent);
}

Ball hull(const Ball& a, const Ball& b) {
  if (!a.is_finite() || !b.is_finite()) return Ball::indeterminate();
  return Ball::from(acb_union, a, b);
}

bool proven_less(const Ball& a, const Ball& b) {
  return a.is_finite() && b.is_finite() && arb_lt(acb_realref(a.raw()), acb_realref(b.raw())) != 0;
}

bool proven_less_equal(const Ball& a, const Ball& b) {
  return a.is_finite() && b.is_finite() && arb_le(acb_realref(a.raw()), acb_realref(b.raw())) != 0;
}

Ball dot(std::span<const Ball> a, std::span<const Ball> b) {
  detail::check_cancellation_sometimes();
  Ball result;
  const auto length = static_cast<long>(std::min(a.size(), b.size()));
  if (length > 0) {
    acb_dot(result.raw(), nullptr, 0, a.data()->raw(), 1, b.data()->raw(), 1, length,
            working_precision());
  }
  return result;
}

BallVector powers(const Ball& x, std::size_t count) {
  BallVector result(count);
  if (count > 0) {
    _acb_vec_set_powers(result.data()->raw(), x.raw(), static_cast<long>(count),
                        working_precision());
  }
  return result;
}

}  // namespace rhcert

// Non-negative numbers that round in one direction only, so that inequalities survive arithmetic.
#pragma once

#include <compare>

#include "rhcert/ball/arb.hpp"

namespace rhcert {

namespace detail {

/// Storage shared by the two bounds: a 30-bit mantissa with an unlimited exponent.
class Magnitude {
 public:
  Magnitude() { mag_init(value_); }
  Magnitude(const Magnitude& other) { mag_init_set(value_, other.value_); }
  Magnitude(Magnitude&& other) noexcept : Magnitude() { mag_swap(value_, other.value_); }
  Magnitude& operator=(Magnitude other) noexcept {
    mag_swap(value_, other.value_);
    return *this;
  }
  ~Magnitude() {
    if (COEFF_IS_MPZ(MAG_EXP(value_))) mag_clear(value_);
  }

  mag_ptr raw() { return value_; }
  mag_srcptr raw() const { return value_; }
  bool is_zero() const { return mag_is_zero(value_) != 0; }
  bool is_finite() const { return mag_is_finite(value_) != 0; }
  /// An estimate, for heuristics: -infinity for zero and +infinity for no bound.
  double log2() const;
  /// An estimate, for heuristics and plots.
  double estimate() const;

 private:
  mag_t value_;
};

}  // namespace detail

/// A number in [0, infinity] that is proven not to be below some quantity. Defaults to zero.
class UpperBound : public detail::Magnitude {
 public:
  UpperBound() = default;
  /// Bounds |value|. NaN gives infinity.
  explicit UpperBound(double value);
  static UpperBound infinity();
  static UpperBound power_of_two(long exponent);

  UpperBound& operator+=(const UpperBound& other) {
    mag_add(raw(), raw(), other.raw());
    return *this;
  }
  /// Zero times infinity is infinity: a quantity with no bound may not exist.
  UpperBound& operator*=(const UpperBound& other);
};

/// A finite number that is proven not to exceed some non-negative quantity. Defaults to zero.
class LowerBound : public detail::Magnitude {
 public:
  LowerBound() = default;
  /// Bounds |value|. NaN and infinity give zero.
  explicit LowerBound(double value);
};

inline UpperBound operator+(UpperBound a, const UpperBound& b) { return a += b; }
inline UpperBound operator*(UpperBound a, const UpperBound& b) { return a *= b; }
/// Infinite where the divisor may be zero.
UpperBound operator/(const UpperBound& a, const LowerBound& b);
UpperBound max(const UpperBound& a, const UpperBound& b);
UpperBound min(const UpperBound& a, const UpperBound& b);
UpperBound sqrt(const UpperBound& a);
UpperBound exp(const UpperBound& a);
UpperBound pow(const UpperBound& a, unsigned long exponent);
/// Bounds the sum of ratio^k over all k >= first.
UpperBound geometric_tail(const UpperBound& ratio, unsigned long first);

LowerBound operator+(const LowerBound& a, const LowerBound& b);
LowerBound operator*(const LowerBound& a, const LowerBound& b);
LowerBound operator/(const LowerBound& a, const UpperBound& b);
/// Zero where the difference may be negative.
LowerBound operator-(const LowerBound& a, const UpperBound& b);
LowerBound max(const LowerBound& a, const LowerBound& b);
LowerBound min(const LowerBound& a, const LowerBound& b);
LowerBound sqrt(const LowerBound& a);
LowerBound pow(const LowerBound& a, unsigned long exponent);

/// Compares the stored numbers. Only `upper < lower` says something about the quantities.
inline std::strong_ordering operator<=>(const detail::Magnitude& a, const detail::Magnitude& b) {
  return mag_cmp(a.raw(), b.raw()) <=> 0;
}

}  // namespace rhcert

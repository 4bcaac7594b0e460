// Balls in doubles, for boxes so wide that more precision would be wasted on them.
// Proof: fixed-point.md, section 6.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

/// For an exponent within the range of normal doubles.
inline double two_to(long exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// An interval. An overflow leaves a radius that is not finite.
struct CoarseReal {
  double middle = 0;
  double radius = 0;

  /// A few operations in doubles lose less than this share, unless they underflow.
  static constexpr double kRounding = 0x1p-50;
  /// Covers what underflows.
  static constexpr double kTiny = 0x1p-500;

  bool is_zero() const { return middle == 0 && radius == 0; }
  double upper() const { return (std::abs(middle) + radius) * (1 + kRounding); }
  double lower() const {
    const double gap = (std::abs(middle) - radius) * (1 - kRounding);
    return gap > kTiny ? gap : 0;
  }

  friend CoarseReal operator-(CoarseReal a) { return {-a.middle, a.radius}; }
  friend CoarseReal operator+(CoarseReal a, CoarseReal b) {
    const double sum = a.middle + b.middle;
    return {sum, (a.radius + b.radius) * (1 + kRounding) + std::abs(sum) * kRounding};
  }
  friend CoarseReal operator-(CoarseReal a, CoarseReal b) { return a + -b; }
  friend CoarseReal hull(CoarseReal a, CoarseReal b) {
    if (!std::isfinite(a.upper() + b.upper())) return {0, HUGE_VAL};
    const CoarseReal middle{(a.middle + b.middle) / 2};
    return {middle.middle, std::max((a - middle).upper(), (b - middle).upper())};
  }
  friend CoarseReal operator*(CoarseReal a, CoarseReal b) {
    const double product = a.middle * b.middle;
    const double spread =
        std::abs(a.middle) * b.radius + (std::abs(b.middle) + b.radius) * a.radius;
    return {product, spread * (1 + kRounding) + std::abs(product) * kRounding +
                         (a.is_zero() || b.is_zero() ? 0 : kTiny)};
  }
};

/// A rectangle, as Ball is.
struct CoarseBall {
  CoarseReal re{};
  CoarseReal im{};

  /// Nothing unless the ball is zero, or its size is from 2^-100 to 2^100.
  static std::optional<CoarseBall> of(const Ball& ball);
  Ball ball() const;

  CoarseBall midpoint() const { return {{re.middle}, {im.middle}}; }
  /// Bounds on the modulus, and on the distance from the midpoint.
  double upper() const { return hypot_above(re.upper(), im.upper()); }
  double lower() const {
    const double square = re.lower() * re.lower() + im.lower() * im.lower();
    return std::isfinite(square) ? std::sqrt(square) * (1 - CoarseReal::kRounding) : 0;
  }
  double radius() const { return hypot_above(re.radius, im.radius); }
  CoarseBall widened(double error) const { return *this + CoarseBall{{0, error}, {0, error}}; }
  /// Not finite if the ball may hold zero.
  CoarseBall reciprocal() const;

  friend CoarseBall operator+(const CoarseBall& a, const CoarseBall& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend CoarseBall operator-(const CoarseBall& a, const CoarseBall& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend CoarseBall operator*(const CoarseBall& a, const CoarseBall& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }

 private:
  static double hypot_above(double a, double b) {
    if (a == 0 || b == 0) return a + b;
    return std::sqrt(a * a + b * b) * (1 + CoarseReal::kRounding) + CoarseReal::kTiny;
  }
};

/// Bounds the Euclidean norm of finite balls, several times faster than Arb. Nothing if an exponent
/// is extreme.
std::optional<UpperBound> coarse_norm(std::span<const Ball> entries);

/// Bounds the sum of coefficients[k] x^k, several times faster than UpperBound's own arithmetic.
UpperBound majorant_at(std::span<const UpperBound> coefficients, const UpperBound& x);

}  // namespace rhcert

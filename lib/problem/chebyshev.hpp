// Chebyshev points, transforms and changes of basis, in balls. Points run from 1 down to -1.
#pragma once

#include <array>
#include <span>

#include "rhcert/ball/fixed_vector.hpp"

namespace rhcert {

/// Points cos(pi (offset + stride l) / period) for l < size, at the precision of construction.
/// A transform is accurate to that precision relative to its largest input.
class ChebyshevGrid {
 public:
  /// The roots of T_size.
  static ChebyshevGrid first_kind(std::size_t size) { return {size, 2 * size, 1, 2}; }
  /// The extrema of T_(size - 1), with exactly 1 and -1. Needs two points or more.
  static ChebyshevGrid second_kind(std::size_t size) { return {size, size - 1, 0, 1}; }

  std::size_t size() const { return size_; }
  BallVector points() const;
  /// A Chebyshev series of any length, at every point.
  BallVector values(std::span<const Ball> coefficients) const;
  /// Bounds a Chebyshev series at cos(pi k / period), for all k.
  UpperBound largest_at_all_angles(std::span<const Ball> coefficients) const;
  /// The coefficients of the polynomial that takes these values.
  BallVector coefficients(std::span<const Ball> values) const;

 private:
  ChebyshevGrid(std::size_t size, std::size_t period, std::size_t offset, std::size_t stride);

  std::size_t size_;
  std::size_t offset_;
  std::size_t stride_;
  /// Of the angles from 0 to pi.
  BallVector cosines_;
  FixedVector fixed_cosines_;
};

/// The coefficients of a Chebyshev series in powers of x.
BallVector chebyshev_to_monomial(std::span<const Ball> coefficients);
/// The coefficients in powers of t, where x = side (1 + t) and side is 1 or -1.
BallVector chebyshev_to_taylor(std::span<const Ball> coefficients, int side);
/// The same for the sides -1 and 1, at the cost of one.
std::array<BallVector, 2> chebyshev_to_taylor_at_ends(std::span<const Ball> coefficients);
/// The value at x = side.
Ball chebyshev_end_value(std::span<const Ball> coefficients, int side);

}  // namespace rhcert

// The supremum of a size along a path, from both sides.
#pragma once

#include <functional>

#include "rhcert/ball/matrix.hpp"

namespace rhcert {

/// A non-negative quantity lies between the two.
struct TwoSided {
  LowerBound lower;
  UpperBound upper;
};

inline TwoSided modulus_of(const Ball& value) { return {value.lower(), value.upper()}; }
inline TwoSided frobenius_norm(const Matrix& value) { return {norm_lower(value), norm(value)}; }
inline TwoSided max(const TwoSided& a, const TwoSided& b) {
  return {max(a.lower, b.lower), max(a.upper, b.upper)};
}

inline TwoSided largest_of(const std::vector<TwoSided>& sizes) {
  TwoSided largest;
  for (const TwoSided& size : sizes) largest = max(largest, size);
  return largest;
}

/// The supremum over 0 <= t <= 1, where size(t) holds for every point of the real ball t. Bisects
/// until the two sides are within a few per cent, or a fixed number of steps is spent. The
/// result is the larger of that supremum and `others`, so nothing below `others` is refined.
TwoSided enclose_supremum(const std::function<TwoSided(const Ball& t)>& size,
                          const TwoSided& others = {});

}  // namespace rhcert

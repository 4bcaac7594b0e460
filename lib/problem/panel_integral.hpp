// phi(x), the integral of v(s) / (s - x) over [-1, 1], for a matrix polynomial v.
#pragma once

#include <bitset>
#include <span>

#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"

namespace rhcert {

/// The columns of a matrix that are wanted.
using Columns = std::bitset<kMaxMatrixSize>;
inline constexpr Columns kAllColumns{~0ULL};

/// Near the interval phi = v log((x - 1) / (x + 1)) + q, with a polynomial q. Further out it is a
/// series in 1 / x. Tolerances are absolute; they set the cost and the radius, not the truth.
class PanelIntegral {
 public:
  /// Prepares for tolerances down to 2^log2_tolerance.
  PanelIntegral(const Density& density, long log2_tolerance);

  /// Adds phi(numerator / denominator), for a point off the interval. It may be infinite.
  void add_off_interval(Matrix& sum, const Ball& numerator, const Ball& denominator,
                        long log2_tolerance, Columns columns) const;
  /// Adds v(x) logarithm + q(x), which is phi on the branch that `logarithm` is from.
  void add_on_branch(Matrix& sum, const Ball& x, const Ball& logarithm, long log2_tolerance,
                     Columns columns) const;
  /// The integral of v(s) s^(order - 1) / (1 + bend s)^(order + 1), for the orders 1 and 2.
  Matrix weighted_integral(std::size_t size, int order, const Ball& bend) const;

  bool has_any(std::size_t size, Columns columns) const;

 private:
  struct Entry {
    std::size_t index;
    /// Bounds |v| on the interval.
    UpperBound size;
    BallVector value;
    BallVector remainder;
    /// The integrals of v(s) s^k.
    BallVector moments;
  };

  /// The precision that the polynomials need for |x| <= radius.
  Bits precision_within(double radius, long log2_tolerance) const;
  Bits precision_at(const Ball& x, long log2_tolerance) const;
  void add_series(Matrix& sum, const Ball& numerator, const Ball& denominator, long log2_tolerance,
                  Columns columns) const;

  std::vector<Entry> entries_;
  /// log2 of the largest Chebyshev coefficient of each degree.
  std::vector<double> log2_sizes_;
  double log2_size_;
};

}  // namespace rhcert

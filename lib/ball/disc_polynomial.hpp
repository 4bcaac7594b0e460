// A long polynomial that is evaluated often, on balls in or near the unit disc.
#pragma once

#include <memory>

#include "rhcert/ball/fixed_vector.hpp"
#include "rhcert/ball/lazy.hpp"

namespace rhcert {

/// A ball, with the powers of its midpoint, which several polynomials can share.
class DiscArgument {
 public:
  /// Terms beyond this many are only bounded, and only in the unit disc.
  DiscArgument(const Ball& x, std::size_t terms);

 private:
  friend class DiscPolynomial;

  UpperBound width_;
  /// Bound the moduli of the midpoint and of x, and the sum of those of the fixed powers.
  UpperBound modulus_;
  UpperBound reach_;
  UpperBound sum_of_powers_;
  std::size_t terms_;
  /// The first is for a midpoint in the unit disc or just outside, and the second for any other.
  FixedVector fixed_powers_;
  BallVector plain_powers_;
};

class DiscPolynomial {
 public:
  DiscPolynomial() = default;
  /// From coefficients in rising order. Keeps the working precision, relative to the largest.
  explicit DiscPolynomial(BallVector coefficients);

  const BallVector& coefficients() const { return coefficients_; }
  /// About the fewest terms that reach this error at a point of this modulus.
  std::size_t terms_for(const UpperBound& modulus, const UpperBound& error) const;
  Ball operator()(const DiscArgument& x) const;

 private:
  using Derivative = Lazy<std::unique_ptr<const DiscPolynomial>>;

  Ball at_midpoint(const DiscArgument& x) const;
  /// Bounds the change from that value, with the help of at most this many derivatives.
  UpperBound variation(const DiscArgument& x, const Ball& value, int orders) const;

  BallVector coefficients_;
  FixedVector midpoints_;
  UpperBound largest_radius_;
  /// Bounds on the sum of the moduli of the coefficients, from each one on.
  std::vector<UpperBound> tails_;
  /// Bounds on the coefficients of the derivative.
  std::vector<UpperBound> slopes_;
  /// Bounds the derivative on the unit disc.
  UpperBound steepest_;
  std::shared_ptr<const Derivative> derivative_ = std::make_shared<const Derivative>();
};

}  // namespace rhcert

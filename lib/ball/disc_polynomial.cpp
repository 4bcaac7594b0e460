#include "rhcert/ball/disc_polynomial.hpp"

#include <algorithm>

#include "rhcert/ball/coarse_ball.hpp"

namespace rhcert {

namespace {

/// Derivatives sharpen an enclosure, unless its value exceeds its radius by this factor.
constexpr double kSharpRatio = 2;
constexpr int kMostDerivatives = 3;

}  // namespace

DiscArgument::DiscArgument(const Ball& x, std::size_t terms) : width_(x.radius()), terms_(terms) {
  const Ball middle = x.midpoint();
  modulus_ = middle.upper();
  reach_ = modulus_ + width_;
  // Just outside the unit circle the powers stay below exp(1/4).
  const auto count = static_cast<double>(terms);
  if (!(modulus_ < LowerBound(1 + 0.25 / count))) {
    plain_powers_ = powers(middle, terms);
    return;
  }
  sum_of_powers_ = min(geometric_tail(modulus_, 0), UpperBound(1.3 * count));
  // The width of a box leaves no use for many bits below it.
  constexpr double kBitsBelowWidth = 34;
  const auto useful = static_cast<Bits>(std::clamp(kBitsBelowWidth - width_.log2(), 2.0, 1e9));
  const PrecisionScope scope(std::min(working_precision(), useful));
  fixed_powers_ = FixedVector::powers(middle, terms);
}

DiscPolynomial::DiscPolynomial(BallVector coefficients) : coefficients_(std::move(coefficients)) {
  BallVector centres;
  for (const Ball& coefficient : coefficients_) {
    if (!centres.empty()) slopes_.push_back(coefficient.upper() * Ball(centres.size()).upper());
    centres.push_back(coefficient.midpoint());
    largest_radius_ = max(largest_radius_, coefficient.radius());
  }
  midpoints_ = FixedVector(centres);
  tails_.resize(coefficients_.size() + 1);
  for (std::size_t k = coefficients_.size(); k-- > 0;)
    tails_[k] = tails_[k + 1] + coefficients_[k].upper();
  steepest_ = majorant_at(slopes_, UpperBound::power_of_two(0));
}

std::size_t DiscPolynomial::terms_for(const UpperBound& modulus, const UpperBound& error) const {
  const double slope = modulus.log2();
  if (!(slope < 0) || coefficients_.empty()) return coefficients_.size();
  const double allowed = error.log2();
  const auto is_too_early = [&](const UpperBound& tail) {
    return tail.log2() + slope * static_cast<double>(&tail - tails_.data()) > allowed;
  };
  return std::partition_point(tails_.begin() + 1, tails_.end() - 1, is_too_early) - tails_.begin();
}

// Proof: fixed-point.md, section 7.
Ball DiscPolynomial::at_midpoint(const DiscArgument& x) const {
  Ball value = x.plain_powers_.empty() ? dot(midpoints_, x.fixed_powers_)
                                       : dot(coefficients_, x.plain_powers_);
  value.widen(largest_radius_ * x.sum_of_powers_);
  if (x.terms_ >= coefficients_.size()) return value;
  if (UpperBound::power_of_two(0) < x.modulus_) return Ball::indeterminate();
  value.widen(tails_[x.terms_] * pow(x.modulus_, x.terms_));
  return value;
}

// Proof: fixed-point.md, section 7.
UpperBound DiscPolynomial::variation(const DiscArgument& x, const Ball& value, int orders) const {
  if (x.width_.is_zero()) return {};
  // The bound for the whole disc serves where the width costs less than the terms' own radii.
  if (UpperBound spread = x.width_ * steepest_;
      spread <= largest_radius_ && x.reach_ <= UpperBound::power_of_two(0)) {
    return spread;
  }
  UpperBound spread = x.width_ * majorant_at(slopes_, x.reach_);
  if (orders == 0 || spread * UpperBound(kSharpRatio) <= value.upper()) return spread;
  const DiscPolynomial& derivative = *derivative_->get([&] {
    const PrecisionScope scope(kCoarseBits);
    BallVector terms;
    for (std::size_t k = 1; k < coefficients_.size(); ++k) terms.push_back(k * coefficients_[k]);
    return std::make_unique<const DiscPolynomial>(std::move(terms));
  });
  const Ball slope = derivative.at_midpoint(x);
  return min(spread, x.width_ * (slope.upper() + derivative.variation(x, slope, orders - 1)));
}

Ball DiscPolynomial::operator()(const DiscArgument& x) const {
  Ball value = at_midpoint(x);
  value.widen(variation(x, value, kMostDerivatives));
  return value;
}

}  // namespace rhcert

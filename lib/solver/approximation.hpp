// The function that a candidate describes. Its values are approximations, with no guarantee.
#pragma once

#include <complex>
#include <memory>

#include "rhcert/problem/cauchy.hpp"

namespace rhcert {

/// A matrix of exact binary numbers near the true ones. It is not an enclosure.
class ApproximateMatrix {
 public:
  explicit ApproximateMatrix(const Matrix& value) : value_(value.midpoint()) {}

  std::complex<double> operator()(std::size_t row, std::size_t column) const {
    return value_(row, column).estimate();
  }
  /// All the digits, as balls of radius zero, to compare with an enclosure.
  const Matrix& exactly() const { return value_; }

 private:
  Matrix value_;
};

class Approximation {
 public:
  Approximation(const Problem& problem, const Candidate& candidate);

  /// Phi = I + phi1 / z + phi2 / z^2 + ... at infinity.
  ApproximateMatrix phi1() const;
  ApproximateMatrix phi2() const;
  /// Phi(z), off the contour.
  ApproximateMatrix at(const Ball& z) const;
  /// The boundary values on a curve, from its right and from its left, at its parameter t.
  ApproximateMatrix minus(std::size_t curve, double t) const {
    return boundary_value(curve, t, false);
  }
  ApproximateMatrix plus(std::size_t curve, double t) const {
    return boundary_value(curve, t, true);
  }

 private:
  ApproximateMatrix boundary_value(std::size_t curve, double t, bool plus) const;

  std::vector<Density> densities_;
  std::vector<bool> inward_;
  long log2_tolerance_;
  Bits precision_;
  std::unique_ptr<const Mesh> mesh_;
  std::unique_ptr<const CauchyTransform> transform_;
};

}  // namespace rhcert

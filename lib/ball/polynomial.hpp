// Polynomials with ball coefficients, which also serve as truncated Taylor series.
#pragma once

#include <cstddef>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

class Polynomial {
 public:
  Polynomial() { acb_poly_init(value_); }
  /// From coefficients in rising order.
  explicit Polynomial(const BallVector& coefficients);
  Polynomial(const Polynomial& other) : Polynomial() { acb_poly_set(value_, other.value_); }
  Polynomial(Polynomial&& other) noexcept : Polynomial() { acb_poly_swap(value_, other.value_); }
  Polynomial& operator=(Polynomial other) noexcept {
    acb_poly_swap(value_, other.value_);
    return *this;
  }
  ~Polynomial() { acb_poly_clear(value_); }
  static Polynomial constant(const Ball& value) { return Polynomial(BallVector{value}); }

  acb_poly_struct* raw() { return value_; }
  const acb_poly_struct* raw() const { return value_; }

  /// The degree plus one; zero for the zero polynomial.
  std::size_t length() const { return static_cast<std::size_t>(value_->length); }
  /// Zero beyond the degree.
  Ball coefficient(std::size_t power) const;
  /// The first `count` coefficients.
  BallVector coefficients(std::size_t count) const;

  /// The value. A wide ball is evaluated about its midpoint, which keeps the result tight.
  Ball operator()(const Ball& x) const;
  /// The polynomial t -> p(centre + t).
  Polynomial shifted(const Ball& centre) const;
  Polynomial composed(const Polynomial& inner) const;
  Polynomial derivative() const;
  Polynomial truncated(std::size_t length) const;

 private:
  acb_poly_t value_;
};

Polynomial operator+(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Ball& factor, const Polynomial& a);
/// The first `length` coefficients of a product, a quotient and a power of series.
Polynomial multiply_series(const Polynomial& a, const Polynomial& b, std::size_t length);
Polynomial divide_series(const Polynomial& a, const Polynomial& b, std::size_t length);
Polynomial power_series(const Polynomial& a, long exponent, std::size_t length);

}  // namespace rhcert

// A Taylor model of the scattering matrix on one disc: four polynomials, each with a remainder.
#pragma once

#include <array>

#include "rhcert/ball/disc_polynomial.hpp"
#include "rhcert/validators/scattering/transfer.hpp"

namespace rhcert {

/// The entries of S, row by row. A tilde stands for z -> -z.
enum class Entry { a, b_tilde, b, a_tilde };

class Patch {
 public:
  /// Interpolates at `count` points on the circle of the given radius. The remainders come from the
  /// potential's bounds on the larger disc of `outer_radius`.
  Patch(const Potential& potential, const TransferModel& model, std::complex<double> centre,
        double radius, double outer_radius, std::size_t count);

  /// The patches about -centre and about -conj(centre), by the symmetries of S.
  Patch negated() const;
  Patch reflected() const;

  /// Whether the ball is proven to lie inside the disc.
  bool holds(const Ball& z) const { return !margin(z).is_zero(); }
  /// Two entries on a ball; indeterminate unless holds(z).
  std::array<Ball, 2> values(const std::array<Entry, 2>& entries, const Ball& z) const;
  /// The first `length` Taylor coefficients about every point of the ball, likewise.
  Polynomial taylor(Entry entry, const Ball& z, std::size_t length) const;

 private:
  /// In the variable (z - centre) / radius.
  struct Series {
    DiscPolynomial polynomial;
    UpperBound remainder;
  };

  LowerBound margin(const Ball& z) const { return radius_.lower() - (z - centre_).upper(); }

  Ball centre_;
  Ball radius_;
  Ball inverse_radius_;
  Bits precision_;
  std::array<Series, 4> series_;
};

}  // namespace rhcert

// The ellipse in Hermite's remainder formula: one on which the residual continues analytically.
#pragma once

#include "rhcert/validators/residual/subject.hpp"

namespace rhcert {

inline constexpr std::size_t kMaxSamples = 6000;

/// A filled Bernstein ellipse within a panel's clearance, on which G is proven holomorphic. V is
/// the sum of the norms of the densities that the continuation crosses on its way to a point.
struct Ellipse {
  std::size_t panel = 0;
  double rho = 0;
  /// The suprema, on the boundary, of V, of |G - I|, and of |v| + V' |G - I|, where V' leaves out
  /// the densities whose product with G - I is zero. The first also bounds the sum of the densities
  /// at either junction, within the length of a slit from it.
  UpperBound densities;
  UpperBound jump;
  UpperBound mixed;
  /// Bounds that sum without those densities.
  UpperBound met_densities = UpperBound::infinity();

  /// The length (rho + 1 / rho) / 2 - 1 of each slit.
  Ball slit_length() const;
  /// Times a bound on a function on the ellipse, bounds the ellipse's share of its interpolation
  /// error.
  UpperBound weight(std::size_t samples) const;
  /// Bound the continued Psi and the continued residual, given a bound on Psi itself.
  UpperBound psi_bound(const UpperBound& psi) const { return psi + densities; }
  UpperBound residual_bound(const UpperBound& psi) const { return mixed + psi * jump; }
};

/// Chooses the ellipse that needs the fewest samples, or throws Refusal if none is proven.
Ellipse choose_ellipse(const Subject& subject, std::size_t panel);
/// About the number of samples that brings the ellipse's share below the tolerance.
std::size_t samples_needed(const Subject& subject, const Ellipse& ellipse);

}  // namespace rhcert

// How much room a panel has, measured by Bernstein ellipses: those with foci at -1 and 1.
#pragma once

#include "rhcert/problem/mesh.hpp"

namespace rhcert {

/// Bounds on the semi-major axis (rho + 1 / rho) / 2 of the ellipse through any point of the ball.
LowerBound least_semi_axis(const Ball& x);
/// Bounds rho itself.
UpperBound bernstein_radius(const Ball& x);

struct Clearance {
  /// A filled ellipse with a smaller semi-major axis holds: no point of a panel other than the
  /// neighbours; no junction but its own; no pole of a neighbour's coordinate; and not z =
  /// infinity.
  LowerBound semi_axis;
  /// The panel that sets the limit.
  std::size_t obstacle;

  /// About the largest rho.
  double radius_estimate() const;
};

Clearance clearance(const Mesh& mesh, std::size_t panel);

/// Whether it is proven that a different panel, which shares a junction with `panel`, stays off its
/// interior.
bool meets_only_at_ends(const Mesh& mesh, std::size_t panel, std::size_t neighbour);

}  // namespace rhcert

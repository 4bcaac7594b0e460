// From samples at Chebyshev points to bounds on whole panels, by Hermite's remainder formula.
#pragma once

#include "rhcert/problem/cauchy.hpp"
#include "rhcert/validators/certificate.hpp"
#include "rhcert/validators/residual/side_bound.hpp"
#include "rhcert/validators/residual/subject.hpp"

namespace rhcert {

struct PanelBounds {
  /// Psi = I + Cv. It refers to the subject's mesh.
  CauchyTransform psi;
  /// For each panel.
  std::vector<ResidualTerms> residuals;
  /// For each panel, its minus side and then its plus side.
  std::vector<SideBound> sides;
  /// The precision at which to use the sides.
  Bits side_bits;
};

/// Throws Refusal where a panel has no ellipse, or the samples are too few to bound Psi.
PanelBounds bound_panels(const Subject& subject, const ValidationOptions& options);

}  // namespace rhcert

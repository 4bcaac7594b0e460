// The residual of a candidate at many points, with which to check the validator's bound on it.
#pragma once

#include "rhcert/problem/cauchy.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/validators/residual/subject.hpp"

namespace rhcert::testing {

/// The largest residual on a panel among many points, which come within 1e-30 of its ends.
inline LowerBound sampled_residual(const Problem& problem, const Candidate& candidate,
                                   std::size_t panel) {
  const PrecisionScope scope(600);
  const Mesh mesh(problem, candidate.panels);
  const JumpField field(problem);
  const std::vector<Density> densities = with_zero_sum(mesh, candidate.densities);
  BallVector points = ChebyshevGrid::first_kind(151).points();
  for (long power = 1; power <= 31; power += power < 8 ? 1 : 4) {
    for (const int side : {-1, 1}) points.push_back(side * (1 - pow(Ball(10), -power)));
  }
  points.insert(points.end(), {1 - pow(Ball(10), -31), pow(Ball(10), -31) - 1});
  const std::vector<Matrix> psi =
      CauchyTransform(mesh, densities, -160).minus_values(panel, points, -160);
  Density monomials;
  for (const BallVector& entry : densities[panel])
    monomials.push_back(chebyshev_to_monomial(entry));
  LowerBound largest;
  for (std::size_t k = 0; k < points.size(); ++k) {
    Matrix residual =
        psi[k] * field.deviation(candidate.panels[panel].curve, mesh.chart(panel).point(points[k]));
    const BallVector x_powers = powers(points[k], node_count(monomials));
    for (std::size_t entry = 0; entry < monomials.size(); ++entry)
      residual.entries()[entry] -= dot(monomials[entry], x_powers);
    largest = max(largest, norm_lower(residual));
  }
  return largest;
}

}  // namespace rhcert::testing

#include "rhcert/solver/approximation.hpp"

#include <algorithm>

#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/solver/refinement.hpp"

namespace rhcert {

Approximation::Approximation(const Problem& problem, const Candidate& candidate)
    : densities_(candidate.densities), log2_tolerance_(candidate.log2_tolerance - kCoarseBits / 2) {
  double bits = kCoarseBits;
  std::size_t nodes = 0;
  for (const Density& density : densities_) {
    bits = std::max(bits, log2_largest(density) - static_cast<double>(log2_tolerance_));
    nodes = std::max(nodes, node_count(density));
  }
  for (const Curve& curve : problem.curves()) inward_.push_back(curve.inward);
  precision_ = geometry_precision(
      problem, static_cast<Bits>(std::min<double>(bits, kMaxCandidateBits)), nodes);
  const PrecisionScope scope(precision_);
  mesh_ = std::make_unique<Mesh>(problem, candidate.panels);
  transform_ = std::make_unique<CauchyTransform>(*mesh_, densities_, log2_tolerance_);
}

ApproximateMatrix Approximation::phi1() const {
  const PrecisionScope scope(precision_);
  return ApproximateMatrix(transform_->at_infinity(1));
}

ApproximateMatrix Approximation::phi2() const {
  const PrecisionScope scope(precision_);
  return ApproximateMatrix(transform_->at_infinity(2));
}

ApproximateMatrix Approximation::at(const Ball& z) const {
  const PrecisionScope scope(precision_);
  return ApproximateMatrix(transform_->at(z));
}

ApproximateMatrix Approximation::boundary_value(std::size_t curve, double t, bool plus) const {
  const PrecisionScope scope(precision_);
  const std::vector<Panel>& panels = mesh_->panels();
  const auto panel = std::ranges::find_if(panels, [&](const Panel& part) {
    return part.curve == curve && part.first <= t && t <= part.last;
  });
  const bool inward = inward_.at(curve);
  if (panel == panels.end()) return at(mesh_->shape(curve).point(t));
  const Ball position =
      ((Ball(t) - Ball(panel->first)) * 2 / (Ball(panel->last) - Ball(panel->first)) - 1)
          .midpoint();
  const BallVector x{inward ? -position : position};
  const auto index = static_cast<std::size_t>(panel - panels.begin());
  Matrix value = transform_->minus_values(index, x, log2_tolerance_).front();
  for (std::size_t entry = 0; plus && entry < densities_[index].size(); ++entry) {
    value.entries()[entry] += dot(chebyshev_to_monomial(densities_[index][entry]),
                                  powers(x.front(), node_count(densities_[index])));
  }
  return ApproximateMatrix(value);
}

}  // namespace rhcert

// What the solver hands to the validator: an approximation, which carries no guarantee.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

inline constexpr std::size_t kMaxPanels = 1000;
inline constexpr std::size_t kMaxPanelNodes = 700;
/// The most precision that a candidate may ask a validator for.
inline constexpr Bits kMaxCandidateBits = 2600;

/// The part first <= t <= last of a curve, mapped to [-1, 1] in the direction of its orientation.
struct Panel {
  std::size_t curve = 0;
  double first = 0;
  double last = 1;

  bool operator==(const Panel&) const = default;
};

/// Far along a ray it is the residual's integral that counts, so the tolerance on a long panel is
/// smaller by this many bits.
inline long log2_stretch(const Panel& panel) {
  return std::ilogb(std::max(1.0, (panel.last - panel.first) / 8));
}

inline long log2_stretch(const std::vector<Panel>& panels) {
  long most = 0;
  for (const Panel& panel : panels) most = std::max(most, log2_stretch(panel));
  return most;
}

/// A matrix polynomial on [-1, 1]: for each entry, row by row, its Chebyshev coefficients. An entry
/// that vanishes may have none.
using Density = std::vector<BallVector>;

inline std::vector<Density> midpoints(std::vector<Density> densities) {
  for (Density& density : densities) {
    for (BallVector& entry : density) std::ranges::transform(entry, entry.begin(), &Ball::midpoint);
  }
  return densities;
}

/// The length of the longest entry.
inline std::size_t node_count(const Density& density) {
  std::size_t count = 0;
  for (const BallVector& entry : density) count = std::max(count, entry.size());
  return count;
}

/// A density v on some panels, and zero on the rest of the contour. Psi = I + Cv approximates Phi.
struct Candidate {
  /// Ordered by curve, and then by t.
  std::vector<Panel> panels;
  /// One for each panel. Only the midpoints of the coefficients count.
  std::vector<Density> densities;
  /// The validator aims to bound the residual by about 2^log2_tolerance. Only a hint.
  long log2_tolerance = 0;
};

}  // namespace rhcert

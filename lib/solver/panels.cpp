#include "rhcert/solver/detail/panels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/clearance.hpp"

namespace rhcert {

namespace {

constexpr std::size_t kLeastNodes = 6;
constexpr int kMaxRoomRounds = 40;
constexpr int kMaxCrowdedRounds = 8;
/// A panel is split if its ellipses stay below these radii: for a shorter obstacle, and for any.
constexpr double kAmpleRadius = 1.75;
constexpr double kLeastRadius = 1.3;

}  // namespace

double middle(const Panel& panel) { return panel.first + (panel.last - panel.first) / 2; }
bool can_split(const Panel& panel) {
  return panel.last - panel.first > std::max(0x1p-46 * panel.last, 0x1p-200);
}

std::size_t most_nodes(Bits bits) {
  return std::clamp<std::size_t>(bits * 7 / 8, 48, kMaxPanelNodes * 15 / 16);
}

void append(Layout& layout, const Panel& panel, std::size_t nodes) {
  if (layout.panels.size() == kMaxPanels) {
    throw Refusal(fmt::format(
        "resolving the problem takes more than {} panels: its jumps oscillate too fast, "
        "or are not smooth; deform the contour, or ask for fewer digits",
        kMaxPanels));
  }
  layout.panels.push_back(panel);
  layout.nodes.push_back(std::clamp(nodes, kLeastNodes, kMaxPanelNodes));
}

Layout with_room(const Problem& problem, Layout layout) {
  const PrecisionScope scope(2 * kCoarseBits + problem.guard_bits());
  for (int round = 0; round < kMaxRoomRounds; ++round) {
    const Mesh mesh(problem, layout.panels);
    std::vector<char> split(mesh.size());
    const std::size_t images = mesh.is_mirrored() ? mesh.size() / 2 : 0;
    parallel_for(mesh.size() - images, [&](std::size_t panel) {
      const Clearance room = clearance(mesh, panel);
      const bool smaller =
          room.obstacle == panel ||
          UpperBound(1.5) * mesh.chart(room.obstacle).half.upper() < mesh.chart(panel).half.upper();
      split[panel] =
          static_cast<char>(room.radius_estimate() < (smaller                     ? kAmpleRadius
                                                      : round < kMaxCrowdedRounds ? kLeastRadius
                                                                                  : 0) &&
                            can_split(layout.panels[panel]));
      if (images > 0) split[images + panel] = split[panel];
    });
    if (std::ranges::count(split, 1) == 0) break;
    Layout finer;
    for (std::size_t k = 0; k < mesh.size(); ++k) {
      const Panel& panel = layout.panels[k];
      if (split[k] != 0) append(finer, {panel.curve, panel.first, middle(panel)}, layout.nodes[k]);
      append(finer, {panel.curve, split[k] != 0 ? middle(panel) : panel.first, panel.last},
             layout.nodes[k]);
    }
    layout = std::move(finer);
  }
  return layout;
}

Layout symmetric(const Problem& problem, const Layout& layout) {
  Layout result;
  for (std::size_t curve = 0; curve < problem.curves().size(); ++curve) {
    for (std::size_t k = 0; k < layout.panels.size(); ++k) {
      const Panel& panel = layout.panels[k];
      if (panel.curve == problem.original_of(curve))
        append(result, {curve, panel.first, panel.last}, layout.nodes[k]);
    }
  }
  return result;
}

}  // namespace rhcert

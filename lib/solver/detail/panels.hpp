// The steps that planning a layout and improving one have in common.
#pragma once

#include "rhcert/solver/discretization.hpp"

namespace rhcert {

/// Jumps up to this many bits are covered by the margins in the degrees.
inline constexpr double kFreeGain = 3;

double middle(const Panel& panel);
bool can_split(const Panel& panel);
/// Beyond this, two panels cost less than one.
std::size_t most_nodes(Bits bits);
/// Keeps the nodes within their limits. Throws Refusal beyond the limit on panels.
void append(Layout& layout, const Panel& panel, std::size_t nodes);
/// Splits the panels whose ellipses are cramped by others. The halves keep their panel's nodes.
Layout with_room(const Problem& problem, Layout layout);
/// Repeats the layout of each curve on its images under the symmetries of the problem.
Layout symmetric(const Problem& problem, const Layout& layout);

}  // namespace rhcert

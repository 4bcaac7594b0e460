// Panels on a contour: where they lie, where they meet, and what they leave out.
#pragma once

#include <array>
#include <vector>

#include "rhcert/problem/chart.hpp"

namespace rhcert {

/// A panel's start (x = -1) or end (x = 1).
struct PanelEnd {
  std::size_t panel;
  int side;

  bool operator==(const PanelEnd&) const = default;
};

/// The panel ends that lie at one point, by construction and not by comparing numbers.
using Junction = std::vector<PanelEnd>;

/// Its geometry is enclosed at the precision of construction.
class Mesh {
 public:
  /// Throws InputError unless the panels lie on the problem's curves, in order, without overlap.
  Mesh(const Problem& problem, std::vector<Panel> panels);

  /// The order of the matrices.
  std::size_t matrix_size() const { return matrix_size_; }
  std::size_t size() const { return panels_.size(); }
  const std::vector<Panel>& panels() const { return panels_; }
  const Chart& chart(std::size_t panel) const { return charts_[panel]; }
  const CurveShape& shape(std::size_t curve) const { return shapes_[curve]; }
  /// From one panel's coordinate to another's.
  Mobius transition(std::size_t from, std::size_t to) const;

  /// Whether the problem is mirrored, and the second half of the panels is the image of the first.
  bool is_mirrored() const { return mirrored_; }
  MirrorKind mirror_kind() const { return mirror_kind_; }
  /// Whether the problem's curves have conjugates, and every panel has one too, with the same x.
  bool has_conjugates() const { return !conjugates_.empty(); }
  std::size_t conjugate_of(std::size_t panel) const { return conjugates_.at(panel); }

  /// Free ends count, as junctions of one.
  const std::vector<Junction>& junctions() const { return junctions_; }
  const Junction& junction_at(PanelEnd end) const {
    return junctions_[junction_index_[end.panel][end.side > 0 ? 1 : 0]];
  }
  /// The panels that share a junction with this one, and itself.
  std::vector<std::size_t> neighbours(std::size_t panel) const;
  /// The parts of curves that no panel covers. The last of a ray ends at infinity.
  const std::vector<Panel>& gaps() const { return gaps_; }

 private:
  void find_gaps(const Problem& problem);
  void find_conjugates(const Problem& problem);

  std::size_t matrix_size_;
  MirrorKind mirror_kind_;
  std::vector<Panel> panels_;
  std::vector<CurveShape> shapes_;
  std::vector<Chart> charts_;
  std::vector<Junction> junctions_;
  std::vector<std::array<std::size_t, 2>> junction_index_;
  std::vector<Panel> gaps_;
  bool mirrored_ = false;
  std::vector<std::size_t> conjugates_;
};

}  // namespace rhcert

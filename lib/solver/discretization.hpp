// The collocation equations: on each panel, u - (C- u)(G - I) = G - I at Chebyshev points of the
// second kind. Each row of u solves the same linear system, with its own right-hand side.
#pragma once

#include <limits>
#include <optional>

#include "rhcert/problem/cauchy.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/jump_field.hpp"

namespace rhcert {

/// log2 of zero.
inline constexpr double kNothing = -std::numeric_limits<double>::infinity();

/// Panels, and the number of nodes on each.
struct Layout {
  std::vector<Panel> panels;
  std::vector<std::size_t> nodes;
};

/// One column of u on one panel. Its unknowns are Chebyshev coefficients, and its equations nodes.
struct Block {
  std::size_t panel;
  std::size_t column;
  std::size_t offset;
  /// The unknowns and equations are divided by 2^log2_scale, which balances the jumps.
  long log2_scale;
};

/// The equation in `row` says instead that the column's signed values at a junction add to zero.
/// The plain equations are dependent at a junction, and can be singular for a solvable problem.
struct ZeroSumRow {
  std::size_t row;
  long log2_scale;
  /// Blocks, each with the side that lies at the junction.
  std::vector<std::pair<std::size_t, int>> members;
};

/// The unknown, and the equation, that the symmetry of a mirrored problem turns another one into.
struct MirrorImage {
  std::size_t unknown;
  int sign;
};

class Discretization {
 public:
  /// Evaluates the jumps to `bits`. Throws Refusal where one is not finite.
  Discretization(const Problem& problem, const Layout& layout, Bits bits);
  /// With the given values of G - I, by panel and node, in place of the problem's.
  Discretization(const Problem& problem, const Layout& layout, Bits bits,
                 std::vector<std::vector<Matrix>> deviations);

  const Mesh& mesh() const { return mesh_; }
  /// Of the mesh and the points.
  Bits precision() const { return precision_; }
  /// In a panel's own coordinate, from 1 down to -1.
  const BallVector& points(std::size_t panel) const { return points_[panel]; }
  const std::vector<Matrix>& deviations(std::size_t panel) const { return deviations_[panel]; }
  /// log2 of the largest norm of G - I at a panel's nodes, and at all nodes.
  double log2_jump(std::size_t panel) const { return log2_jumps_[panel]; }
  double log2_largest_jump() const;

  /// A column of u vanishes where that of G - I does, and then has no block.
  const std::vector<Block>& blocks() const { return blocks_; }
  const std::vector<ZeroSumRow>& zero_sum_rows() const { return zero_sum_rows_; }
  std::size_t unknowns() const { return unknowns_; }

  /// For the first half of the unknowns, if the equations are symmetric too. Otherwise empty.
  std::vector<MirrorImage> images() const;

  /// The rows of u that are solved for. In a mirrored system the second follows from the first.
  std::size_t rows() const { return mirrored_ ? 1 : mesh_.matrix_size(); }
  /// Fills in the rows that are not solved for.
  void complete(std::vector<Density>& densities) const;

  /// For each row that is solved for, what the equations lack: G - I - A u, unscaled, to within
  /// 2^log2_tolerance.
  std::vector<BallVector> residual(const std::vector<Density>& densities,
                                   long log2_tolerance) const;

 private:
  Discretization(const Problem& problem, const Layout& layout, Bits bits, std::nullopt_t);
  void number_unknowns(const Problem& problem);
  /// The ends at a junction, anticlockwise from one with the most columns.
  std::vector<PanelEnd> going_round(const Junction& junction) const;
  void replace_equation(const Junction& junction, PanelEnd end, std::size_t column);
  void replace_dependent_equations(const Junction& junction, bool with_image);
  /// For a junction that is its own image. False if no symmetric choice is sound.
  bool replace_opposite_equations(const Junction& junction);
  PanelEnd image_of(PanelEnd end) const {
    return {(end.panel + mesh_.size() / 2) % mesh_.size(), end.side};
  }
  std::optional<std::size_t> block_of(std::size_t panel, std::size_t column) const;

  Bits bits_;
  Bits precision_;
  Mesh mesh_;
  std::vector<std::optional<ChebyshevGrid>> grids_;
  std::vector<BallVector> points_;
  std::vector<std::vector<Matrix>> deviations_;
  std::vector<double> log2_jumps_;
  std::vector<Block> blocks_;
  std::vector<ZeroSumRow> zero_sum_rows_;
  std::size_t unknowns_ = 0;
  bool mirrored_ = false;
  bool symmetric_equations_ = false;
};

}  // namespace rhcert

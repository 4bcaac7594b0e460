#include "rhcert/solver/discretization.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/conjugation.hpp"
#include "rhcert/problem/mirror.hpp"
#include "rhcert/solver/balance.hpp"

namespace rhcert {

namespace {

/// A symmetric choice of the dependent equations may cost this many bits of conditioning.
constexpr double kLeastLog2Independence = -4;

Mesh mesh_at(Bits precision, const Problem& problem, const Layout& layout) {
  const PrecisionScope scope(precision);
  return {problem, layout.panels};
}

/// The rows of G - I that are not zero: the columns of Psi that the equations need.
Columns needed_columns(const std::vector<Matrix>& deviations) {
  Columns columns;
  for (const Matrix& deviation : deviations) {
    for (std::size_t entry = 0; entry < deviation.entries().size(); ++entry) {
      if (!deviation.entries()[entry].is_zero()) columns.set(entry / deviation.size());
    }
  }
  return columns;
}

}  // namespace

Discretization::Discretization(const Problem& problem, const Layout& layout, Bits bits,
                               std::nullopt_t)
    : bits_(bits),
      precision_(geometry_precision(problem, bits,
                                    layout.nodes.empty() ? 0 : std::ranges::max(layout.nodes))),
      mesh_(mesh_at(precision_, problem, layout)) {
  const PrecisionScope scope(precision_);
  if (std::ranges::any_of(layout.nodes, [](std::size_t nodes) { return nodes < 2; }))
    throw InputError("a panel needs at least 2 nodes");
  grids_.resize(layout.nodes.size());
  points_.resize(layout.nodes.size());
  parallel_for(points_.size(), [&](std::size_t panel) {
    points_[panel] =
        grids_[panel].emplace(ChebyshevGrid::second_kind(layout.nodes[panel])).points();
  });
}

Discretization::Discretization(const Problem& problem, const Layout& layout, Bits bits)
    : Discretization(problem, layout, bits, std::nullopt) {
  const PrecisionScope scope(bits + problem.guard_bits());
  const JumpField field(problem);
  const std::span nodes(layout.nodes);
  mirrored_ = mesh_.is_mirrored() &&
              std::ranges::equal(nodes.first(nodes.size() / 2), nodes.last(nodes.size() / 2));
  const std::size_t distinct = mirrored_ ? mesh_.size() / 2 : mesh_.size();
  const auto is_conjugate = [&](std::size_t panel) {
    return mesh_.has_conjugates() && mesh_.conjugate_of(panel) < panel &&
           nodes[mesh_.conjugate_of(panel)] == nodes[panel];
  };
  deviations_.resize(mesh_.size());
  parallel_for(distinct, [&](std::size_t panel) {
    if (is_conjugate(panel)) return;
    const std::size_t curve = mesh_.panels()[panel].curve;
    for (const Ball& x : points_[panel]) {
      const Ball z = mesh_.chart(panel).point(x);
      const Matrix deviation = field.deviation(curve, z);
      if (!deviation.is_finite()) throw field.singular_near(curve, z);
      deviations_[panel].push_back(deviation.midpoint());
    }
  });
  for (std::size_t panel = 0; panel < mesh_.size(); ++panel) {
    if (!deviations_[panel].empty()) continue;
    const bool is_mirror = panel >= distinct;
    for (const Matrix& value :
         deviations_[is_mirror ? panel - distinct : mesh_.conjugate_of(panel)]) {
      deviations_[panel].push_back(is_mirror ? mirrored(value, mesh_.mirror_kind())
                                             : Matrix(2) - conjugated(value));
    }
  }
  number_unknowns(problem);
}

Discretization::Discretization(const Problem& problem, const Layout& layout, Bits bits,
                               std::vector<std::vector<Matrix>> deviations)
    : Discretization(problem, layout, bits, std::nullopt) {
  deviations_ = std::move(deviations);
  number_unknowns(problem);
}

void Discretization::number_unknowns(const Problem& problem) {
  const std::size_t order = mesh_.matrix_size();
  const auto group_of = [&](std::size_t panel) {
    return problem.curves()[mesh_.panels()[panel].curve].group;
  };
  std::vector<std::vector<double>> sizes(mesh_.size(),
                                         std::vector<double>(order * order, kNothing));
  std::map<std::size_t, std::vector<double>> group_sizes;
  for (std::size_t panel = 0; panel < mesh_.size(); ++panel) {
    std::vector<double>& group =
        group_sizes.try_emplace(group_of(panel), order * order, kNothing).first->second;
    for (std::size_t entry = 0; entry < order * order; ++entry) {
      UpperBound size;
      for (const Matrix& deviation : deviations_[panel])
        size = max(size, deviation.entries()[entry].upper());
      sizes[panel][entry] = size.log2();
      group[entry] = std::max(group[entry], size.log2());
    }
    log2_jumps_.push_back(std::ranges::max(sizes[panel]));
  }
  for (std::size_t panel = 0; panel < mesh_.size(); ++panel) {
    const bool is_image = mirrored_ && 2 * panel >= mesh_.size();
    std::vector<long> scales = balancing_exponents(
        group_sizes.at(group_of(is_image ? panel - mesh_.size() / 2 : panel)), order);
    if (is_image) std::ranges::reverse(scales);
    for (std::size_t column = 0; column < order; ++column) {
      // Only for 2 by 2 jumps is it known that the zero-sum rows then replace dependent equations.
      if (order == 2 && sizes[panel][column] == kNothing && sizes[panel][2 + column] == kNothing)
        continue;
      blocks_.push_back({panel, column, unknowns_, scales[column]});
      unknowns_ += points_[panel].size();
    }
  }
  symmetric_equations_ = mirrored_;
  for (const Junction& junction : mesh_.junctions()) {
    const Junction* image = mirrored_ ? &mesh_.junction_at(image_of(junction.front())) : nullptr;
    if (image == &junction && replace_opposite_equations(junction)) continue;
    if (image == &junction) symmetric_equations_ = false;
    if (image == nullptr || image >= &junction)
      replace_dependent_equations(junction, image != nullptr && image != &junction);
  }
}

std::vector<MirrorImage> Discretization::images() const {
  std::vector<MirrorImage> result;
  for (const Block& block : blocks_) {
    if (!symmetric_equations_ || 2 * block.panel >= mesh_.size()) break;
    const Block& image =
        blocks_[block_of(block.panel + mesh_.size() / 2, 1 - block.column).value()];
    const int sign = mesh_.mirror_kind() == MirrorKind::sigma2 && block.column == 0 ? -1 : 1;
    for (std::size_t k = 0; k < points_[block.panel].size(); ++k)
      result.push_back({image.offset + k, sign});
  }
  return result;
}

std::optional<std::size_t> Discretization::block_of(std::size_t panel, std::size_t column) const {
  auto block = std::ranges::lower_bound(blocks_, panel, {}, &Block::panel);
  for (; block != blocks_.end() && block->panel == panel; ++block) {
    if (block->column == column) return block - blocks_.begin();
  }
  return std::nullopt;
}

std::vector<PanelEnd> Discretization::going_round(const Junction& junction) const {
  const auto columns = [&](PanelEnd end) {
    return std::ranges::count(blocks_, end.panel, &Block::panel);
  };
  const auto leaving = [&](PanelEnd end) {
    return -end.side * mesh_.chart(end.panel).tangent(end.side);
  };
  const PanelEnd first = *std::ranges::max_element(junction, {}, columns);
  std::multimap<double, PanelEnd> around;
  for (const PanelEnd& end : junction) {
    around.emplace(end == first ? -2 * std::numbers::pi
                                : std::arg(-(leaving(end) / leaving(first)).estimate()),
                   end);
  }
  std::vector<PanelEnd> ends;
  for (const auto& [angle, end] : around) ends.push_back(end);
  return ends;
}

void Discretization::replace_equation(const Junction& junction, PanelEnd end, std::size_t column) {
  std::vector<std::pair<std::size_t, int>> members;
  for (const PanelEnd& other : junction) {
    if (const auto block = block_of(other.panel, column)) members.emplace_back(*block, other.side);
  }
  const Block& block = blocks_[block_of(end.panel, column).value()];
  const std::size_t node = end.side > 0 ? 0 : points_[end.panel].size() - 1;
  zero_sum_rows_.push_back({block.offset + node, block.log2_scale, std::move(members)});
}

void Discretization::replace_dependent_equations(const Junction& junction, bool with_image) {
  // Going round, each column's first equation is dependent.
  const std::vector<PanelEnd> ends = going_round(junction);
  for (std::size_t column = 0; column < mesh_.matrix_size(); ++column) {
    const auto end = std::ranges::find_if(
        ends, [&](PanelEnd other) { return block_of(other.panel, column).has_value(); });
    if (end == ends.end()) continue;
    replace_equation(junction, *end, column);
    if (with_image) replace_equation(mesh_.junction_at(image_of(*end)), image_of(*end), 1 - column);
  }
}

bool Discretization::replace_opposite_equations(const Junction& junction) {
  // An equation and its image follow from the others if the product of the jumps, from the plus
  // side of the one to that of the other, does not turn its column into the other column.
  const PrecisionScope scope(precision_);
  const std::vector<PanelEnd> ends = going_round(junction);
  const std::size_t half = ends.size() / 2;
  double best = kLeastLog2Independence;
  std::optional<std::pair<PanelEnd, std::size_t>> choice;
  for (std::size_t k = 0; k < half; ++k) {
    if (ends[k + half] != image_of(ends[k])) return false;
    const std::size_t first = ends[k].side < 0 ? k + 1 : k;
    Matrix product = Matrix::identity(2);
    for (const PanelEnd& end : std::span(ends).subspan(first, half)) {
      const std::vector<Matrix>& values = deviations_[end.panel];
      const Matrix jump = Matrix::identity(2) + (end.side > 0 ? values.front() : values.back());
      product = product * (end.side < 0 ? jump : inverse(jump));
    }
    for (std::size_t column = 0; column < 2; ++column) {
      const double independence = product(column, column).midpoint().upper().log2() -
                                  norm(product.entries().subspan(2 * column, 2)).log2();
      if (!block_of(ends[k].panel, column) || !(independence > best)) continue;
      best = independence;
      choice = {ends[k], column};
    }
  }
  if (!choice) return false;
  replace_equation(junction, choice->first, choice->second);
  replace_equation(junction, image_of(choice->first), 1 - choice->second);
  return true;
}

double Discretization::log2_largest_jump() const {
  return log2_jumps_.empty() ? kNothing : std::ranges::max(log2_jumps_);
}

void Discretization::complete(std::vector<Density>& densities) const {
  for (std::size_t panel = 0; mirrored_ && panel < densities.size(); ++panel) {
    Density image =
        mirrored(densities[(panel + densities.size() / 2) % densities.size()], mesh_.mirror_kind());
    for (const std::size_t entry : {2, 3}) densities[panel][entry] = std::move(image[entry]);
  }
}

std::vector<BallVector> Discretization::residual(const std::vector<Density>& densities,
                                                 long log2_tolerance) const {
  const PrecisionScope scope(precision_);
  const std::size_t order = mesh_.matrix_size();
  const auto psi_tolerance = [&](double log2_jump) {
    return static_cast<long>(
        std::clamp(static_cast<double>(log2_tolerance) - log2_jump, -4.0 * kMaxCandidateBits, 0.0));
  };
  const CauchyTransform psi(mesh_, densities, psi_tolerance(log2_largest_jump()));
  std::vector<BallVector> result(rows(), BallVector(unknowns_));
  const auto store = [&](std::size_t panel, const std::vector<Matrix>& products) {
    const ChebyshevGrid& grid = grids_[panel].value();
    for (std::size_t column = 0; column < order; ++column) {
      const auto block = block_of(panel, column);
      for (std::size_t row = 0; block && row < rows(); ++row) {
        const BallVector values = grid.values(densities[panel][row * order + column]);
        for (std::size_t node = 0; node < values.size(); ++node) {
          result[row][blocks_[*block].offset + node] =
              (products[node](row, column) - values[node]).midpoint();
        }
      }
    }
  };
  UpperBound largest;
  for (const Density& density : densities) {
    for (const BallVector& entry : density) largest = max(largest, norm(entry));
  }
  const std::size_t images = mirrored_ ? mesh_.size() / 2 : 0;
  parallel_for(mesh_.size() - images, [&](std::size_t panel) {
    // With no density yet, the residual is the jump, at all of its precision.
    std::vector<Matrix> products =
        largest.is_zero()
            ? deviations_[panel]
            : psi.minus_values(panel, points_[panel], psi_tolerance(log2_jumps_[panel]),
                               needed_columns(deviations_[panel]));
    const double log2_terms = std::max(largest.log2(), 0.0) + std::max(log2_jumps_[panel], 0.0);
    const double needed =
        largest.is_zero() ? HUGE_VAL : log2_terms - static_cast<double>(log2_tolerance) + 16;
    const PrecisionScope coarser(static_cast<Bits>(
        std::fmin(std::fmax(needed, kCoarseBits), std::min(precision_, bits_ + kCoarseBits))));
    for (std::size_t node = 0; node < products.size() && !largest.is_zero(); ++node)
      products[node] = products[node] * deviations_[panel][node];
    store(panel, products);
    if (!mirrored_) return;
    for (Matrix& product : products) product = mirrored(product, mesh_.mirror_kind());
    store(images + panel, products);
  });
  for (const ZeroSumRow& equation : zero_sum_rows_) {
    for (std::size_t row = 0; row < rows(); ++row) {
      Ball sum;
      for (const auto& [block, side] : equation.members) {
        sum -=
            side * chebyshev_end_value(
                       densities[blocks_[block].panel][row * order + blocks_[block].column], side);
      }
      result[row][equation.row] = sum.midpoint();
    }
  }
  return result;
}

}  // namespace rhcert

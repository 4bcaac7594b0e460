#include "rhcert/solver/stages.hpp"

#include <algorithm>
#include <map>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/chebyshev.hpp"

namespace rhcert {

namespace {

/// A matrix at every node of every panel.
using NodeValues = std::vector<std::vector<Matrix>>;

std::vector<Matrix> values_at_nodes(const Density& density, std::size_t order, std::size_t nodes) {
  const auto grid = ChebyshevGrid::second_kind(nodes);
  std::vector<Matrix> values(nodes, Matrix(order));
  for (std::size_t entry = 0; entry < density.size(); ++entry) {
    const BallVector column = grid.values(density[entry]);
    for (std::size_t node = 0; node < nodes; ++node) values[node].entries()[entry] = column[node];
  }
  return values;
}

Density interpolate(const std::vector<Matrix>& values) {
  const auto grid = ChebyshevGrid::second_kind(values.size());
  Density density;
  for (std::size_t entry = 0; entry < values.front().entries().size(); ++entry) {
    BallVector column;
    for (const Matrix& value : values) column.push_back(value.entries()[entry]);
    BallVector& coefficients = density.emplace_back(grid.coefficients(column));
    std::ranges::transform(coefficients, coefficients.begin(), &Ball::midpoint);
  }
  return density;
}

}  // namespace

std::optional<std::vector<Density>> solve_in_stages(const Problem& problem,
                                                    const Discretization& whole, Bits bits,
                                                    const StageSolver& solve_stage) {
  const Mesh& mesh = whole.mesh();
  const auto group_of = [&](std::size_t panel) {
    return problem.curves()[mesh.panels()[panel].curve].group;
  };
  std::map<std::size_t, std::vector<std::size_t>> groups;
  for (std::size_t panel = 0; panel < mesh.size(); ++panel) {
    groups[group_of(panel)].push_back(panel);
    for (const std::size_t other : mesh.neighbours(panel)) {
      if (group_of(other) != group_of(panel)) return std::nullopt;
    }
  }
  if (groups.size() < 2) return std::nullopt;

  // Before a panel's own stage this is the product of the solutions so far; after it, their jump.
  const PrecisionScope scope(whole.precision());
  NodeValues products;
  for (std::size_t panel = 0; panel < mesh.size(); ++panel)
    products.emplace_back(whole.points(panel).size(), Matrix::identity(problem.size()));

  for (const auto& stage : groups) {
    const std::vector<std::size_t>& panels = stage.second;
    Layout layout;
    NodeValues conjugated;
    for (const std::size_t panel : panels) {
      layout.panels.push_back(mesh.panels()[panel]);
      layout.nodes.push_back(products[panel].size());
      std::vector<Matrix>& jumps = conjugated.emplace_back(whole.deviations(panel));
      for (std::size_t node = 0; node < jumps.size(); ++node) {
        jumps[node] = products[panel][node] * jumps[node] * inverse(products[panel][node]);
        if (!jumps[node].is_finite()) return std::nullopt;
        jumps[node] = jumps[node].midpoint();
      }
    }
    const Discretization system(problem, layout, bits, std::move(conjugated));
    const std::optional<DiscreteSolution> solution = solve_stage(system);
    if (!solution) return std::nullopt;

    const CauchyTransform phi(system.mesh(), solution->densities, -bits);
    parallel_for(mesh.size(), [&](std::size_t panel) {
      std::vector<Matrix> factors;
      if (const auto own = std::ranges::find(panels, panel); own != panels.end()) {
        factors = values_at_nodes(solution->densities[own - panels.begin()], problem.size(),
                                  products[panel].size());
      } else {
        for (const Ball& x : whole.points(panel))
          factors.push_back(phi.at(mesh.chart(panel).point(x)));
      }
      for (std::size_t node = 0; node < factors.size(); ++node)
        products[panel][node] = (factors[node] * products[panel][node]).midpoint();
    });
  }
  std::vector<Density> densities(products.size());
  std::ranges::transform(products, densities.begin(), interpolate);
  return densities;
}

}  // namespace rhcert

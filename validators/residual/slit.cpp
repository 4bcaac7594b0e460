#include "rhcert/validators/residual/slit.hpp"

#include <algorithm>
#include <cmath>

#include "rhcert/ball/coarse_ball.hpp"
#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/mirror.hpp"

namespace rhcert {

namespace {

constexpr std::size_t kJumpBoxes = 12;
constexpr double kNegligibleBits = 20;
/// A box whose share is this far below the tolerance needs no bound on the jump of its own.
constexpr double kFaintBits = 11;

/// Adds the first sum[entry].size() coefficients of sign * f(slope t / (1 + bend t)) to the sum.
/// A coefficient that is proven to be below 2^log2_negligible[order] is only bounded.
void add_composed(Density& sum, const Density& f, int sign, const Ball& slope, const Ball& bend,
                  const std::vector<double>& log2_negligible) {
  const std::size_t terms = sum.front().size();
  BallVector slopes = powers(slope, std::min(terms, node_count(f)));
  BallVector factorials(terms, 1);
  for (std::size_t k = 1; k < terms; ++k) {
    factorials[k] = Ball::from(acb_mul_ui, factorials[k - 1], k);
    if (k >= slopes.size()) continue;
    if (!bend.is_zero()) slopes[k] /= factorials[k - 1];
    if (sign < 0) slopes[k] = -std::move(slopes[k]);
  }
  Density scaled(f.size());
  for (std::size_t entry = 0; entry < f.size(); ++entry) {
    for (std::size_t k = 1; k < std::min(terms, f[entry].size()); ++k)
      scaled[entry].push_back(f[entry][k] * slopes[k]);
  }
  if (bend.is_zero()) {
    for (std::size_t entry = 0; entry < f.size(); ++entry) {
      for (std::size_t k = 0; k < scaled[entry].size(); ++k) sum[entry][k + 1] += scaled[entry][k];
    }
    return;
  }
  // The coefficient of t^(l + 1) in (t / (1 + bend t))^(k + 1) is binomial(l, k) (-bend)^(l - k).
  // With the factorials divided out, that is a product of two series.
  BallVector bends = powers(-bend, terms);
  for (std::size_t k = 2; k < terms; ++k) bends[k] /= factorials[k];
  const auto moduli_of = [](const BallVector& numbers) {
    std::vector<UpperBound> moduli(numbers.size());
    std::ranges::transform(numbers, moduli.begin(), &Ball::upper);
    return moduli;
  };
  const std::vector<UpperBound> bend_moduli = moduli_of(bends);
  for (std::size_t entry = 0; entry < f.size(); ++entry) {
    const BallVector& own = scaled[entry];
    const std::vector<UpperBound> moduli = moduli_of(own);
    Ball product;
    for (std::size_t l = 0; l + 1 < terms && !own.empty(); ++l) {
      const std::size_t count = std::min(l + 1, own.size());
      UpperBound bound;
      for (std::size_t k = 0; k < count; ++k)
        mag_addmul(bound.raw(), moduli[k].raw(), bend_moduli[l - k].raw());
      bound *= factorials[l].upper();
      if (bound.log2() < log2_negligible[l + 1]) {
        sum[entry][l + 1].widen(bound);
        continue;
      }
      acb_dot(product.raw(), nullptr, 0, own[0].raw(), 1, bends[l].raw(), -1,
              static_cast<long>(count), working_precision());
      sum[entry][l + 1] += product * factorials[l];
    }
  }
}

/// The Taylor coefficients, of orders from 1 on, of S: the signed sum of the densities at a
/// junction, on the slit x = side (1 + t). The coefficient of order 0 is exactly zero.
/// Proof: certificate.md, section 5.
Density junction_sum_series(const Subject& subject, const EndExpansions& expansions, PanelEnd end,
                            const std::vector<double>& log2_negligible) {
  const PrecisionScope scope(subject.bits() + 16);
  const Mesh& mesh = subject.mesh();
  Density sum(mesh.matrix_size() * mesh.matrix_size(), BallVector(log2_negligible.size()));
  for (const PanelEnd& other : mesh.junction_at(end)) {
    Ball slope = 1;
    Ball bend;
    if (other != end) {
      const PrecisionScope finer(subject.fine_bits());
      const Mobius map = mesh.transition(end.panel, other.panel);
      slope = other.side * end.side * map.derivative(end.side);
      bend = end.side * map.c / (end.side * map.c + map.d);
    }
    add_composed(sum, expansions.at(other), other.side, slope, bend, log2_negligible);
  }
  for (BallVector& entry : sum) entry.erase(entry.begin());
  return sum;
}

/// Empties the other columns.
Density only_columns(const Columns& columns, std::size_t size, Density sum) {
  for (std::size_t entry = 0; entry < sum.size(); ++entry) {
    if (!columns[entry % size]) sum[entry].clear();
  }
  return sum;
}

/// A heuristic: the ends of kJumpBoxes equal groups of cells, across each of which T_samples grows
/// about twofold.
std::vector<double> choose_slit_grid(double rho, std::size_t samples) {
  const auto cells_per_box =
      static_cast<std::size_t>(1.5 * static_cast<double>(samples) * std::log(rho)) / kJumpBoxes + 1;
  std::vector<double> grid(cells_per_box * kJumpBoxes + 1);
  for (std::size_t k = 1; k + 1 < grid.size(); ++k) {
    const double half_angle =
        std::log(rho) * static_cast<double>(k) / static_cast<double>(2 * (grid.size() - 1));
    grid[k] = 2 * std::pow(std::sinh(half_angle), 2);
  }
  return grid;
}

/// Makes any grid rise from 0 to at least `length`, which is all that an upper Riemann sum needs.
std::vector<double> ending_at(std::vector<double> grid, const Ball& length) {
  grid.front() = 0;
  grid.back() = mag_get_d(length.upper().raw());
  for (std::size_t k = 1; k < grid.size(); ++k) grid[k] = std::max(grid[k - 1], grid[k]);
  return grid;
}

/// A part of a slit, in an upper Riemann sum for |S(t)| / (t T_samples(1 + t)).
struct SlitCell {
  UpperBound end;
  /// Times a bound on S, these bound |S(t)| / t: what its Taylor series leaves out, by Schwarz's
  /// lemma, and all of it.
  UpperBound remainder;
  UpperBound crude;
  UpperBound weight;

  UpperBound integral(const std::vector<UpperBound>& defects, const UpperBound& size) const {
    return weight * min(horner(defects, end) + size * remainder, size * crude);
  }
};

/// Bounds T_degree(1 + t).
LowerBound chebyshev_growth(std::size_t degree, double t) {
  const LowerBound offset(t);
  const LowerBound rho = LowerBound(1) + offset + sqrt(offset * (offset + LowerBound(2)));
  return max(LowerBound(1), pow(rho, degree) * LowerBound(0.5));
}

}  // namespace

EndExpansions::EndExpansions(const Subject& subject) : expansions_(2 * subject.mesh().size()) {
  const PrecisionScope scope(subject.bits() + 16);
  const std::size_t distinct = subject.distinct_panels();
  parallel_for(distinct, [&](std::size_t panel) {
    for (const BallVector& entry : subject.densities()[panel]) {
      auto [at_start, at_end] = chebyshev_to_taylor_at_ends(entry);
      expansions_[2 * panel].push_back(std::move(at_start));
      expansions_[2 * panel + 1].push_back(std::move(at_end));
    }
    if (distinct == subject.mesh().size()) return;
    for (const std::size_t index : {2 * panel, 2 * panel + 1})
      expansions_[2 * distinct + index] =
          mirrored(expansions_[index], subject.mesh().mirror_kind());
  });
}

std::size_t more_samples(std::size_t samples) {
  return std::min(samples + samples / 6 + 2, kMaxSamples);
}

// Proof: certificate.md, section 5.
SlitTerms bound_slits(const Subject& subject, const EndExpansions& expansions, std::size_t panel,
                      const Ellipse& ellipse, std::size_t samples) {
  const PrecisionScope scope(subject.coarse_bits());
  const Ball length = ellipse.slit_length();
  const std::vector<double> grid = ending_at(choose_slit_grid(ellipse.rho, samples), length);
  const std::size_t cells_per_box = (grid.size() - 1) / kJumpBoxes;
  const std::size_t curve = subject.mesh().panels()[panel].curve;
  // With this many terms, the remainder still rises faster along the slit than T_samples does.
  const auto count = static_cast<double>(samples);
  const auto order = static_cast<std::size_t>(
      std::min(count, 1.5 * count * std::tanh(std::log(ellipse.rho) / 2) + 4));
  std::vector<SlitCell> cells;
  const LowerBound least_length = length.lower();
  const UpperBound rest = Ball(order + 2).upper() / least_length;
  for (std::size_t k = 0; k + 1 < grid.size(); ++k) {
    const UpperBound end(grid[k + 1]);
    cells.push_back({end, rest * pow(end / least_length, order),
                     UpperBound(1) / LowerBound(grid[k]),
                     UpperBound((CoarseReal{grid[k + 1]} - CoarseReal{grid[k]}).upper()) /
                         chebyshev_growth(samples, grid[k])});
  }
  // A heuristic: coefficients this small add nothing to the residual, in any cell.
  const double log2_allowed = static_cast<double>(subject.log2_tolerance(panel)) - kNegligibleBits -
                              std::max(ellipse.jump.log2(), 0.0);
  std::vector<double> log2_negligible(order + 1, HUGE_VAL);
  for (const SlitCell& cell : cells) {
    double allowed = log2_allowed - cell.weight.log2();
    const double log2_end = cell.end.log2();
    for (std::size_t k = 1; k <= order; ++k, allowed -= log2_end)
      log2_negligible[k] = std::min(log2_negligible[k], allowed);
  }
  const double extra = static_cast<double>(more_samples(samples)) - count;
  const std::size_t size = subject.problem().size();
  const Columns& columns = subject.met_columns(panel);
  const UpperBound met_densities = min(ellipse.met_densities, ellipse.densities);
  const bool meets_all = columns.count() == size;
  SlitTerms terms;
  for (const int side : {-1, 1}) {
    Density sum = junction_sum_series(subject, expansions, {panel, side}, log2_negligible);
    const std::vector<UpperBound> all = coefficient_norms(sum);
    const std::vector<UpperBound> met =
        meets_all ? all : coefficient_norms(only_columns(columns, size, std::move(sum)));
    for (std::size_t first = 0; first + 1 < grid.size(); first += cells_per_box) {
      UpperBound integral;
      UpperBound reduced;
      for (std::size_t k = first; k < first + cells_per_box; ++k) {
        const UpperBound part = cells[k].integral(met, met_densities);
        terms.psi += meets_all ? part : cells[k].integral(all, ellipse.densities);
        integral += part;
        reduced += part * UpperBound(std::exp(-extra * std::acosh(1 + grid[k])));
      }
      UpperBound jump = ellipse.jump;
      if ((integral * jump).log2() >
          static_cast<double>(subject.log2_tolerance(panel)) - kFaintBits) {
        const Ball x = side * (1 + hull(Ball(grid[first]), Ball(grid[first + cells_per_box])));
        jump =
            min(jump, norm(subject.field().deviation(curve, subject.mesh().chart(panel).point(x))));
      }
      terms.residual += integral * jump;
      terms.with_more_samples += reduced * jump;
    }
  }
  const LowerBound turn = (2 * Ball::pi()).lower();
  return {terms.psi / turn, terms.residual / turn, terms.with_more_samples / turn};
}

}  // namespace rhcert

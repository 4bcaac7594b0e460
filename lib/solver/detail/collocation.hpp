// Assembles the collocation matrix in any real type, and factors it with Eigen.
#pragma once

#include <Eigen/LU>
#include <cmath>
#include <complex>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/solver/blas.hpp"
#include "rhcert/solver/factorization.hpp"

namespace rhcert {

namespace detail {

template <class Real>
using Complex = std::complex<Real>;
template <class Real>
using DenseMatrix = Eigen::Matrix<Complex<Real>, Eigen::Dynamic, Eigen::Dynamic>;

/// The precision of a type, found by experiment since it may be set at run time.
template <class Real>
Bits precision_of() {
  Bits bits = 0;
  for (Real step = 1; Real(1 + step) != 1; step /= 2) ++bits;
  return bits;
}

/// Conversions that pass through doubles, 53 bits at a time, and so need nothing special of Real.
template <class Real>
class Converter {
 public:
  Bits bits() const { return bits_; }

  Complex<Real> operator()(const Ball& value) const {
    if constexpr (std::is_same_v<Real, double>) return value.estimate();
    const PrecisionScope scope(bits_ + kCoarseBits);
    return {from_ball(value.real().midpoint()), from_ball(value.imag().midpoint())};
  }

  Ball operator()(const Complex<Real>& value) const {
    const PrecisionScope scope(bits_ + kCoarseBits);
    return (to_ball(value.real()) + Ball::i() * to_ball(value.imag())).midpoint();
  }

 private:
  static constexpr int kDoubleBits = std::numeric_limits<double>::digits;
  static constexpr double kLeastExponent = -1e8;

  Real from_ball(Ball rest) const {
    using std::ldexp;
    Real sum = 0;
    for (Bits done = 0; done < bits_ && rest.upper().log2() > kLeastExponent;
         done += kDoubleBits - 1) {
      const auto exponent = static_cast<int>(std::fmin(rest.upper().log2(), -kLeastExponent));
      const double part = rhcert::ldexp(rest, -exponent).estimate().real();
      sum += ldexp(Real(part), exponent);
      rest = (rest - rhcert::ldexp(Ball(part), exponent)).midpoint();
    }
    return sum;
  }

  Ball to_ball(Real rest) const {
    using std::frexp;
    using std::ldexp;
    Ball sum;
    for (Bits done = 0; done < bits_ && rest != 0; done += kDoubleBits - 1) {
      int exponent = 0;
      const auto part = static_cast<double>(frexp(rest, &exponent));
      sum += rhcert::ldexp(Ball(part), exponent);
      rest -= ldexp(Real(part), exponent);
    }
    return sum;
  }

  Bits bits_ = precision_of<Real>();
};

/// phi_k(x), the integral of T_k(s) / (s - x) over [-1, 1], for k < count.
template <class Real>
class BasisIntegrals {
 public:
  BasisIntegrals(std::size_t count, Bits bits)
      : bits_(static_cast<double>(bits)), values_(count), differences_(count) {}

  /// From phi_0, by phi_(k+1) = 2 x phi_k - phi_(k-1) + 2 (the integral of T_k). Stable only near
  /// the interval.
  const std::vector<Complex<Real>>& on_branch(const Complex<Real>& x,
                                              const Complex<Real>& logarithm) {
    values_[0] = logarithm;
    values_[1] = x * logarithm + Real(2);
    const Complex<Real> twice = x + x;
    for (std::size_t k = 1; k + 1 < values_.size(); ++k)
      values_[k + 1] = twice * values_[k] - values_[k - 1] + source(k);
    return values_;
  }

  /// At x = numerator / denominator, which is off the interval and may be infinite.
  const std::vector<Complex<Real>>& off_interval(const Complex<Real>& numerator,
                                                 const Complex<Real>& denominator) {
    const Complex<Real> logarithm = std::log((numerator - denominator) / (numerator + denominator));
    if (numerator == Real(0)) return on_branch(numerator, logarithm);
    const Complex<Real> y = denominator / numerator;
    const Complex<Real> w = y / (Real(1) + std::sqrt((Real(1) - y) * (Real(1) + y)));
    const double bits_per_step =
        -std::log2(static_cast<double>(Real(w.real() * w.real() + w.imag() * w.imag()))) / 2;
    if (!(bits_per_step * static_cast<double>(values_.size()) >= kForwardLoss))
      return on_branch(numerator / denominator, logarithm);
    // The recurrence factors: d_k = phi_k - w phi_(k-1) is stable downward, and then phi_k upward.
    // The source is zero for odd k, so the chain of products takes two steps at a time.
    const Complex<Real> square = w * w;
    const std::size_t top = (values_.size() + static_cast<std::size_t>(bits_ / bits_per_step)) / 2;
    source(2 * top + 2);
    Complex<Real> difference;  // For the odd index 2 j + 1.
    for (std::size_t j = top + 1; j > 0; --j) {
      const Complex<Real> shifted = difference - sources_[2 * j];
      difference = square * shifted;
      if (2 * j < differences_.size()) differences_[2 * j] = w * shifted;
      if (2 * j - 1 < differences_.size()) differences_[2 * j - 1] = difference;
    }
    values_[0] = logarithm;
    for (std::size_t k = 1; k < values_.size(); ++k)
      values_[k] = w * values_[k - 1] + differences_[k];
    return values_;
  }

 private:
  /// The bits that the forward recurrence may lose.
  static constexpr double kForwardLoss = 6;

  const Real& source(std::size_t k) {
    for (auto next = static_cast<long>(sources_.size()); sources_.size() <= k; ++next) {
      sources_.push_back(next % 2 == 1 ? Real(0) : Real(Real(4) / Real(1 - next * next)));
    }
    return sources_[k];
  }

  double bits_;
  std::vector<Complex<Real>> values_;
  std::vector<Complex<Real>> differences_;
  std::vector<Real> sources_;
};

template <class Real>
class Assembler {
 public:
  explicit Assembler(const Discretization& system)
      : system_(system), mesh_(system.mesh()), blocks_(mesh_.size()) {
    const PrecisionScope scope(convert_.bits() + kCoarseBits);
    for (const Block& block : system.blocks()) blocks_[block.panel].push_back(block);
    const Complex<Real> factor = convert_(-1 / (Ball(0, 2) * Ball::pi()));
    for (std::size_t panel = 0; panel < mesh_.size(); ++panel) {
      auto& points = points_.emplace_back();
      for (const Ball& x : system.points(panel)) points.push_back(convert_(x));
      auto& weights = weights_.emplace_back();
      for (const Matrix& deviation : system.deviations(panel)) {
        for (const Ball& entry : deviation.entries()) weights.push_back(factor * convert_(entry));
      }
    }
  }

  /// The columns that belong to one panel, as far down as the matrix goes.
  void fill_columns(DenseMatrix<Real>& matrix, std::size_t source) const {
    const PrecisionScope scope(std::max(system_.precision(), convert_.bits() + kCoarseBits));
    BasisIntegrals<Real> basis(points_[source].size(), convert_.bits());
    const std::vector<Complex<Real>> at_infinity =
        basis.off_interval(Real(-1), convert_(mesh_.chart(source).bend));
    for (const Block& block : blocks_[source])
      matrix.middleCols(block.offset, at_infinity.size()).setZero();
    DenseMatrix<Real> table;
    for (std::size_t target = 0; target < mesh_.size(); ++target) {
      if (blocks_[target].empty() || !has_row(matrix, blocks_[target].front().offset)) continue;
      table.resize(points_[target].size(), at_infinity.size());
      const Mobius map = mesh_.transition(target, source);
      const Ball size(max(map.a.upper(), max(map.b.upper(), map.d.upper())));
      const std::array coefficients{convert_(map.a / size), convert_(map.b / size),
                                    convert_(map.c / size), convert_(map.d / size)};
      for (std::size_t node = 0; node < points_[target].size(); ++node) {
        const auto& integrals = integrals_at(basis, source, target, node, coefficients);
        for (std::size_t k = 0; k < at_infinity.size(); ++k)
          table(node, k) = integrals[k] - at_infinity[k];
      }
      add_products(matrix, source, target, table);
    }
    for (const Block& block : blocks_[source]) {
      if (has_row(matrix, block.offset)) add_identity(matrix, block);
    }
  }

  void impose_zero_sums(DenseMatrix<Real>& matrix) const {
    using std::ldexp;
    for (const ZeroSumRow& equation : system_.zero_sum_rows()) {
      if (!has_row(matrix, equation.row)) continue;
      matrix.row(equation.row).setZero();
      for (const auto& [index, side] : equation.members) {
        const Block& block = system_.blocks()[index];
        const Real scale = ldexp(Real(1), static_cast<int>(block.log2_scale - equation.log2_scale));
        for (std::size_t k = 0; k < points_[block.panel].size(); ++k) {
          matrix(equation.row, block.offset + k) = side < 0 && k % 2 == 0 ? Real(-scale) : scale;
        }
      }
    }
  }

 private:
  static bool has_row(const DenseMatrix<Real>& matrix, std::size_t row) {
    return row < static_cast<std::size_t>(matrix.rows());
  }

  const std::vector<Complex<Real>>& integrals_at(BasisIntegrals<Real>& basis, std::size_t source,
                                                 std::size_t target, std::size_t node,
                                                 const std::array<Complex<Real>, 4>& map) const {
    const Complex<Real>& x = points_[target][node];
    if (node == 0 || node + 1 == points_[target].size()) {
      const PanelEnd here{target, node == 0 ? 1 : -1};
      for (const PanelEnd& end : mesh_.junction_at(here)) {
        if (end.panel == source)
          return basis.on_branch(Real(end.side), convert_(junction_logarithm(mesh_, end, here)));
      }
    }
    if (source != target) return basis.off_interval(map[0] * x + map[1], map[2] * x + map[3]);
    using std::log;
    return basis.on_branch(x, {log((1 - x.real()) / (1 + x.real())), -pi_});
  }

  /// -(C- u)(G - I), from the integrals by node and degree.
  void add_products(DenseMatrix<Real>& matrix, std::size_t source, std::size_t target,
                    const DenseMatrix<Real>& table) const {
    using std::ldexp;
    const std::size_t order = mesh_.matrix_size();
    std::vector<Complex<Real>> weights(points_[target].size());
    for (const Block& unknown : blocks_[source]) {
      for (const Block& equation : blocks_[target]) {
        const Real scale =
            ldexp(Real(1), static_cast<int>(unknown.log2_scale - equation.log2_scale));
        bool vanishes = true;
        for (std::size_t node = 0; node < weights.size(); ++node) {
          weights[node] =
              weights_[target][(node * order + unknown.column) * order + equation.column] * scale;
          vanishes = vanishes && weights[node] == Real(0);
        }
        for (long k = 0; !vanishes && k < table.cols(); ++k) {
          for (std::size_t node = 0; node < weights.size(); ++node)
            matrix(equation.offset + node, unknown.offset + k) = weights[node] * table(node, k);
        }
      }
    }
  }

  void add_identity(DenseMatrix<Real>& matrix, const Block& block) const {
    const std::vector<Complex<Real>>& points = points_[block.panel];
    const std::size_t last = points.size() - 1;
    for (std::size_t k = 0; k <= last; ++k) {
      for (std::size_t node = 0; node <= last; ++node) {
        const std::size_t angle = k * node % (2 * last);  // T_k at a node is a node again.
        matrix(block.offset + node, block.offset + k) += points[std::min(angle, 2 * last - angle)];
      }
    }
  }

  static Ball accurate_pi(Bits bits) {
    const PrecisionScope scope(bits + kCoarseBits);
    return Ball::pi();
  }

  const Discretization& system_;
  const Mesh& mesh_;
  Converter<Real> convert_;
  Real pi_ = convert_(accurate_pi(convert_.bits())).real();
  std::vector<std::vector<Block>> blocks_;
  std::vector<std::vector<Complex<Real>>> points_;
  /// -(G - I) / (2 pi i), by panel, and then by node and entry.
  std::vector<std::vector<Complex<Real>>> weights_;
};

/// The first rows of the matrix, which must end with a panel. By default, all of them.
template <class Real>
DenseMatrix<Real> assemble(const Discretization& system, std::optional<std::size_t> rows = {}) {
  const Assembler<Real> assembler(system);
  DenseMatrix<Real> matrix(rows.value_or(system.unknowns()), system.unknowns());
  const auto fill = [&](std::size_t panel) { assembler.fill_columns(matrix, panel); };
  if constexpr (std::is_floating_point_v<Real>) {
    parallel_for(system.mesh().size(), fill);
  } else {  // A default precision may be global, and changed by every operation.
    for (std::size_t panel = 0; panel < system.mesh().size(); ++panel) fill(panel);
  }
  assembler.impose_zero_sums(matrix);
  return matrix;
}

template <class Real>
class EigenFactorization final : public Factorization {
 public:
  explicit EigenFactorization(const Discretization& system)
      : matrix_(assemble<Real>(system)), factors_(matrix_) {}

  BallVector solve(const BallVector& right_side) const override {
    Eigen::Matrix<Complex<Real>, Eigen::Dynamic, 1> vector(right_side.size());
    for (std::size_t k = 0; k < right_side.size(); ++k) vector[k] = convert_(right_side[k]);
    vector = factors_.solve(vector).eval();
    BallVector solution(right_side.size());
    for (std::size_t k = 0; k < solution.size(); ++k) solution[k] = convert_(vector[k]);
    return solution;
  }

  Bits bits() const override { return convert_.bits(); }

 private:
  SerialBlasScope serial_blas_;
  Converter<Real> convert_;
  DenseMatrix<Real> matrix_;
  /// Overwrites the matrix.
  Eigen::PartialPivLU<Eigen::Ref<DenseMatrix<Real>>> factors_;
};

}  // namespace detail

template <class Real>
std::unique_ptr<Factorization> factor(const Discretization& system) {
  return std::make_unique<detail::EigenFactorization<Real>>(system);
}

}  // namespace rhcert

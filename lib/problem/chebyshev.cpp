#include "rhcert/problem/chebyshev.hpp"

#include <array>
#include <memory>
#include <mutex>

namespace rhcert {

namespace {

/// What a dot product in fixed point may lose.
constexpr Bits kTransformGuardBits = 12;

/// table[k][n - k] is the coefficient of t^k in T_n(centre + t), exactly.
using BasisTable = std::vector<BallVector>;

BasisTable make_table(std::size_t size, int centre) {
  const PrecisionScope scope(3 * static_cast<Bits>(size) + kCoarseBits);
  BasisTable table(size);
  const Ball zero;
  const auto entry = [&](std::size_t n, std::size_t k) -> const Ball& {
    return k <= n ? table[k][n - k] : zero;
  };
  table[0].emplace_back(1);
  for (std::size_t n = 1; n < size; ++n) {
    for (std::size_t k = 0; k <= n; ++k) {
      Ball product = k > 0 ? entry(n - 1, k - 1) : zero;
      if (centre == 1) product += entry(n - 1, k);
      table[k].push_back(n == 1 ? product : ldexp(product, 1) - entry(n - 2, k));
    }
  }
  return table;
}

std::shared_ptr<const BasisTable> shared_table(std::size_t size, int centre) {
  static std::mutex mutex;
  static std::array<std::shared_ptr<const BasisTable>, 2> tables;
  const std::scoped_lock lock(mutex);
  auto& table = tables.at(centre);
  if (!table || table->size() < size)
    table = std::make_shared<BasisTable>(make_table(size + size / 4 + 16, centre));
  return table;
}

BallVector rebase(std::span<const Ball> coefficients, int centre) {
  const auto table = shared_table(coefficients.size(), centre);
  // About 0, T_n has only the powers of n's parity.
  const long step = centre == 0 ? 2 : 1;
  BallVector result(coefficients.size());
  for (std::size_t k = 0; k < result.size(); ++k) {
    const long terms = (static_cast<long>(result.size() - k) + step - 1) / step;
    acb_dot(result[k].raw(), nullptr, 0, coefficients[k].raw(), step, (*table)[k][0].raw(), step,
            terms, working_precision());
  }
  return result;
}

}  // namespace

ChebyshevGrid::ChebyshevGrid(std::size_t size, std::size_t period, std::size_t offset,
                             std::size_t stride)
    : size_(size), offset_(offset), stride_(stride), cosines_(2 * period) {
  const PrecisionScope scope(working_precision() + kTransformGuardBits);
  _acb_vec_unit_roots(cosines_.data()->raw(), std::ssize(cosines_), std::ssize(cosines_),
                      working_precision());
  for (Ball& root : cosines_) arb_zero(acb_imagref(root.raw()));
  cosines_[0] = 1;
  cosines_[period] = -1;
  fixed_cosines_ = FixedVector(cosines_);
}

BallVector ChebyshevGrid::points() const {
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l) result[l] = cosines_[offset_ + stride_ * l];
  return result;
}

BallVector ChebyshevGrid::values(std::span<const Ball> coefficients) const {
  const PrecisionScope scope(working_precision() + kTransformGuardBits);
  const FixedVector terms(coefficients);
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l)
    result[l] = dot(terms, fixed_cosines_.cycled(0, offset_ + stride_ * l, terms.size()));
  return result;
}

BallVector ChebyshevGrid::coefficients(std::span<const Ball> values) const {
  const PrecisionScope scope(working_precision() + kTransformGuardBits);
  // On a grid with ends, they count half: among the points, and among the degrees.
  const bool has_ends = offset_ == 0;
  BallVector weighted(values.begin(), values.end());
  for (Ball* end : {&weighted.front(), &weighted.back()}) *end = ldexp(*end, has_ends ? -1 : 0);
  const FixedVector terms(weighted);
  const Ball weight = Ball(2) / (has_ends ? size_ - 1 : size_);
  BallVector result(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    const bool half = k == 0 || (has_ends && k + 1 == size_);
    result[k] = ldexp(weight * dot(terms, fixed_cosines_.cycled(k * offset_, k * stride_, size_)),
                      half ? -1 : 0);
  }
  return result;
}

BallVector chebyshev_to_monomial(std::span<const Ball> coefficients) {
  return rebase(coefficients, 0);
}

BallVector chebyshev_to_taylor(std::span<const Ball> coefficients, int side) {
  BallVector reflected(coefficients.begin(), coefficients.end());
  for (std::size_t k = 1; side < 0 && k < reflected.size(); k += 2) reflected[k] = -reflected[k];
  return rebase(reflected, 1);
}

Ball chebyshev_end_value(std::span<const Ball> coefficients, int side) {
  BallVector signs(coefficients.size());
  for (std::size_t k = 0; k < signs.size(); ++k) signs[k] = k % 2 == 0 ? 1 : side;
  return dot(coefficients, signs);
}

}  // namespace rhcert

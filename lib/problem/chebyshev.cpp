#include "rhcert/problem/chebyshev.hpp"

#include <array>
#include <memory>
#include <mutex>

namespace rhcert {

namespace {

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
  _acb_vec_unit_roots(cosines_.data()->raw(), std::ssize(cosines_), std::ssize(cosines_),
                      working_precision());
  for (Ball& root : cosines_) arb_zero(acb_imagref(root.raw()));
  cosines_[0] = 1;
  cosines_[period] = -1;
}

Ball ChebyshevGrid::cosine_sum(std::span<const Ball> terms, std::size_t first,
                               std::size_t step) const {
  Ball sum;
  if (terms.empty()) return sum;
  std::vector<acb_struct> views(terms.size());  // Shallow, read-only copies.
  for (std::size_t k = 0; k < terms.size(); ++k)
    views[k] = *cosines_[(first + k * step) % cosines_.size()].raw();
  acb_dot(sum.raw(), nullptr, 0, terms.data()->raw(), 1, views.data(), 1, std::ssize(terms),
          working_precision());
  return sum;
}

BallVector ChebyshevGrid::points() const {
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l) result[l] = cosines_[offset_ + stride_ * l];
  return result;
}

BallVector ChebyshevGrid::values(std::span<const Ball> coefficients) const {
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l)
    result[l] = cosine_sum(coefficients, 0, offset_ + stride_ * l);
  return result;
}

Ball ChebyshevGrid::coefficient(std::span<const Ball> values, std::size_t degree) const {
  Ball sum = cosine_sum(values, degree * offset_, degree * stride_);
  if (offset_ != 0) return ldexp(sum, degree == 0 ? 0 : 1) / size_;
  // The two ends count half, among the points and among the degrees.
  sum -=
      ldexp(degree % 2 == 0 ? values.front() + values.back() : values.front() - values.back(), -1);
  return ldexp(sum, degree == 0 || degree + 1 == size_ ? 0 : 1) / (size_ - 1);
}

BallVector ChebyshevGrid::coefficients(std::span<const Ball> values) const {
  BallVector result(size_);
  for (std::size_t k = 0; k < size_; ++k) result[k] = coefficient(values, k);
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

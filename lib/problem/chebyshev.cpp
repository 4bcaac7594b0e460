#include "rhcert/problem/chebyshev.hpp"

#include <array>
#include <bit>
#include <memory>
#include <mutex>

namespace rhcert {

namespace {

/// What Clenshaw's recurrence in fixed point may lose.
Bits transform_bits(std::size_t length) {
  return working_precision() + 6 + 2 * static_cast<Bits>(std::bit_width(length));
}

/// The sum of terms[k] T_k(x) at each x. Empty if the terms are all zero.
FixedVector sums_at(BallVector terms, const FixedVector& points) {
  if (terms.empty()) return {};
  terms.front() = ldexp(std::move(terms.front()), 1);
  return FixedVector(terms).chebyshev_sums(points, 0);
}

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

/// The Taylor coefficients about the centre of the terms of one parity.
BallVector rebase(std::span<const Ball> coefficients, int centre, std::size_t parity) {
  const auto table = shared_table(coefficients.size(), centre);
  BallVector result(coefficients.size());
  // About 0, T_n has only the powers of n's parity.
  for (std::size_t k = centre == 0 ? parity : 0; k < result.size(); k += centre == 0 ? 2 : 1) {
    const std::size_t first = k + (k + parity) % 2;
    if (first == result.size()) break;
    acb_dot(result[k].raw(), nullptr, 0, coefficients[first].raw(), 2, (*table)[k][first - k].raw(),
            2, static_cast<long>(result.size() - first + 1) / 2, working_precision());
  }
  return result;
}

}  // namespace

ChebyshevGrid::ChebyshevGrid(std::size_t size, std::size_t period, std::size_t offset,
                             std::size_t stride)
    : size_(size), offset_(offset), stride_(stride), cosines_(period + 1) {
  const PrecisionScope scope(transform_bits(2 * period));
  _acb_vec_unit_roots(cosines_.data()->raw(), static_cast<long>(2 * period), std::ssize(cosines_),
                      working_precision());
  for (Ball& root : cosines_) arb_zero(acb_imagref(root.raw()));
  cosines_.front() = 1;
  cosines_.back() = -1;
  fixed_cosines_ = FixedVector(cosines_);
}

BallVector ChebyshevGrid::points() const {
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l) result[l] = cosines_[offset_ + stride_ * l];
  return result;
}

BallVector ChebyshevGrid::values(std::span<const Ball> coefficients) const {
  const PrecisionScope scope(transform_bits(coefficients.size()));
  const FixedVector sums = sums_at({coefficients.begin(), coefficients.end()},
                                   fixed_cosines_.cycled(offset_, stride_, size_));
  BallVector result(size_);
  for (std::size_t l = 0; l < size_; ++l) result[l] = sums[l];
  return result;
}

UpperBound ChebyshevGrid::largest_at_all_angles(std::span<const Ball> coefficients) const {
  return sums_at({coefficients.begin(), coefficients.end()}, fixed_cosines_).upper();
}

BallVector ChebyshevGrid::coefficients(std::span<const Ball> values) const {
  const PrecisionScope scope(transform_bits(stride_ * size_));
  // On a grid with ends, they count half: among the points, and among the degrees.
  const bool has_ends = offset_ == 0;
  const Ball weight = Ball(2) / (has_ends ? size_ - 1 : size_);
  const FixedVector fixed_weight(std::span(&weight, 1));
  BallVector result(size_);
  for (std::size_t parity = 0; parity < std::min<std::size_t>(2, size_); ++parity) {
    // T_k at point l is T_(offset + stride l) at cos(pi k / period), and at the opposite point it
    // is (-1)^k times that.
    const std::size_t pairs = (size_ + 1 - parity) / 2;
    BallVector terms(stride_ * pairs);
    for (std::size_t l = 0; l < pairs; ++l) {
      const Ball& opposite = values[size_ - 1 - l];
      terms[offset_ + stride_ * l] = 2 * l + 1 == size_ ? opposite
                                     : parity == 0      ? values[l] + opposite
                                                        : values[l] - opposite;
    }
    if (has_ends) terms.front() = ldexp(terms.front(), -1);
    const FixedVector sums = multiply_add(
        sums_at(std::move(terms), fixed_cosines_.cycled(parity, 2, pairs)).normalised(),
        fixed_weight, {});
    for (std::size_t k = 0; k < pairs; ++k) result[parity + 2 * k] = sums[k];
  }
  result.front() = ldexp(result.front(), -1);
  if (has_ends) result.back() = ldexp(result.back(), -1);
  return result;
}

BallVector chebyshev_to_monomial(std::span<const Ball> coefficients) {
  BallVector result = rebase(coefficients, 0, 0);
  BallVector odd = rebase(coefficients, 0, 1);
  for (std::size_t k = 1; k < result.size(); k += 2) result[k] = std::move(odd[k]);
  return result;
}

std::array<BallVector, 2> chebyshev_to_taylor_at_ends(std::span<const Ball> coefficients) {
  std::array ends{rebase(coefficients, 1, 0), rebase(coefficients, 1, 1)};
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    Ball difference = ends[0][k] - ends[1][k];
    ends[1][k] += ends[0][k];
    ends[0][k] = std::move(difference);
  }
  return ends;
}

BallVector chebyshev_to_taylor(std::span<const Ball> coefficients, int side) {
  return chebyshev_to_taylor_at_ends(coefficients).at(side > 0 ? 1 : 0);
}

Ball chebyshev_end_value(std::span<const Ball> coefficients, int side) {
  BallVector signs(coefficients.size());
  for (std::size_t k = 0; k < signs.size(); ++k) signs[k] = k % 2 == 0 ? 1 : side;
  return dot(coefficients, signs);
}

}  // namespace rhcert

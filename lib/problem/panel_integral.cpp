#include "rhcert/problem/panel_integral.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "rhcert/problem/chebyshev.hpp"

namespace rhcert {

namespace {

/// The series takes over at this modulus of x, where it becomes the cheaper form.
constexpr double kSeriesRadius = 1.75;
constexpr double kGuardBits = 12;
constexpr double kLeastBits = 30;
constexpr double kMostBits = 4 * kMaxCandidateBits;

Bits clamped_bits(double bits) {
  return static_cast<Bits>(std::clamp(bits + kGuardBits, kLeastBits, kMostBits));
}

std::size_t series_terms(double bits, double log2_radius) {
  return static_cast<std::size_t>(std::clamp((bits + 2) / log2_radius + 1, 1.0, kMostBits));
}

/// The sum of terms[first + 2 j] * weights[j].
Ball alternate_dot(const BallVector& terms, std::size_t first, const Ball& weights) {
  Ball sum;
  if (first < terms.size()) {
    acb_dot(sum.raw(), nullptr, 0, terms[first].raw(), 2, weights.raw(), 1,
            static_cast<long>(terms.size() - first + 1) / 2, working_precision());
  }
  return sum;
}

}  // namespace

PanelIntegral::PanelIntegral(const Density& density, long log2_tolerance)
    : log2_size_(-std::numeric_limits<double>::infinity()) {
  for (std::size_t index = 0; index < density.size(); ++index) {
    const BallVector& coefficients = density[index];
    log2_sizes_.resize(std::max(log2_sizes_.size(), coefficients.size()),
                       -std::numeric_limits<double>::infinity());
    UpperBound size;
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      const UpperBound modulus = coefficients[k].upper();
      size += modulus;
      log2_sizes_[k] = std::max(log2_sizes_[k], modulus.log2());
    }
    if (!size.is_zero()) entries_.push_back({index, size, {}, {}, {}});
    log2_size_ = std::max(log2_size_, size.log2());
  }
  if (entries_.empty()) return;

  const PrecisionScope scope(precision_within(kSeriesRadius, log2_tolerance));
  const std::size_t terms =
      2 + series_terms(log2_size_ - static_cast<double>(log2_tolerance), std::log2(kSeriesRadius));
  BallVector even_integrals((terms + log2_sizes_.size()) / 2 + 2);  // Of s^(2 j) over the interval.
  for (std::size_t j = 0; j < even_integrals.size(); ++j) even_integrals[j] = Ball(2) / (2 * j + 1);
  for (Entry& entry : entries_) {
    entry.value = chebyshev_to_monomial(density[entry.index]);
    for (std::size_t k = 1; k < entry.value.size(); ++k)
      entry.remainder.push_back(alternate_dot(entry.value, k, even_integrals[0]));
    for (std::size_t k = 0; k < terms; ++k)
      entry.moments.push_back(alternate_dot(entry.value, k % 2, even_integrals[(k + 1) / 2]));
  }
}

Bits PanelIntegral::precision_within(double radius, long log2_tolerance) const {
  // The monomials of T_k sum in modulus to at most (r + sqrt(r^2 + 1))^k.
  const double growth = std::asinh(radius) / std::log(2);
  double largest = log2_size_;
  for (std::size_t k = 0; radius > 0 && k < log2_sizes_.size(); ++k)
    largest = std::max(largest, log2_sizes_[k] + growth * static_cast<double>(k));
  return clamped_bits(largest - static_cast<double>(log2_tolerance));
}

Bits PanelIntegral::precision_at(const Ball& x, long log2_tolerance) const {
  return precision_within(std::fmin(std::abs(x.estimate()), kSeriesRadius), log2_tolerance);
}

bool PanelIntegral::has_any(std::size_t size, Columns columns) const {
  return std::ranges::any_of(entries_,
                             [&](const Entry& entry) { return columns[entry.index % size]; });
}

void PanelIntegral::add_off_interval(Matrix& sum, const Ball& numerator, const Ball& denominator,
                                     long log2_tolerance, Columns columns) const {
  if (entries_.empty()) return;
  const double log2_modulus = numerator.upper().log2() - denominator.upper().log2();
  if (log2_modulus >= std::log2(kSeriesRadius)) {
    add_series(sum, numerator, denominator, log2_tolerance, columns);
    return;
  }
  const Ball x = numerator / denominator;
  const Ball logarithm = [&] {
    const PrecisionScope scope(precision_at(x, log2_tolerance));
    return log((x - 1) / (x + 1));
  }();
  add_on_branch(sum, x, logarithm, log2_tolerance, columns);
}

void PanelIntegral::add_series(Matrix& sum, const Ball& numerator, const Ball& denominator,
                               long log2_tolerance, Columns columns) const {
  const Bits sum_precision = working_precision();
  const PrecisionScope scope(precision_within(0, log2_tolerance));
  const Ball reciprocal = denominator / numerator;
  const UpperBound ratio = reciprocal.upper();
  const std::size_t terms = std::min(
      entries_.front().moments.size(),
      series_terms(log2_size_ - static_cast<double>(log2_tolerance), std::max(0.1, -ratio.log2())));
  const BallVector reciprocal_powers = powers(reciprocal, terms + 1);
  // No moment exceeds twice the size of v.
  const UpperBound tail = UpperBound(2) * geometric_tail(ratio, terms + 1);
  for (const Entry& entry : entries_) {
    if (!columns[entry.index % sum.size()]) continue;
    Ball& total = sum.entries()[entry.index];
    const Ball series =
        dot(entry.moments, std::span(reciprocal_powers).subspan(1)).widen(tail * entry.size);
    acb_sub(total.raw(), total.raw(), series.raw(), sum_precision);
  }
}

void PanelIntegral::add_on_branch(Matrix& sum, const Ball& x, const Ball& logarithm,
                                  long log2_tolerance, Columns columns) const {
  if (entries_.empty()) return;
  const Bits sum_precision = working_precision();
  const PrecisionScope scope(precision_at(x, log2_tolerance));
  const BallVector x_powers = powers(x, log2_sizes_.size());
  for (const Entry& entry : entries_) {
    if (!columns[entry.index % sum.size()]) continue;
    Ball& total = sum.entries()[entry.index];
    const Ball value = dot(entry.value, x_powers) * logarithm + dot(entry.remainder, x_powers);
    acb_add(total.raw(), total.raw(), value.raw(), sum_precision);
  }
}

Matrix PanelIntegral::weighted_integral(std::size_t size, int order, const Ball& bend) const {
  Matrix result(size);
  if (entries_.empty()) return result;
  // (1 + bend s)^-(order + 1) is the sum of binomial(k + order, order) (-bend s)^k.
  const auto binomial = [order](std::size_t k) {
    return order == 1 ? k + 1 : (k + 1) * (k + 2) / 2;
  };
  const std::size_t terms = entries_.front().moments.size() - 1;
  BallVector weights = powers(-bend, terms);
  for (std::size_t k = 0; k < terms; ++k) weights[k] *= binomial(k);
  const UpperBound tail = Ball(2 * binomial(terms)).upper() * pow(bend.upper(), terms) /
                          pow(LowerBound(1) - bend.upper(), order + 1);
  for (const Entry& entry : entries_) {
    result.entries()[entry.index] =
        dot(std::span(entry.moments).subspan(order - 1), weights).widen(tail * entry.size);
  }
  return result;
}

}  // namespace rhcert

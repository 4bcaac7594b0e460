#include "rhcert/validators/scattering/patch.hpp"

#include <algorithm>

#include "rhcert/ball/parallel.hpp"

namespace rhcert {

namespace {

/// Terms that add up to this share of the remainder are only bounded.
constexpr double kTailShare = 1.0 / 64;

}  // namespace

// Proof: scattering.md, section 3.
Patch::Patch(const Potential& potential, const TransferModel& model, std::complex<double> centre,
             double radius, double outer_radius, std::size_t count)
    : centre_(centre), radius_(radius), precision_(model.precision() + 16) {
  const PrecisionScope scope(precision_);
  inverse_radius_ = 1 / radius_;
  const BallVector roots = powers(exp(2 * Ball::pi() * Ball::i() / count), count);
  std::array<BallVector, 4> samples;
  samples.fill(BallVector(count));
  // On the real axis, S(conj z) = conj S(-z) gives half of the samples.
  const std::size_t computed = centre.imag() == 0 ? count / 2 + 1 : count;
  BallVector points(computed);
  for (std::size_t j = 0; j < computed; ++j) points[j] = centre_ + radius_ * roots[j];
  const std::vector<Matrix> values = model.at(points);
  for (std::size_t j = 0; j < computed; ++j) {
    for (std::size_t entry = 0; entry < 4; ++entry) samples[entry][j] = values[j].entries()[entry];
  }
  for (std::size_t j = computed; j < count; ++j) {
    for (std::size_t entry = 0; entry < 4; ++entry) {
      samples[entry][j] = conj(samples[3 - entry][count - j]);
    }
  }

  std::array<BallVector, 4> coefficients;
  coefficients.fill(BallVector(count));
  parallel_for(count, [&](std::size_t k) {
    BallVector weights(count);
    for (std::size_t j = 0; j < count; ++j) weights[j] = roots[j * (count - k) % count];
    for (std::size_t entry = 0; entry < 4; ++entry)
      coefficients[entry][k] = dot(samples[entry], weights) / count;
  });

  const Ball box = Ball(centre_).widen(UpperBound(outer_radius));
  const UpperBound bound_on_b = potential.bound_b(box);
  const std::array sizes{potential.bound_a(box), bound_on_b, bound_on_b, potential.bound_a(-box)};
  const UpperBound aliasing =
      UpperBound(2) * geometric_tail(radius_.upper() / LowerBound(outer_radius), count);
  double known_bits = 0;
  for (std::size_t entry = 0; entry < 4; ++entry) {
    const UpperBound remainder = sizes[entry] * aliasing;
    known_bits = std::fmax(known_bits, norm(coefficients[entry]).log2() -
                                           (remainder + coefficients[entry][0].radius()).log2());
    series_[entry] = {DiscPolynomial(std::move(coefficients[entry])), remainder};
  }
  // The sums lose this much, and further bits would lie far below the remainders.
  const double lost_bits = 2 * std::log2(static_cast<double>(count)) + 12;
  precision_ =
      static_cast<Bits>(std::fmin(known_bits + lost_bits, static_cast<double>(precision_)));
}

Patch Patch::negated() const {
  const PrecisionScope scope(precision_);
  Patch result = *this;
  result.centre_ = -centre_;
  std::ranges::reverse(result.series_);
  for (Series& series : result.series_) {
    BallVector c = series.polynomial.coefficients();
    for (std::size_t k = 1; k < c.size(); k += 2) c[k] = -c[k];
    series.polynomial = DiscPolynomial(std::move(c));
  }
  return result;
}

Patch Patch::reflected() const {
  const PrecisionScope scope(precision_);
  Patch result = *this;
  result.centre_ = -conj(centre_);
  for (Series& series : result.series_) {
    BallVector c = series.polynomial.coefficients();
    for (std::size_t k = 0; k < c.size(); ++k) c[k] = conj(k % 2 == 0 ? c[k] : -c[k]);
    series.polynomial = DiscPolynomial(std::move(c));
  }
  return result;
}

// Proof: scattering.md, section 3.
std::array<Ball, 2> Patch::values(const std::array<Entry, 2>& entries, const Ball& z) const {
  Ball offset = z - centre_;
  if (!(offset.upper() < radius_.lower())) return {Ball::indeterminate(), Ball::indeterminate()};
  offset *= inverse_radius_;
  const PrecisionScope scope(precision_);
  const UpperBound modulus = offset.upper();
  std::size_t terms = 0;
  for (const Entry entry : entries) {
    const auto& [polynomial, remainder] = series_[static_cast<std::size_t>(entry)];
    terms = std::max(terms, polynomial.terms_for(modulus, remainder * UpperBound(kTailShare)));
  }
  const DiscArgument argument(offset, terms);
  std::array<Ball, 2> results;
  for (std::size_t which = 0; which < 2; ++which) {
    const Series& series = series_[static_cast<std::size_t>(entries[which])];
    results[which] = series.polynomial(argument).widen(series.remainder);
  }
  return results;
}

// Proof: scattering.md, section 3.
Polynomial Patch::taylor(Entry entry, const Ball& z, std::size_t length) const {
  if (!holds(z)) return Polynomial(BallVector(length, Ball::indeterminate()));
  const Series& series = series_[static_cast<std::size_t>(entry)];
  BallVector result = Polynomial(series.polynomial.coefficients())
                          .shifted((z - centre_) / radius_)
                          .coefficients(length);
  for (std::size_t k = 0; k < length; ++k) {
    result[k] /= pow(radius_, static_cast<long>(k));
    result[k].widen(series.remainder / pow(margin(z), k));
  }
  return Polynomial(result);
}

}  // namespace rhcert

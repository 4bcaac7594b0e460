#include "rhcert/validators/residual/side_bound.hpp"

#include <algorithm>
#include <array>

#include "rhcert/ball/polynomial.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/conjugation.hpp"
#include "rhcert/problem/mirror.hpp"
#include "rhcert/validators/residual/subject.hpp"

namespace rhcert {

namespace {

constexpr int kMaxCells = 2000;

/// Whether a ball is so far from zero that its lower bound is sharp.
bool is_sharp(const Ball& value) {
  return UpperBound(4) * value.radius() < value.midpoint().lower();
}

Matrix adjoint(const Matrix& a) {
  Matrix result(a.size());
  for (std::size_t row = 0; row < a.size(); ++row) {
    for (std::size_t column = 0; column < a.size(); ++column)
      result(row, column) = conj(a(column, row));
  }
  return result;
}

/// The entries of all the matrices, or none unless all fit in doubles.
std::vector<CoarseBall> coarse_entries(std::span<const Matrix> matrices) {
  std::vector<CoarseBall> entries;
  for (const Matrix& matrix : matrices) {
    for (const Ball& entry : matrix.entries()) {
      // A tiny entry needs no relative accuracy.
      const std::optional<CoarseBall> coarse = CoarseBall::of(entry);
      if (!coarse && !(entry.upper() < LowerBound(0x1p-90))) return {};
      entries.push_back(coarse.value_or(CoarseBall().widened(0x1p-90)));
    }
  }
  return entries;
}

/// The largest operator_norm of the frame times a matrix, unless doubles are too coarse for it.
std::optional<double> largest_coarse_norm(const Matrix& frame,
                                          const std::vector<CoarseBall>& matrices) {
  const std::size_t size = frame.size();
  const std::vector<CoarseBall> left = coarse_entries({&frame, 1});
  if (left.empty() || matrices.empty()) return std::nullopt;
  double largest = 0;
  double rounding = 0;
  for (std::size_t first = 0; first < matrices.size(); first += size * size) {
    std::array<double, kMaxMatrixSize> rows{};
    std::array<double, kMaxMatrixSize> columns{};
    double squares = 0;
    for (std::size_t entry = 0; entry < size * size; ++entry) {
      const std::size_t row = entry / size;
      const std::size_t column = entry % size;
      CoarseBall sum;
      for (std::size_t k = 0; k < size; ++k)
        sum = sum + left[row * size + k] * matrices[first + k * size + column];
      const double modulus = sum.upper() + CoarseReal::kTiny;
      rows.at(row) += modulus;
      columns.at(column) += modulus;
      squares += modulus * modulus;
      rounding = std::max(rounding, sum.re.radius + sum.im.radius);
    }
    largest =
        std::max(largest, std::min(squares, std::ranges::max(rows) * std::ranges::max(columns)));
  }
  largest = std::sqrt(largest) * (1 + 0x1p-40);
  return rounding < 0x1p-12 * largest ? std::optional(largest) : std::nullopt;
}

}  // namespace

// Proof: certificate.md, section 6.
SideBound::SideBound(std::size_t size, Density series, UpperBound error,
                     const UpperBound& negligible)
    : series_(std::move(series)), error_(std::move(error)) {
  std::vector<UpperBound> norms = coefficient_norms(series_);
  UpperBound dropped;
  for (; norms.size() > 1 && dropped + norms.back() <= negligible; norms.pop_back())
    dropped += norms.back();
  error_ += dropped;
  const std::size_t degree = std::max<std::size_t>(norms.size(), 1) - 1;

  // These points determine the determinant, and lie within pi / (2 points) of every angle.
  const auto grid = ChebyshevGrid::first_kind(std::max<std::size_t>(size, 3) * degree + 1);
  overshoot_ = chebyshev_overshoot(degree, grid.size());
  values_.assign(grid.size(), Matrix(size));
  for (std::size_t entry = 0; entry < series_.size(); ++entry) {
    series_[entry].resize(degree + 1);
    BallVector values = grid.values(series_[entry]);
    for (std::size_t k = 0; k < values.size(); ++k)
      values_[k].entries()[entry] = std::move(values[k]);
  }
  coarse_values_ = coarse_entries(values_);
  plain_sup_ = polynomial_sup(Matrix::identity(size));
  BallVector determinants(grid.size());
  std::ranges::transform(values_, determinants.begin(), determinant);
  determinant_series_ = grid.coefficients(determinants);
  determinant_series_.resize(size * degree + 1);
  follow_determinant(determinant_series_);
}

// Proof: certificate.md, section 6.
void SideBound::follow_determinant(const BallVector& series) {
  UpperBound variation;
  for (std::size_t k = 1; k < series.size(); ++k) variation += series[k].upper();
  if (const Ball range = Ball(series[0]).widen(variation); is_sharp(range)) {
    least_determinant_ = series[0].lower() - variation;
    polynomial_turning_ = arg(chebyshev_end_value(series, 1) / chebyshev_end_value(series, -1));
    return;
  }
  if (series.size() > kMaxPanelNodes) return;
  // Walks along cells on which the values lie in a convex set without zero, so that no turn is
  // missed.
  const PrecisionScope scope(working_precision() + 2 * static_cast<Bits>(series.size()));
  const Polynomial polynomial(chebyshev_to_monomial(series));
  std::optional<LowerBound> least;
  std::vector<double> ends{1};
  double position = -1;
  for (int count = 0; !ends.empty(); ++count) {
    const Ball range = polynomial(hull(Ball(position), Ball(ends.back())));
    const bool exhausted = count > kMaxCells || ends.back() - position < 0x1p-30;
    if (!is_sharp(range) && !exhausted) {
      ends.push_back((position + ends.back()) / 2);
      continue;
    }
    if (range.contains_zero()) return;
    least = min(least.value_or(range.lower()), range.lower());
    polynomial_turning_ += arg(polynomial(Ball(ends.back())) / polynomial(Ball(position)));
    position = ends.back();
    ends.pop_back();
  }
  least_determinant_ = least.value_or(LowerBound());
}

UpperBound SideBound::polynomial_sup(const Matrix& frame) const {
  if (plain_sup_ && norm(frame - Matrix::identity(frame.size())).is_zero()) return *plain_sup_;
  if (const auto largest = largest_coarse_norm(frame, coarse_values_))
    return UpperBound(*largest) * overshoot_;
  UpperBound largest;
  for (const Matrix& value : values_) largest = max(largest, operator_norm(frame * value));
  return largest * overshoot_;
}

LowerBound SideBound::least_singular_value(const Matrix& frame) const {
  return determinant(frame).lower() * least_determinant_ /
         pow(polynomial_sup(frame), frame.size() - 1);
}

UpperBound SideBound::sup(const Matrix& frame) const {
  return polynomial_sup(frame) + operator_norm(frame) * error_;
}

UpperBound SideBound::inverse_sup(const Matrix& frame) const {
  return UpperBound(1) / (least_singular_value(frame) - operator_norm(frame) * error_);
}

Ball SideBound::turning() const {
  // At each of two ends, each eigenvalue of (polynomial)^-1 Psi is within asin(r) <= pi r / 2 of
  // the real axis.
  const std::size_t size = values_.front().size();
  const UpperBound ratio = error_ / least_singular_value(Matrix::identity(size));
  if (!(ratio < LowerBound(1))) return Ball::indeterminate();
  return Ball(polynomial_turning_).widen_real((Ball::pi() * size).upper() * ratio);
}

Matrix SideBound::gram() const {
  constexpr std::size_t kPoints = 4;
  Matrix sum(values_.front().size());
  for (std::size_t k = 0; k < kPoints; ++k) {
    const Matrix value = values_[k * (values_.size() - 1) / (kPoints - 1)].midpoint();
    sum += value * adjoint(value);
  }
  return sum;
}

SideBound SideBound::mirror_image(MirrorKind kind) const {
  SideBound image = *this;
  image.series_ = mirrored(std::move(image.series_), kind);
  for (Matrix& value : image.values_) value = mirrored(value, kind);
  image.coarse_values_ = coarse_entries(image.values_);
  return image;
}

SideBound SideBound::conjugate_image() const {
  SideBound image = *this;
  image.series_ = conjugated(std::move(image.series_));
  for (Matrix& value : image.values_) value = conjugated(std::move(value));
  image.coarse_values_ = coarse_entries(image.values_);
  for (Ball& term : image.determinant_series_) term = conj(std::move(term));
  image.polynomial_turning_ = -polynomial_turning_;
  return image;
}

// Proof: certificate.md, section 6.
UpperBound chebyshev_overshoot(std::size_t degree, std::size_t points) {
  return (1 / (1 - ldexp(pow(Ball::pi() * degree / (2 * points), 2), -1))).upper();
}

// Proof: certificate.md, section 2.
Matrix balancing_frame(const Matrix& gram) {
  // The inverse of Cholesky's factor. Any exact matrix is sound, so a failure costs only tightness.
  const std::size_t size = gram.size();
  Matrix factor(size);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      Ball rest = gram(row, column);
      for (std::size_t k = 0; k < column; ++k) rest -= factor(row, k) * conj(factor(column, k));
      factor(row, column) =
          (row == column ? sqrt(abs(rest)) : rest / factor(column, column)).midpoint();
    }
  }
  const Matrix frame = inverse(factor);
  return frame.is_finite() ? frame.midpoint() : Matrix::identity(size);
}

}  // namespace rhcert

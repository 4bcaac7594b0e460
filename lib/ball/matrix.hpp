// Small square matrices of balls.
#pragma once

#include <cstddef>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

class Matrix {
 public:
  /// The zero matrix.
  explicit Matrix(std::size_t size = 0) : size_(size), entries_(size * size) {}
  /// From size * size entries, row by row.
  Matrix(std::size_t size, BallVector entries);
  static Matrix identity(std::size_t size);

  std::size_t size() const { return size_; }
  Ball& operator()(std::size_t row, std::size_t column) { return entries_[row * size_ + column]; }
  const Ball& operator()(std::size_t row, std::size_t column) const {
    return entries_[row * size_ + column];
  }
  std::span<Ball> entries() { return entries_; }
  std::span<const Ball> entries() const { return entries_; }

  Matrix& operator+=(const Matrix& other);
  Matrix& operator-=(const Matrix& other);
  /// Widens every entry.
  Matrix& widen(const UpperBound& error);
  Matrix midpoint() const;
  bool is_finite() const;
  bool overlaps(const Matrix& other) const;

 private:
  std::size_t size_;
  BallVector entries_;
};

inline Matrix operator+(Matrix a, const Matrix& b) { return a += b; }
inline Matrix operator-(Matrix a, const Matrix& b) { return a -= b; }
Matrix operator*(const Matrix& a, const Matrix& b);
Matrix operator*(const Ball& factor, Matrix a);
Ball determinant(const Matrix& a);
/// Indeterminate unless every matrix in the ball is proven invertible.
Matrix inverse(const Matrix& a);

/// The Frobenius norm of a matrix, or the Euclidean norm of a list of entries.
UpperBound norm(std::span<const Ball> entries);
inline UpperBound norm(const Matrix& a) { return norm(a.entries()); }
LowerBound norm_lower(const Matrix& a);
/// The spectral norm: the smaller of the Frobenius norm and sqrt(|a|_1 |a|_inf).
UpperBound operator_norm(const Matrix& a);

/// Owns an Arb matrix of any shape, for Arb's own linear algebra.
class ArbMatrix {
 public:
  ArbMatrix(std::size_t rows, std::size_t columns);
  explicit ArbMatrix(const Matrix& matrix);
  ~ArbMatrix() { acb_mat_clear(value_); }
  ArbMatrix(const ArbMatrix&) = delete;
  ArbMatrix& operator=(const ArbMatrix&) = delete;

  acb_mat_struct* raw() { return value_; }
  const acb_mat_struct* raw() const { return value_; }
  void set(std::size_t row, std::size_t column, const Ball& value);
  Ball get(std::size_t row, std::size_t column) const;

 private:
  acb_mat_t value_;
};

}  // namespace rhcert

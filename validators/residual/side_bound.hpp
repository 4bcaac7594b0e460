// Bounds on a boundary value of Psi along one side of one panel, and on its inverse.
#pragma once

#include "rhcert/ball/coarse_ball.hpp"
#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"

namespace rhcert {

/// A frame is a constant invertible matrix F, by which Psi is multiplied on the left.
class SideBound {
 public:
  /// The boundary value lies within `error` of this Chebyshev series, in the spectral norm.
  /// Trailing terms that sum to at most `negligible` are moved into the error.
  SideBound(std::size_t size, Density series, UpperBound error, const UpperBound& negligible);

  /// The spectral norms of F Psi and of its inverse. The second is infinite if Psi may be singular.
  UpperBound sup(const Matrix& frame) const;
  UpperBound inverse_sup(const Matrix& frame) const;
  /// The change in arg det Psi from the panel's start to its end, if inverse_sup is finite.
  Ball turning() const;
  /// The sum of Psi Psi* over some points: an approximation, from which to choose a frame.
  Matrix gram() const;

  /// For S Psi S.
  SideBound mirror_image(MirrorKind kind = MirrorKind::sigma2) const;
  /// For sigma1 conj(Psi) sigma1.
  SideBound conjugate_image() const;

  /// The terms that are kept, and the distance of Psi from their sum Q.
  const Density& series() const { return series_; }
  const UpperBound& error() const { return error_; }
  /// The spectral norm of F Q; the Chebyshev series of det Q; and a bound on its modulus.
  UpperBound polynomial_sup(const Matrix& frame) const;
  const BallVector& determinant_series() const { return determinant_series_; }
  const LowerBound& least_determinant() const { return least_determinant_; }

 private:
  LowerBound least_singular_value(const Matrix& frame) const;
  void follow_determinant(const BallVector& series);

  Density series_;
  BallVector determinant_series_;
  /// The polynomial at Chebyshev points, and by how much its supremum can exceed theirs.
  std::vector<Matrix> values_;
  /// The same in doubles, if they fit.
  std::vector<CoarseBall> coarse_values_;
  UpperBound overshoot_;
  /// The spectral norm of Q, which its images share.
  std::optional<UpperBound> plain_sup_;
  UpperBound error_;
  LowerBound least_determinant_;
  Ball polynomial_turning_;
};

/// Times the largest norm of a polynomial at so many Chebyshev points of the first kind, or at one
/// more of the second, bounds its norm on [-1, 1]. The points must be at least twice as many as the
/// degree.
UpperBound chebyshev_overshoot(std::size_t degree, std::size_t points);

/// A frame in which the rows of Psi are about orthonormal on average.
Matrix balancing_frame(const Matrix& gram);

}  // namespace rhcert

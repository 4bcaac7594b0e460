// The parametrices of Painleve II for x < 0, in the variable z = lambda / sqrt|x|: parabolic
// cylinder functions near the stationary points 1/2 and -1/2, and P away from them.
// docs/parametrix.md derives the formulas. No exponential of xi appears in them, save one phase.
#pragma once

#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/painleve2/stokes.hpp"

namespace rhcert {

inline constexpr double kMaxParametrixX = 1e100;

/// The quarter planes about z = 1/2 between the legs of the lens, anticlockwise from arg = -pi/4.
enum class Sector { east, north, west, south };

/// Its constants are computed once, at the working precision of its construction.
class Parametrix {
 public:
  /// Throws Refusal, with the reason, unless x is real and negative and s1 s3 is not 1.
  Parametrix(const Stokes& stokes, const Expr& x);

  /// -log(1 - s1 s3) / (2 pi i), with the principal logarithm.
  const Ball& nu() const { return nu_; }
  /// |x|^(3/2) and sqrt|x|.
  const Ball& xi() const { return xi_; }
  const Ball& scale() const { return scale_; }
  /// Bounds the multipliers of the exponentials on the legs of the lens.
  const UpperBound& largest_multiplier() const { return largest_multiplier_; }

  /// The global parametrix P, which is cut along [-1/2, 1/2].
  Matrix global(const Ball& z) const;
  /// The local parametrix times P^-1 at z = 1/2 + w, by the formula of one sector. That formula is
  /// analytic on the closed sector, for 0 < |w| <= 1/2.
  Matrix matching(Sector sector, const Ball& w) const;
  /// The local parametrix of the east sector, continued to all |w| <= 1/2.
  Matrix core(const Ball& w) const;
  /// The leading term of u(x) as x -> -infinity, where |Re nu| < 1/2.
  Ball leading_term() const;

 private:
  struct LocalPoint;
  LocalPoint locate(const Ball& w) const;

  Ball nu_;
  Ball scale_;
  Ball xi_;
  /// The logarithm of d zeta / dz at z = 1/2.
  Ball log_slope_;
  /// The constants of the two off-diagonal entries. Their product is nu.
  Ball upper_;
  Ball lower_;
  UpperBound largest_multiplier_;
};

/// sigma_2 m sigma_2, which turns a value at z into the value at -z.
Matrix mirrored(const Matrix& m);

}  // namespace rhcert

// Initial data for mKdV, and the bounds on their scattering data that need no solving.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "rhcert/ball/lazy.hpp"
#include "rhcert/validators/scattering/strip_function.hpp"

namespace rhcert {

/// How the centre of the data is chosen. Any centre gives true results, but a stored candidate fits
/// only the one that it was made with.
struct Centring {
  std::optional<double> given{};
  /// Release 0.1 kept its first estimate, and stored no centre.
  bool refine = true;
};

/// Proven real, and holomorphic and exponentially decaying in a strip about the real line.
/// Everything here is about the centred data u(x) = u0(x + centre()), and their a(z) and b(z).
class Potential {
 public:
  /// No claim is made beyond this distance from the real z axis.
  static constexpr double kMaxStrip = 1e6;

  /// From a formula in x. Throws InputError, naming the cause, if those proofs fail.
  explicit Potential(const Expr& initial, const Centring& centring = {});

  const StripFunction& function() const { return function_; }
  double centre() const { return centre_; }
  /// An estimate of the width of the data.
  double spread() const { return spread_; }
  /// a and b are holomorphic where |Im z| < strip().
  double strip() const { return strip_; }

  /// Bounds the integral of |u|.
  const UpperBound& mass() const { return lines_.front().mass; }
  /// Bounds the integral of |u(x)| exp(2 height |x|).
  UpperBound moment(const UpperBound& height) const { return moment_on(0, height); }

  /// Bounds on a box, finite only if the function is holomorphic there. Those of b and of rho hold
  /// for the mirrored data too.
  UpperBound bound_a(const Ball& z) const;
  UpperBound bound_b(const Ball& z) const;
  UpperBound bound_rho(const Ball& z) const;
  /// Bounds |b(w + side * s)| and |rho(w + side * s)| for w in `start`.
  AnalyticFunction::Decay decay_b(const Ball& start, int side) const;
  AnalyticFunction::Decay decay_rho(const Ball& start, int side) const;

 private:
  /// The line Im x = height, up to which u is regular. The first is the real line.
  struct Line {
    double height;
    UpperBound mass;
    /// cosh(mass).
    UpperBound growth;
    /// An estimate of log2 of their product.
    double log2_size = 0;
  };

  void add_line(double height, double slack);
  std::size_t best_line(double distance, std::size_t first) const;
  UpperBound moment_on(std::size_t line, const UpperBound& height) const;
  /// The factor before the exponential in the bound on b from this line.
  UpperBound scale_of_b(std::size_t line, const Ball& z) const;
  UpperBound quotient_by_a(const UpperBound& bound_on_b, const Ball& z) const;

  double centre_;
  StripFunction function_;
  double spread_ = 1;
  double strip_ = kMaxStrip;
  /// Heights are rounded up to a multiple of one of these powers of two.
  double grain_ = 1;
  double coarse_grain_ = 1;
  std::vector<Line> lines_;
  Memo<std::pair<std::size_t, double>, UpperBound> moments_;
};

}  // namespace rhcert

// The Riemann-Hilbert problem of mKdV on four contours. scattering.md proves them equivalent.
#pragma once

#include <string_view>

#include "rhcert/validators/certificate.hpp"
#include "rhcert/validators/equations/mkdv/data.hpp"

namespace rhcert {

enum class MkdvContour {
  line,      ///< The real line, undeformed.
  painleve,  ///< The segment [-1, 1] and four legs.
  lens,      ///< The same, with a lens opened around the segment.
  saddle,    ///< Two horizontal lines.
};
std::string_view name_of(MkdvContour contour);
/// Throws InputError for any other name.
MkdvContour parse_mkdv_contour(std::string_view name);

/// The choices that turn a point into a problem. They affect cost and tightness, never truth. The
/// problem's variable is z / unit, and lengths here are in that variable.
struct MkdvPlan {
  MkdvContour contour = MkdvContour::line;
  /// Solve at (-x, -t) for the data u(-x, 0).
  bool mirrored = false;
  Rational unit = 1;
  /// Of the horizontal parts of the contour.
  double height = 1;
  /// The lens's segment is cut into pieces that grow from this length, away from its ends.
  double grading = 1;
  /// The scattering model aims at this many bits.
  Bits accuracy = kCoarseBits;
  /// Errors in the jump below 2^log2_negligible are not worth any work.
  long log2_negligible = -kCoarseBits;
  Bits guard_bits = 48;
  /// Cuts the contour at Re z = 0, so that the symmetry z -> -z halves the work. For initial data
  /// the symmetry z -> conj z is used too.
  bool halved = false;
  /// About the farthest z at which the jumps matter, not in units. Zero if it is not known.
  std::complex<double> extent{};
};

/// Throws Refusal unless the plan's contour is proven equivalent to the real line.
Problem mkdv_problem(const MkdvData& data, const MkdvPoint& point, const MkdvPlan& plan);
/// The same contour, with the variable x in its jumps. It is equivalent for every real x.
Problem mkdv_problem_in_x(const MkdvData& data, const MkdvPoint& near, const MkdvPlan& plan);

/// u from the matrix Phi1 of a problem made with this plan: 2i unit (Phi1)_12.
Ball mkdv_value(const MkdvData& data, const MkdvPlan& plan, const Matrix& phi1);
/// The same formula, which keeps its imaginary part, for a complex x.
Ball mkdv_continued_value(const MkdvPlan& plan, const Matrix& phi1);

}  // namespace rhcert

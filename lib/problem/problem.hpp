// A Riemann-Hilbert problem, exactly: find Phi, analytic off an oriented contour and I at infinity,
// with Phi+ = Phi- G on the contour. The + side is on the left.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "rhcert/problem/expr.hpp"

namespace rhcert {

inline constexpr std::size_t kMaxMatrixSize = 8;
inline constexpr std::size_t kMaxCurves = 400;

/// The variable in which jumps are written.
Expr spectral_variable();

/// A square matrix of formulas in the variable z.
class Jump {
 public:
  Jump(std::initializer_list<std::initializer_list<Expr>> rows);
  Jump(std::size_t size, std::vector<Expr> entries);
  Jump(const Expr& scalar) : Jump(1, std::vector<Expr>{scalar}) {}
  static Jump identity(std::size_t size);
  /// [[1, 0], [entry, 1]] and [[1, entry], [0, 1]].
  static Jump lower(const Expr& entry) { return {{1, 0}, {entry, 1}}; }
  static Jump upper(const Expr& entry) { return {{1, entry}, {0, 1}}; }

  std::size_t size() const { return size_; }
  const Expr& operator()(std::size_t row, std::size_t column) const {
    return entries_[row * size_ + column];
  }
  /// Row by row.
  const std::vector<Expr>& entries() const { return entries_; }
  /// G - I, row by row. A constant term 1 on the diagonal cancels exactly.
  std::vector<Expr> deviation() const;

 private:
  std::size_t size_;
  std::vector<Expr> entries_;
};

Jump operator*(const Jump& a, const Jump& b);

/// An index into a problem's vertices. Curves meet only where they name the same vertex.
using VertexId = std::size_t;

/// A segment or a circular arc, with a parameter t in [0, 1], or a ray, with t in [0, infinity).
struct Curve {
  VertexId from;
  /// Nothing for a ray.
  std::optional<VertexId> to;
  /// For an arc, tan(angle / 4), where the angle that it turns through is positive anticlockwise;
  /// zero for a segment. For a ray, the direction: z = from + t * shape.
  Expr shape;
  /// A ray that is oriented towards its vertex, against t.
  bool inward;
  Jump jump;
  /// For messages.
  std::string name;
  /// The stage of the scaled and shifted solver that the curve belongs to.
  std::size_t group = 0;

  bool is_ray() const { return !to.has_value(); }
};

/// The Pauli matrix S of a symmetry Phi(-z) = S Phi(z) S.
enum class MirrorKind { sigma2, sigma1 };

/// Curves must not cross, and an arc should turn through at most a right angle.
class Problem {
 public:
  explicit Problem(std::size_t size);

  VertexId add_vertex(const Expr& point);
  /// Curves whose jump is exactly I are left out.
  void add_curve(Curve curve);
  void add_segment(VertexId from, VertexId to, Jump jump, std::string name, std::size_t group = 0);
  void add_arc(VertexId from, VertexId to, const Expr& angle, Jump jump, std::string name,
               std::size_t group = 0);
  void add_ray(VertexId from, const Expr& direction, Jump jump, std::string name,
               std::size_t group = 0);
  void add_inward_ray(VertexId to, const Expr& direction, Jump jump, std::string name,
                      std::size_t group = 0);

  std::size_t size() const { return size_; }
  const std::vector<Expr>& vertices() const { return vertices_; }
  const std::vector<Curve>& curves() const { return curves_; }

  /// Extra precision for points and jumps, whose formulas may cancel. It affects only tightness.
  Bits guard_bits() const { return guard_bits_; }
  void set_guard_bits(Bits bits) { guard_bits_ = bits; }

  /// Says that the second half of the curves is the image of the first under z -> -z, vertex for
  /// vertex, with the 2 by 2 jumps S G(-z) S. The problem becomes mirrored only if the form of its
  /// formulas proves that; otherwise both halves are solved and validated. Adding a curve undoes
  /// it.
  void assert_mirrored(MirrorKind kind = MirrorKind::sigma2);
  bool is_mirrored() const { return mirrored_; }
  MirrorKind mirror_kind() const { return mirror_kind_; }

  /// Says that z -> conj z maps the contour to itself, and that a curve off the real line has the
  /// jump I - sigma1 conj(G - I) sigma1 of its conjugate's G. As with a mirror, this counts only if
  /// the form of the formulas proves it, and until a curve is added or a value is substituted.
  void assert_conjugate();
  /// The conjugate of each curve, or nothing.
  const std::vector<std::size_t>& conjugates() const { return conjugates_; }
  /// A curve of which this one is an image by those two symmetries, or else itself.
  std::size_t original_of(std::size_t curve) const;

  /// The same problem with values for its other variables, in the jumps and in the contour.
  Problem with(const Bindings& values) const;

 private:
  std::size_t size_;
  std::vector<Expr> vertices_;
  std::vector<Curve> curves_;
  Bits guard_bits_ = 48;
  bool mirrored_ = false;
  MirrorKind mirror_kind_ = MirrorKind::sigma2;
  std::vector<std::size_t> conjugates_;
};

}  // namespace rhcert

// A reflection coefficient rho(z), from scattering or from a formula, as the contours need it.
#pragma once

#include <optional>

#include "rhcert/problem/function.hpp"

namespace rhcert {

/// Calls may come from any thread, and results never depend on their order.
class Reflection {
 public:
  enum class Part {
    outer,  ///< rho(z).
    inner,  ///< rho(z) / (1 - rho(z) rho(-z)), which the lens carries.
  };

  struct Request {
    Part part = Part::outer;
    /// For the data u(-x, 0).
    bool mirrored = false;
    Bits accuracy = kCoarseBits;
    /// The farthest point at which values will be wanted, if that is known. One model then serves
    /// up to it.
    std::complex<double> extent{};
  };

  /// Estimates, for choosing a contour.
  struct Shape {
    /// The width of the initial data in x.
    double spread = 1;
    /// log2 of the largest |a| on the real line.
    double log2_gain = 0;
    /// Heights up to which the two parts are regular, and cheap to evaluate.
    double outer_height = 1;
    double inner_height = 1;
    /// The outer part is regular up to here, at a higher cost.
    double greatest_height = 1;
    /// The height of its nearest singularity.
    double strip = 1;
  };

  virtual ~Reflection() = default;

  /// All else is about the centred data u(x + centre(), 0).
  virtual double centre() const = 0;
  virtual bool has_mirror() const = 0;
  /// Whether the data are proven real, so that either part f has conj f(z) = f(-conj z).
  virtual bool has_real_data() const { return false; }
  virtual Shape shape() const = 0;

  /// Whether the part is proven holomorphic, and exponentially decaying, for 0 <= Im z <= height if
  /// it is the outer one, and for |Im z| <= height if it is the inner one.
  virtual bool is_regular(Part part, double height) const = 0;
  /// A cheap bound on a box. Like value(), it is finite only if the part is holomorphic there.
  virtual UpperBound bound(Part part, const Ball& z) const = 0;
  virtual Ball value(const Request& request, const Ball& z) const = 0;
  virtual Polynomial taylor(const Request& request, const Ball& z, std::size_t length) const = 0;
  /// A bound on the rays w + side * s, for w in `start`.
  virtual std::optional<AnalyticFunction::Decay> decay(Part part, const Ball& start,
                                                       int side) const = 0;
};

}  // namespace rhcert

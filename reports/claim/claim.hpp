// Is |value - formula| <= bound? On a grid of points, or for every real x of an interval.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rhcert/problem/painleve2/stokes.hpp"
#include "rhcert/problem/value_list.hpp"
#include "rhcert/reference/value_row.hpp"
#include "rhcert/reports/claim/order_fit.hpp"
#include "rhcert/reports/formats.hpp"
#include "rhcert/validators/claim/comparison.hpp"

namespace rhcert {

struct Claim {
  Expr formula;
  Expr bound;
};

struct ClaimPoint {
  /// The value of each of the result's variables.
  std::vector<std::string> inputs{};
  Comparison comparison{Ball::indeterminate(), Ball::indeterminate(), Ball::indeterminate()};
  /// Why there is no value.
  std::string failure{};

  Verdict verdict() const;
  /// Empty unless the verdict is undecided.
  std::string reason() const;
};

struct ClaimResult {
  std::vector<std::string> variables;
  Verdict verdict = Verdict::undecided;
  /// Where the ratio is largest, of the points examined. If the claim fails, it fails here.
  std::optional<ClaimPoint> worst{};
  /// Enclose the supremum of |value - formula| / bound.
  LowerBound least_ratio{};
  UpperBound greatest_ratio{};
  std::optional<OrderFit> fit{};
  /// What could not be decided, and why.
  std::string reason{};
  /// Every point of a grid.
  std::vector<ClaimPoint> points{};

  /// Updates the worst point and the least ratio. Throws InputError if the bound is not real there.
  void examine(const ClaimPoint& point);
  bool is_refuted() const { return worst && worst->comparison.fails(); }
  /// "x = 1, t = 2".
  std::string place_of(const ClaimPoint& point) const;
};

/// The name by which formulas refer to ClaimGrid::special.
inline constexpr const char* kPainleveLimit = "painleve_limit";

struct ClaimGrid {
  using Indices = std::vector<std::size_t>;

  std::vector<std::string> variables;
  std::size_t size = 0;
  /// Binds all the variables, and perhaps more.
  std::function<Bindings(std::size_t index)> point;
  /// The first value of each row is compared. The sink takes a position in the list of indices.
  std::function<void(const Indices&, long digits, const RowSink&)> tabulate;
  /// Digits are doubled, up to these, for points that need it.
  long most_digits = 0;
  /// If set, encloses a built-in formula that has no closed form.
  std::function<BallVector(const Indices&, long digits)> special{};
};

ClaimResult decide_on_grid(const Claim& claim, const ClaimGrid& grid, long digits);

/// For Painleve II and every real x of the interval. `progress` is told the fraction covered.
ClaimResult decide_on_interval(const Claim& claim, const Stokes& stokes, const Interval& interval,
                               long digits, const std::function<void(double)>& progress = {});

/// The best constant is enclosed to about this relative width, where the digits allow it.
inline constexpr double kRatioTolerance = 1e-6;

}  // namespace rhcert

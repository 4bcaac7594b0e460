#include "rhcert/validators/scattering/potential.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/validators/scattering/admission.hpp"

namespace rhcert {

namespace {

/// |a| may reach exp(mass), and the work grows with its logarithm.
constexpr double kMaxMass = 200;
/// Lines that carry this much more mass than the real line never give the best bound.
constexpr double kUselessMass = 150;

double power_of_two_below(double value) { return std::ldexp(1.0, std::ilogb(value)); }

Expr moved_by(const Expr& initial, double centre) {
  return centre == 0 ? initial : substitute(initial, {{"x", Expr::variable("x") + Expr(centre)}});
}

/// The data as seen from this centre. Throws InputError unless they are proven real and decaying.
StripFunction admitted(const Expr& initial, double centre) {
  StripFunction function(moved_by(initial, centre), "x");
  require_real(function);
  require_decay(function);
  return function;
}

/// A heuristic: 0, unless a polynomial in the formula has its roots beyond the search for decay.
double distant_root(const Expr& initial) {
  const PrecisionScope scope(StripFunction::kBits);
  const Evaluator evaluator(initial, "x");
  for (const Evaluator::Step& step : evaluator.steps()) {
    const std::size_t length = step.polynomial ? step.polynomial->length() : 0;
    if (length < 2) continue;
    const Ball mean = -step.polynomial->coefficient(length - 2) /
                      (static_cast<long>(length - 1) * step.polynomial->coefficient(length - 1));
    const double root = mean.estimate().real();
    if (std::isfinite(root) && std::abs(root) > StripFunction::kFarthest / 16) return root;
  }
  return 0;
}

[[noreturn]] void refuse_distance(double centre) {
  throw InputError(fmt::format(
      "the data lie near x = {:g}, too far from 0 for their width; shift them, and --x, towards 0",
      centre));
}

/// A short binary number near the centre of mass. Seen from afar, narrow data look wide, so the
/// estimate is repeated from nearer by.
double locate(const Expr& initial, bool refine) {
  constexpr int kMostRounds = 6;
  constexpr double kMostWidthsOff = 8;
  double centre = refine ? distant_root(initial) : 0;
  if (std::abs(centre) > 0x1p90) refuse_distance(centre);
  for (int round = 0; round < kMostRounds; ++round) {
    const StripFunction::Integral shape = admitted(initial, centre).integral(0, 0, 0.25);
    if (!(shape.spread > 0) || (round > 0 && std::abs(shape.mean) <= kMostWidthsOff * shape.spread))
      return centre;
    const double grain = power_of_two_below(shape.spread / 2);
    centre += std::round(shape.mean / grain) * grain;
    if (!refine || centre == 0) return centre;
  }
  refuse_distance(centre);
}

/// Bounds exp(-x). Arb's quick exponential of a bound is sharp only for moderate arguments.
UpperBound inverse_exp(const LowerBound& x) {
  if (x < LowerBound(256)) {
    UpperBound result;
    mag_expinv(result.raw(), x.raw());
    return result;
  }
  const PrecisionScope scope(kCoarseBits);
  return exp(-Ball(x)).upper();
}

/// Bounds max(0, -Im z).
UpperBound depth_below_axis(const Ball& z) {
  Ball depth;
  const Ball lowered = -z.imag();
  arb_nonnegative_part(acb_realref(depth.raw()), acb_realref(lowered.raw()));
  return proven_less_equal(lowered, 0) ? UpperBound() : depth.upper();
}

}  // namespace

// Proof: scattering.md, section 2.
Potential::Potential(const Expr& initial, const Centring& centring)
    : centre_(centring.given ? *centring.given : locate(initial, centring.refine)),
      function_(substitute(initial, {{"x", Expr::variable("x") + Expr(centre_)}}), "x") {
  if (centring.given) admitted(initial, centre_);
  const PrecisionScope scope(StripFunction::kBits);
  if (const double spread = function_.integral(0, 0, 0.25).spread; spread > 0) spread_ = spread;
  for (const int side : {1, -1}) {
    const auto far = function_.decay(Ball(side * StripFunction::kFarthest), side);
    strip_ = far ? std::min(strip_, Ball(far->rate).estimate().real() / 2) : 0;
  }
  const double top = function_.regular_height(power_of_two_below(8 * spread_));
  if (top == 0 || strip_ == 0) {
    throw InputError(
        "the data must be analytic and decay in a strip about the real line, and that cannot be "
        "proven");
  }
  grain_ = power_of_two_below(std::min(strip_ / 32, 0.25 / spread_));
  coarse_grain_ = power_of_two_below(std::min(strip_ / 7, 0.25 / spread_));
  add_line(0, 0.05);
  if (!(mass() < UpperBound(kMaxMass))) {
    throw InputError(fmt::format("the integral of |u0| may be {}, which is beyond the limit of {}",
                                 to_decimal(mass()), kMaxMass));
  }
  const UpperBound useless = UpperBound(2) * mass() + UpperBound(kUselessMass);
  for (const double fraction : {0.0625, 0.125, 0.1875, 0.25, 0.3125, 0.375, 0.5, 0.75, 0.875, 1.}) {
    if (lines_.size() == 1 || lines_.back().mass < useless) add_line(fraction * top, 0.125);
  }
}

void Potential::add_line(double height, double slack) {
  Line line{height, function_.integral(height, 0, slack).bound, {}};
  mag_cosh(line.growth.raw(), line.mass.raw());
  line.log2_size = (line.mass * line.growth).log2();
  lines_.push_back(std::move(line));
}

UpperBound Potential::moment_on(std::size_t line, const UpperBound& height) const {
  if (height.is_zero()) return lines_[line].mass;
  if (!(height < LowerBound(strip_))) return UpperBound::infinity();
  // Where the strip sets the grain, the moments change slowly until near its edge.
  const double wanted = mag_get_d(height.raw());
  const double grain = wanted < 0.625 * strip_ ? coarse_grain_ : grain_;
  const double rounded = std::ceil(wanted / grain) * grain;
  return moments_.get({line, rounded}, [&] {
    if (rounded >= strip_) return UpperBound::infinity();
    return function_.integral(lines_[line].height, 2 * rounded, 0.75).bound;
  });
}

std::size_t Potential::best_line(double distance, std::size_t first) const {
  const double slope = 2 * std::numbers::log2e * distance;
  const auto exponent = [&](const Line& line) { return line.log2_size - slope * line.height; };
  return std::ranges::min_element(lines_.begin() + first, lines_.end(), {}, exponent) -
         lines_.begin();
}

UpperBound Potential::scale_of_b(std::size_t line, const Ball& z) const {
  return lines_[line].growth * moment_on(line, z.imag().upper());
}

// Proof: scattering.md, section 2.
UpperBound Potential::quotient_by_a(const UpperBound& bound_on_b, const Ball& z) const {
  if (arb_is_nonnegative(acb_imagref(z.raw())) != 0) return bound_on_b;
  return bound_on_b * lines_.front().growth / (LowerBound(1) - bound_on_b * bound_on_b);
}

UpperBound Potential::bound_a(const Ball& z) const {
  const PrecisionScope scope(kCoarseBits);
  if (!z.is_finite()) return UpperBound::infinity();
  const UpperBound depth = depth_below_axis(z);
  const UpperBound& growth = lines_.front().growth;
  return depth.is_zero() ? growth : max(growth, UpperBound(1) + pow(moment(depth), 2) * growth);
}

// Proof: scattering.md, section 2.
UpperBound Potential::bound_b(const Ball& z) const {
  const LowerBound distance = z.real().lower();
  const std::size_t line = best_line(distance.estimate(), 0);
  return scale_of_b(line, z) * inverse_exp(LowerBound(2 * lines_[line].height) * distance);
}

UpperBound Potential::bound_rho(const Ball& z) const { return quotient_by_a(bound_b(z), z); }

// Proof: scattering.md, section 2.
AnalyticFunction::Decay Potential::decay_b(const Ball& start, int side) const {
  const PrecisionScope scope(kCoarseBits);
  const Ball distance = side * start.real();
  const std::size_t line = best_line(distance.estimate().real(), 1);
  const double rate = 2 * lines_[line].height;
  return {scale_of_b(line, start) * exp(-Ball(rate) * distance).upper(), LowerBound(rate)};
}

AnalyticFunction::Decay Potential::decay_rho(const Ball& start, int side) const {
  AnalyticFunction::Decay decay = decay_b(start, side);
  decay.scale = quotient_by_a(decay.scale, start);
  return decay;
}

}  // namespace rhcert

#include "rhcert/reference/ode/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rhcert/problem/evaluator.hpp"
#include "rhcert/reference/certify.hpp"

namespace rhcert {

namespace {

using Route = Leg::Route;

/// Below this, the square of the error would spoil a long integration.
constexpr Bits kLeastBits = 56;
constexpr Bits kAiryGuardBits = 16;
constexpr double kRowSeconds = 1e-4;
/// No new start costs less than this.
constexpr double kCheapSeconds = 2e-3;
/// A leg is ended once it has cost this many solves, so that other threads have work.
constexpr double kSolvesPerLeg = 6;

std::complex<double> place_of(const Stop& stop) { return stop.position.estimate(); }

bool is_in_range(const Stop& stop) { return std::abs(place_of(stop)) <= kMaxOdeDistance; }

bool same_point(const Stop& a, const Stop& b) {
  return a.position.contains(b.position) && to_string(a.x) == to_string(b.x);
}

double spur_seconds(const Stop& stop, Bits bits) {
  return OdeCost::spur_seconds(place_of(stop).real(), place_of(stop), bits);
}

}  // namespace

double origin_near(double x) {
  const double unit = std::ldexp(0.25, -std::ilogb(std::sqrt(1 + std::abs(x))));
  return std::ceil(x / unit) * unit;
}

Planner::Planner(const Stokes& stokes, long digits, PainleveMethod method)
    : stokes_(stokes),
      digits_(digits),
      method_(method),
      cost_(stokes),
      amplitude_(evaluate_accurately(stokes.s1())) {}

double Planner::rh_seconds(const Expr&, long) const { return HUGE_VAL; }

Effort Planner::effort_to(const Leg& leg, const Stop& last, Bits extra) const {
  const double right = place_of(leg.stops.front()).real();
  const double left = place_of(last).real();
  // Of n rows, one comes about n times nearer to a zero or a pole than most.
  const double wanted =
      std::max(kLeastBits, bits_for_digits(digits_)) + extra + std::ilogb(leg.stops.size());
  const auto origin_for = [&](double bits) {
    if (leg.route == Route::from_rh) return leg.origin;
    return origin_near(std::max(right, airy_threshold(amplitude_, bits)));
  };
  const double needed = wanted + std::max(cost_.lost_bits(origin_for(wanted), left),
                                          cost_.lost_bits(origin_for(wanted), right));
  const double digits = std::ceil(needed * std::log10(2.0));
  const double most =
      leg.route == Route::from_rh ? kMaxSolveDigits : kMaxOdeBits * std::log10(2.0) - 1;
  if (digits > most) {
    return {.obstacle = fmt::format("the integration would need {:.4g} digits at its start, and "
                                    "the limit for these Stokes data is {:.0f}",
                                    digits, std::floor(most))};
  }
  Effort effort{origin_for(needed), static_cast<Bits>(needed), static_cast<long>(digits)};
  if (leg.route == Route::from_rh) {
    effort.start_digits -= 2;  // A certificate usually has that many to spare.
    effort.start_seconds = rh_seconds(Expr(effort.origin), effort.start_digits);
  }
  effort.axis_seconds = cost_.axis_seconds(std::max(right, effort.origin),
                                           std::min(left, effort.origin), effort.bits);
  if (effort.start_seconds + effort.axis_seconds + spur_seconds(last, effort.bits) >
      kMaxRunSeconds) {
    effort.obstacle = too_long_reason();
  }
  return effort;
}

Effort Planner::effort(const Leg& leg, Bits extra) const {
  return effort_to(leg, leg.stops.back(), extra);
}

Leg Planner::priced(Leg leg) const {
  const Effort first =
      is_in_range(leg.stops.back())
          ? effort(leg, 0)
          : Effort{.obstacle = fmt::format("the integration stops at |x| = {:g}", kMaxOdeDistance)};
  if (!first.obstacle.empty())
    return {Route::none, std::move(leg.stops), 0, HUGE_VAL, first.obstacle};
  leg.seconds = first.start_seconds + first.axis_seconds;
  return leg;
}

Leg Planner::basic_leg(std::vector<Stop> stops) const {
  return priced({stokes_.s2().is_zero() ? Route::from_airy : Route::from_rh, std::move(stops)});
}

bool Planner::is_in_airy_tail(const Stop& stop) const {
  if (!stokes_.s2().is_zero()) return false;
  if (stokes_.s1().is_zero()) return true;
  return place_of(stop).real() >=
             airy_threshold(amplitude_, bits_for_digits(digits_) + kAiryGuardBits) &&
         is_in_range(stop) && evaluate(stop.x).is_real();
}

Leg Planner::cheapest_new_leg(const Stop& stop) const {
  Leg best = basic_leg({stop});
  if (method_ == PainleveMethod::ode) return best;
  if (!stop.position.is_real() && is_in_range(stop)) {
    Leg nearby = priced({Route::from_rh, {stop}, origin_near(place_of(stop).real())});
    if (nearby.seconds < best.seconds) best = std::move(nearby);
  }
  const double direct = rh_seconds(stop.x, digits_);
  if (direct < best.seconds + spur_seconds(stop, bits_for_digits(digits_))) {
    return {Route::rh_value, {stop}, origin_near(place_of(stop).real()), direct};
  }
  if (best.route == Route::none) best.obstacle += ", and no contour is of use there";
  return best;
}

void Planner::place(Stop stop, std::vector<Leg>& legs) const {
  Leg* const current = legs.empty() ? nullptr : &legs.back();
  if (current != nullptr && same_point(current->stops.back(), stop)) {
    current->stops.push_back(std::move(stop));
    return;
  }
  if (method_ == PainleveMethod::rh) {
    legs.push_back({Route::rh_value, {std::move(stop)}, 0, 1});
    return;
  }
  if (current == nullptr || !is_in_range(current->stops.front()) || !is_in_range(stop)) {
    legs.push_back(cheapest_new_leg(stop));
    return;
  }
  // A lone solve becomes the start of an integration when a second point joins it.
  const Route route = current->route;
  if (route == Route::rh_value) current->route = Route::from_rh;
  const Effort joined = effort_to(*current, stop, 0);
  const double seconds = joined.start_seconds + joined.axis_seconds;
  const double added = joined.obstacle.empty() ? seconds - current->seconds : HUGE_VAL;
  const bool long_leg = route == Route::from_rh
                            ? joined.axis_seconds > kSolvesPerLeg * joined.start_seconds
                            : joined.axis_seconds > kSolvesPerLeg;
  if (added > kCheapSeconds || long_leg) {
    Leg fresh = cheapest_new_leg(stop);
    const bool saves_time = fresh.route == Route::rh_value
                                ? fresh.seconds < added + spur_seconds(stop, joined.bits)
                                : fresh.seconds < added;
    if (saves_time || !joined.obstacle.empty() ||
        (fresh.route == Route::rh_value && joined.axis_seconds > kSolvesPerLeg * fresh.seconds)) {
      current->route = route;
      legs.push_back(std::move(fresh));
      return;
    }
  }
  current->seconds = seconds;
  current->stops.push_back(std::move(stop));
}

std::vector<Leg> Planner::plan(std::span<const Expr> points) const {
  std::vector<Stop> stops;
  stops.reserve(points.size());
  for (std::size_t row = 0; row < points.size(); ++row) stops.emplace_back(row, points[row]);
  sort_leftwards(stops);

  std::vector<Leg> open;
  std::vector<Leg> legs;
  for (Stop& stop : stops) {
    if (method_ != PainleveMethod::rh && is_in_airy_tail(stop)) {
      legs.push_back({Route::airy_value, {std::move(stop)}});
    } else if (stokes_.s2().is_zero() && !stokes_.s1().is_zero() &&
               place_of(stop).real() > kMaxOdeDistance && stop.position.is_real()) {
      legs.push_back(
          {.stops = {std::move(stop)},
           .obstacle = fmt::format("u is too small to print beyond x = {:g}", kMaxOdeDistance)});
    } else {
      place(std::move(stop), open);
      if (open.back().route != Route::none) continue;
      legs.push_back(std::move(open.back()));
      open.pop_back();
    }
  }
  std::ranges::move(open, std::back_inserter(legs));

  std::vector<std::pair<std::size_t, std::size_t>> order;
  for (std::size_t k = 0; k < legs.size(); ++k) {
    Leg& leg = legs[k];
    if (leg.route == Route::none) leg.seconds = 0;
    leg.seconds += kRowSeconds * static_cast<double>(leg.stops.size());
    order.emplace_back(std::ranges::min_element(leg.stops, {}, &Stop::row)->row, k);
  }
  std::ranges::sort(order);
  std::vector<Leg> sorted;
  sorted.reserve(legs.size());
  for (const auto& [row, k] : order) sorted.push_back(std::move(legs[k]));
  return sorted;
}

}  // namespace rhcert

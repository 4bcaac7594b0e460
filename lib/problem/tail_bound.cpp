#include "rhcert/problem/tail_bound.hpp"

#include <algorithm>

namespace rhcert {

namespace {

using Kind = Expr::Kind;
constexpr std::size_t kMaxTerms = 300;
constexpr long kMaxPower = 1'000'000;

/// factor(t) t^power exp(exponent(t)). The balls enclose values that may vary with t.
struct Term {
  Ball factor;
  long power = 0;
  Polynomial exponent{};

  bool is_algebraic() const { return exponent.length() == 0; }
};

using Sum = std::vector<Term>;

/// Thrown where a formula does not have the form.
struct NoBound {};

/// Only exact exponents are known to be the same function.
bool alike(const Term& a, const Term& b) {
  return a.power == b.power && acb_poly_equal(a.exponent.raw(), b.exponent.raw()) != 0 &&
         std::ranges::all_of(a.exponent.coefficients(a.exponent.length()), &Ball::is_exact);
}

void add_term(Sum& sum, const Term& term) {
  if (!term.factor.is_finite() || std::labs(term.power) > kMaxPower || sum.size() > kMaxTerms)
    throw NoBound();
  const auto match =
      std::ranges::find_if(sum, [&](const Term& other) { return alike(term, other); });
  if (match == sum.end()) {
    if (!term.factor.is_zero()) sum.push_back(term);
  } else if ((match->factor += term.factor).is_zero()) {
    sum.erase(match);
  }
}

Sum operator+(Sum a, const Sum& b) {
  for (const Term& term : b) add_term(a, term);
  return a;
}

Sum operator*(const Sum& a, const Sum& b) {
  Sum product;
  for (const Term& x : a) {
    for (const Term& y : b)
      add_term(product, {x.factor * y.factor, x.power + y.power, x.exponent + y.exponent});
  }
  return product;
}

Sum constant(const Ball& value) { return Sum() + Sum{{value}}; }

/// The arithmetic of sums on t >= start.
class Tail {
 public:
  explicit Tail(double start) : start_(start) {}

  /// Bounds the supremum and the integral of t^weight |term|.
  std::pair<UpperBound, UpperBound> norms(const Term& term, long weight) const {
    const Polynomial local = term.exponent.shifted(start_);
    const long power = term.power + weight;
    const Ball slope = local.coefficient(1).real();
    // The term falls at least like exp(-rate (t - start)), since t^k <= start^k exp(k (t - start) /
    // start).
    const Ball rate = -slope - std::max(power, 0L) / start_;
    bool falls = proven_less_equal(0, rate);
    for (std::size_t k = 2; k < local.length(); ++k)
      falls = falls && proven_less_equal(local.coefficient(k), 0);
    if (!falls) return {UpperBound::infinity(), UpperBound::infinity()};
    const UpperBound sup =
        term.factor.upper() * (pow(start_, power) * exp(local.coefficient(0).real())).upper();
    const LowerBound algebraic_rate =
        power < -1 ? (Ball(-power - 1) / start_).lower() : LowerBound();
    return {sup, sup / max(rate.lower(), algebraic_rate)};
  }

  /// Encloses all values of the sum.
  Ball range(const Sum& sum) const {
    Ball result;
    for (const Term& term : sum) {
      if (term.is_algebraic() && term.power <= 0) {
        result += term.power == 0 ? term.factor : term.factor * hull(0, pow(start_, term.power));
      } else {
        result.widen(norms(term, 0).first);
      }
    }
    return result;
  }

  Sum power(const Sum& base, long exponent) const {
    if (exponent < 0) return power(reciprocal(base), -exponent);
    if (exponent == 1) return base;
    const Sum root = power(base, exponent / 2);
    return exponent % 2 == 0 ? root * root : root * root * base;
  }

  Sum apply(Function function, const Sum& argument) const {
    if (range(argument).is_finite()) return linearised(function, argument);
    const Ball half(0.5);
    const auto combination = [&](const Ball& rate, const Ball& up, const Ball& down) {
      return constant(up) * exponential(constant(rate) * argument) +
             constant(down) * exponential(constant(-rate) * argument);
    };
    switch (function) {
      case Function::exp:
        return exponential(argument);
      case Function::cosh:
        return combination(1, half, half);
      case Function::sinh:
        return combination(1, half, -half);
      case Function::cos:
        return combination(Ball::i(), half, half);
      case Function::sin:
        return combination(Ball::i(), -Ball::i() * half, Ball::i() * half);
      case Function::erfc:
        return complementary_error(argument);
      case Function::erf:
        return constant(1) + constant(-1) * complementary_error(argument);
      case Function::log:
      case Function::sqrt:
        return branched(function, argument);
      default:
        throw NoBound();
    }
  }

  /// An external function of offset + slope t.
  Sum apply(const AnalyticFunction& function, const Polynomial& line) const {
    const auto decay =
        line.length() == 2 ? function.decay(line(start_), line.coefficient(1)) : std::nullopt;
    if (!decay) throw NoBound();
    const Ball rate(decay->rate);
    return Sum() + Sum{{Ball().widen(decay->scale), 0, Polynomial({rate * start_, -rate})}};
  }

 private:
  /// Writes a sum as leading (1 + rest), where |rest| < 1.
  std::pair<Term, Sum> factored(const Sum& sum) const {
    for (std::size_t k = 0; k < sum.size(); ++k) {
      if (sum[k].factor.contains_zero()) continue;
      Sum others = sum;
      others.erase(others.begin() + static_cast<long>(k));
      Sum rest = others * inverted(sum[k]);
      if (range(rest).upper() < LowerBound(1)) return {sum[k], std::move(rest)};
    }
    throw NoBound();
  }

  static Sum inverted(const Term& term) {
    return {{1 / term.factor, -term.power, Polynomial() - term.exponent}};
  }

  /// 1 / (1 + r) = 1 - r + r^2 / (1 + r), whose exact terms may cancel others.
  Sum reciprocal(const Sum& sum) const {
    const auto [leading, rest] = factored(sum);
    return inverted(leading) *
           (constant(1) + rest * (constant(-1) + rest * constant(1 / (1 + range(rest)))));
  }

  /// f(c + r) = f(c) + r (a mean of f' between c and c + r).
  Sum linearised(Function function, const Sum& argument) const {
    Ball centre;
    Sum rest;
    for (const Term& term : argument) {
      if (term.is_algebraic() && term.power == 0) {
        centre += term.factor;
      } else {
        rest.push_back(term);
      }
    }
    const Polynomial line({hull(centre, centre + range(rest)), 1});
    return constant(holomorphic_value(function, centre)) +
           rest * constant(holomorphic_series(function, line, 2).coefficient(1));
  }

  Sum exponential(const Sum& argument) const {
    Polynomial exponent;
    Sum rest;
    for (const Term& term : argument) {
      if (!term.is_algebraic() || term.power < 0) {
        rest.push_back(term);
        continue;
      }
      if (term.power > static_cast<long>(4 * kMaxExpandedDegree)) throw NoBound();
      acb_poly_set_coeff_acb(exponent.raw(), term.power,
                             (exponent.coefficient(term.power) + term.factor).raw());
    }
    return Sum{{1, 0, exponent}} * linearised(Function::exp, rest);
  }

  /// Writes a sum as (a value in the ball) t^power.
  std::pair<Ball, long> algebraic_growth(const Sum& sum) const {
    const auto [leading, rest] = factored(sum);
    if (!leading.is_algebraic()) throw NoBound();
    return {leading.factor * (1 + range(rest)), leading.power};
  }

  Sum branched(Function function, const Sum& argument) const {
    const auto [factor, power] = algebraic_growth(argument);
    if (power < 0 || !proven_less(3, start_)) throw NoBound();
    const Ball value = holomorphic_value(function, factor);
    // Both log(t) / t and 1 / sqrt(t) fall, beyond t = 3.
    if (function == Function::log)
      return constant(value) + Sum{{power * hull(0, log(start_) / start_), 1}};
    return Sum() +
           Sum{{power % 2 == 0 ? value : value * hull(0, 1 / sqrt(start_)), (power + 1) / 2}};
  }

  /// |erfc(w)| <= |exp(-w^2)| where Re w >= 0, and erfc(w) = 2 - erfc(-w).
  Sum complementary_error(const Sum& argument) const {
    const Ball side = algebraic_growth(argument).first;
    if (side.real().contains_zero()) throw NoBound();
    return constant(proven_less(side, 0) ? 2 : 0) +
           constant(Ball().widen(UpperBound(1))) * exponential(constant(-1) * argument * argument);
  }

  Ball start_;
};

std::vector<Sum> expand_steps(const Tail& tail, const Evaluator& formulas, const Polynomial& ray) {
  std::vector<Sum> sums;
  for (const Evaluator::Step& step : formulas.steps()) {
    const Expr::Node& node = step.source.node();
    Sum sum;
    if (step.polynomial) {
      const Polynomial in_t = step.polynomial->composed(ray);
      for (std::size_t k = 0; k < in_t.length(); ++k)
        add_term(sum, {in_t.coefficient(k), static_cast<long>(k)});
    } else if (node.kind == Kind::sum) {
      sum = sums[step.first] + sums[step.second];
    } else if (node.kind == Kind::product) {
      sum = sums[step.first] * sums[step.second];
    } else if (node.kind == Kind::power) {
      sum = tail.power(sums[step.first], node.exponent);
    } else if (node.kind == Kind::call) {
      sum = tail.apply(node.function, sums[step.first]);
    } else if (const auto& argument = formulas.steps()[step.first].polynomial) {
      sum = tail.apply(*node.external, argument->composed(ray));
    } else {
      throw NoBound();
    }
    sums.push_back(std::move(sum));
  }
  return sums;
}

}  // namespace

PathNorms& PathNorms::operator+=(const PathNorms& other) {
  for (const std::size_t weight : {0, 1}) {
    sup[weight] = max(sup[weight], other.sup[weight]);
    integral[weight] += other.integral[weight];
  }
  return *this;
}

PathNorms PathNorms::scaled(const UpperBound& factor) const {
  return {{sup[0] * factor, sup[1] * factor}, {integral[0] * factor, integral[1] * factor}};
}

PathNorms PathNorms::of_path(const UpperBound& size, const UpperBound& length,
                             const UpperBound& reach) {
  return PathNorms{{UpperBound::power_of_two(0), reach}, {length, length * reach}}.scaled(size);
}

std::optional<PathNorms> bound_tail(const Evaluator& formulas, const Ball& origin,
                                    const Ball& heading, double start) {
  const Tail tail(start);
  std::vector<Sum> sums;
  try {
    sums = expand_steps(tail, formulas, Polynomial({origin, heading}));
  } catch (const NoBound&) {
    return std::nullopt;
  }
  // |z| <= stretch t.
  const UpperBound stretch = origin.upper() / LowerBound(start) + heading.upper();
  PathNorms result;
  for (const std::size_t output : formulas.outputs()) {
    for (const Term& term : sums[output]) {
      for (const long weight : {0, 1}) {
        const auto [sup, integral] = tail.norms(term, weight);
        result.sup[weight] += sup * pow(stretch, weight);
        result.integral[weight] += integral * pow(stretch, weight) * heading.upper();
      }
    }
  }
  if (!result.integral[0].is_finite()) return std::nullopt;
  return result;
}

}  // namespace rhcert

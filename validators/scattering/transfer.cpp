#include "rhcert/validators/scattering/transfer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "rhcert/ball/coarse_ball.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/ball/parallel.hpp"

namespace rhcert {

namespace {

using Step = TransferModel::Step;
using Factor = TransferModel::Factor;
using std::numbers::log2e;

constexpr Bits kGuardBits = 14;
constexpr Bits kBatchGuardBits = 24;
constexpr std::size_t kLargestGroup = 24;
/// The powers of e by which a group may grow more at one point than at another.
constexpr double kGroupSpread = 3;
constexpr std::size_t kMaxSteps = 4200;
/// So many steps on each side are chosen for speed alone.
constexpr std::size_t kQuickSteps = 100;
constexpr double kMaxOrder = 400;

UpperBound expm1(const UpperBound& value) {
  UpperBound result;
  mag_expm1(result.raw(), value.raw());
  return result;
}

/// The step of this size with the lowest order that meets the tolerance, if there is one.
/// Proof: scattering.md, section 3.
std::optional<Step> try_step(const StripFunction& u, double centre, int exponent, double modulus,
                             double log2_tolerance) {
  std::optional<Step> best;
  for (const double ratio : {1.5, 2., 3., 4., 6., 8., 16., 32., 128., 1024.}) {
    const UpperBound radius(std::ldexp(ratio, exponent));
    const UpperBound size = u.bound(Ball(centre).widen(radius), 8) * radius;
    // Bounds the transfer matrix, less the free one, on the disc of this radius.
    const UpperBound deviation = exp(UpperBound(modulus) * radius) * expm1(size);
    const double order =
        std::max(1.0, std::ceil((deviation.log2() + 2 - log2_tolerance) / std::log2(ratio)));
    if (!size.is_finite() || (best && order >= static_cast<double>(best->order))) break;
    if (!(order <= kMaxOrder)) continue;
    const double range = size.log2() + log2e * std::ldexp(modulus, exponent) - log2_tolerance;
    const auto count = static_cast<std::size_t>(order);
    best = Step{centre, exponent, count, static_cast<Bits>(std::max(range, 0.0)) + kGuardBits,
                deviation * geometric_tail(UpperBound(1) / LowerBound(ratio), count)};
  }
  return best;
}

/// An estimate of the work per unit of length, for building a step and using it 200 times. The
/// late steps of a long model are longer than the quickest, which saves memory.
double cost(const Step& step, bool is_late) {
  const auto order = static_cast<double>(step.order);
  return std::ldexp(std::pow(order, 3) / (is_late ? 600 : 100) + 8 * order + 600, -step.exponent);
}

/// The real dot product of the real parts of two strided lists, or of real and imaginary parts.
void real_dot(arb_ptr result, arb_srcptr first, long first_step, arb_srcptr second,
              long second_step, std::size_t length, Bits precision) {
  arb_dot(result, nullptr, 0, first, 2 * first_step, second, 2 * second_step,
          static_cast<long>(length), precision);
}

arb_ptr real_part(Ball& value) { return acb_realref(value.raw()); }
arb_srcptr real_part(const Ball& value) { return acb_realref(value.raw()); }

/// The factors for the left and the right half of a step. With s = (x - centre) / h, l = zeta h and
/// w = h u, the first column solves p' = -l p + w q and q' = l q + w p. The loops find the
/// coefficient of l^degree s^k, which is real.
std::array<Factor, 2> expand(const Evaluator& u, const Step& step) {
  const std::size_t order = step.order;
  BallVector w = u.taylor(Ball(step.centre), order).front().coefficients(order);
  const PrecisionScope scope(step.precision);
  for (std::size_t k = 0; k < order; ++k) {
    w[k] = Ball::from(acb_set_round, ldexp(w[k].real(), step.exponent * static_cast<long>(k + 1)));
  }
  std::array<Factor, 2> halves{Factor{step, {}, {}}, Factor{step, {}, {}}};
  BallVector previous_p(order);
  BallVector previous_q(order);
  for (std::size_t degree = 0; degree < order; ++degree) {
    BallVector p(order);
    BallVector q(order);
    p[degree] = degree == 0 ? Ball(1) : -previous_p[degree - 1] / degree;
    // The terms with k = degree make up the free solution, and stay out of the sums.
    std::array<Ball, 2> sum_p;
    std::array<Ball, 2> sum_q;
    for (std::size_t k = degree; k + 1 < order; ++k) {
      const std::size_t terms = k + 1 - degree;
      const auto advance = [&](Ball& next, const Ball& start, const Ball& other, Ball& sum) {
        arb_dot(real_part(next), real_part(start), 0, real_part(w[0]), 2, real_part(other), -2,
                static_cast<long>(terms), step.precision);
        arb_div_ui(real_part(next), real_part(next), k + 1, step.precision);
        arb_add(real_part(sum), real_part(sum), real_part(next), step.precision);
      };
      advance(p[k + 1], -std::move(previous_p[k]), q[k], sum_p[(k + 1) % 2]);
      advance(q[k + 1], previous_q[k], p[k], sum_q[(k + 1) % 2]);
    }
    const long scale = step.exponent * static_cast<long>(degree);
    // The left half is the inverse of the solution at s = -1, and so its adjugate.
    halves[0].p.push_back(ldexp(sum_p[degree % 2] - sum_p[1 - degree % 2], scale));
    halves[0].q.push_back(ldexp(sum_q[1] - sum_q[0], scale));
    halves[1].p.push_back(ldexp(sum_p[0] + sum_p[1], scale));
    halves[1].q.push_back(ldexp(sum_q[0] + sum_q[1], scale));
    previous_p = std::move(p);
    previous_q = std::move(q);
  }
  return halves;
}

/// The values at zeta and at -zeta of a real polynomial, from the powers of zeta.
std::array<Ball, 2> at_both_signs(const BallVector& coefficients, const BallVector& zeta_powers,
                                  const Step& step) {
  std::array<Ball, 2> parts;
  for (std::size_t parity = 0; parity < std::min<std::size_t>(2, step.order); ++parity) {
    const std::size_t terms = (step.order + 1 - parity) / 2;
    arb_srcptr first = real_part(coefficients[parity]);
    acb_srcptr powers = zeta_powers[parity].raw();
    acb_ptr part = parts[parity].raw();
    real_dot(acb_realref(part), first, 2, acb_realref(powers), 2, terms, step.precision);
    real_dot(acb_imagref(part), first, 2, acb_imagref(powers), 2, terms, step.precision);
  }
  parts[0].widen(step.remainder);
  return {parts[0] + parts[1], parts[0] - parts[1]};
}

/// zeta^2 is divided by 2 to this power, which brings it to 1/2 or below.
long square_exponent(double modulus) { return 2 * std::lround(std::ceil(std::log2(modulus))) + 1; }

void split_by_parity(Factor& factor, long exponent) {
  // Scaling the terms may raise the largest by this much.
  const PrecisionScope scope(factor.step.precision + 16 + static_cast<Bits>(factor.step.order / 8));
  for (std::size_t which = 0; which < factor.parts.size(); ++which) {
    const BallVector& all = which < 2 ? factor.p : factor.q;
    BallVector part;
    for (std::size_t k = which % 2; k < all.size(); k += 2) {
      part.push_back(ldexp(all[k].midpoint(), exponent * static_cast<long>(k / 2)));
    }
    factor.parts[which] = FixedVector(part);
  }
  for (const Ball& term : factor.p) factor.radii[0].push_back(term.radius());
  for (const Ball& term : factor.q) factor.radii[1].push_back(term.radius());
}

/// A matrix at each of some points, entry by entry.
using MatrixList = std::array<FixedVector, 4>;

MatrixList operator*(const MatrixList& a, const MatrixList& b) {
  MatrixList product;
  for (std::size_t entry = 0; entry < 4; ++entry) {
    const std::size_t row = entry / 2 * 2;
    const std::size_t column = entry % 2;
    product[entry] =
        multiply_add(a[row], b[column], multiply_add(a[row + 1], b[2 + column], {})).normalised();
  }
  return product;
}

/// Later matrices go on the left. Pairing them up keeps the radii from growing exponentially.
Matrix ordered_product(std::span<const Matrix> matrices) {
  if (matrices.size() == 1) return matrices.front();
  const std::size_t half = matrices.size() / 2;
  return ordered_product(matrices.subspan(half)) * ordered_product(matrices.first(half));
}

Matrix free_transfer(const Ball& zeta, const Ball& length) {
  return {2, {exp(-zeta * length), 0, 0, exp(zeta * length)}};
}

}  // namespace

// Proof: scattering.md, section 3.
TransferModel::TransferModel(const Potential& potential, double modulus, double height,
                             Bits accuracy)
    : modulus_(modulus), height_(height), precision_(accuracy + kGuardBits) {
  const PrecisionScope scope(StripFunction::kBits);
  const StripFunction& u = potential.function();
  const double log2_mass = potential.mass().log2();
  const double log2_gain = potential.moment(UpperBound(height)).log2() - log2_mass;
  const double log2_tolerance =
      std::min(log2_mass, 0.0) - log2_gain - static_cast<double>(accuracy) - 4;
  const auto refuse = [&] {
    throw Refusal(fmt::format(
        "the scattering data for |z| <= {:g} and |Im z| <= {:g} need more than the limit of {} "
        "steps in x",
        modulus, height, kMaxSteps));
  };
  if (!(log2_tolerance > -20'000)) refuse();

  std::array<std::vector<Step>, 2> sides;
  parallel_for(sides.size(), [&](std::size_t index) {
    const int side = index == 0 ? -1 : 1;
    std::vector<Step>& steps = sides.at(index);
    double end = 0;
    int exponent = std::ilogb(std::min(potential.spread(), 8 / modulus));
    // Steps no smaller than this keep every end exact in doubles.
    const int least_exponent = exponent - 20;
    while (!(u.tail(end, side, 0, 2 * height).log2() <= log2_tolerance)) {
      std::optional<Step> best;
      for (int trial = std::min(exponent + 1, least_exponent + 36); trial >= least_exponent;
           --trial) {
        const double half = std::ldexp(1.0, trial);
        const auto step = try_step(u, side * (end + half), trial, modulus,
                                   log2_tolerance - 2 * log2e * height * (end + 2 * half));
        const bool is_late = steps.size() >= kQuickSteps;
        if (best && (!step || cost(*step, is_late) >= cost(*best, is_late))) break;
        best = step;
      }
      if (!best || steps.size() == kMaxSteps) refuse();
      exponent = best->exponent;
      end += std::ldexp(2.0, exponent);
      steps.push_back(*best);
    }
    ends_[side > 0] = side * end;
    tails_[side > 0] = expm1(u.tail(end, side, 0, 2 * height));
  });
  std::vector<Step> steps = std::move(sides[0]);
  steps.insert(steps.end(), sides[1].begin(), sides[1].end());
  if (steps.size() > kMaxSteps) refuse();
  std::ranges::sort(steps, {}, &Step::centre);

  for (const Step& step : steps) {
    precision_ = std::max(precision_, step.precision);
    order_ = std::max(order_, step.order);
  }
  const PrecisionScope wider(precision_ + kCoarseBits + static_cast<Bits>(order_));
  const Evaluator evaluator(u.formula(), u.variable());
  factors_.resize(2 * steps.size());
  parallel_for(steps.size(), [&](std::size_t k) {
    std::array<Factor, 2> halves = expand(evaluator, steps[k]);
    for (Factor& factor : halves) split_by_parity(factor, square_exponent(modulus));
    std::ranges::move(halves, factors_.begin() + 2 * k);
  });
}

bool TransferModel::covers(const Ball& z) const {
  return proven_less_equal(abs(z), Ball(modulus_)) &&
         proven_less_equal(abs(z.imag()), Ball(height_));
}

Matrix TransferModel::with_tails(const Ball& zeta, std::vector<Matrix> matrices) const {
  matrices.insert(matrices.begin(),
                  free_transfer(zeta, Ball(ends_[0])) * Matrix::identity(2).widen(tails_[0]));
  matrices.push_back(Matrix::identity(2).widen(tails_[1]) * free_transfer(zeta, Ball(-ends_[1])));
  return ordered_product(matrices);
}

Matrix TransferModel::operator()(const Ball& z) const {
  const PrecisionScope scope(precision_);
  if (!covers(z)) return {2, BallVector(4, Ball::indeterminate())};
  const Ball zeta = Ball::i() * z;
  const BallVector zeta_powers = powers(zeta, order_);
  std::map<int, Matrix> free;
  std::vector<Matrix> matrices;
  matrices.reserve(factors_.size() + 2);
  for (const auto& [step, p, q, parts, radii] : factors_) {
    const auto [place, is_new] = free.try_emplace(step.exponent);
    if (is_new) place->second = free_transfer(zeta, ldexp(Ball(1), step.exponent));
    auto [p_plus, p_minus] = at_both_signs(p, zeta_powers, step);
    auto [q_plus, q_minus] = at_both_signs(q, zeta_powers, step);
    Matrix& matrix = matrices.emplace_back(2);
    matrix(0, 0) = p_plus + place->second(0, 0);
    matrix(0, 1) = std::move(q_minus);
    matrix(1, 0) = std::move(q_plus);
    matrix(1, 1) = p_minus + place->second(1, 1);
  }
  return with_tails(zeta, std::move(matrices));
}

// Proof: scattering.md, section 3.
std::vector<Matrix> TransferModel::at(std::span<const Ball> points) const {
  const PrecisionScope scope(precision_ + kBatchGuardBits);
  std::vector<Matrix> values(points.size(), {2, BallVector(4, Ball::indeterminate())});
  if (points.empty() || !std::ranges::all_of(points, [&](const Ball& z) { return covers(z); }))
    return values;
  BallVector zetas;
  for (const Ball& z : points) zetas.push_back(Ball::i() * z);
  const auto listed = [&](const auto& function) {
    BallVector list;
    for (const Ball& zeta : zetas) list.push_back(function(zeta));
    return FixedVector(list);
  };
  const std::array signed_zetas{FixedVector(zetas), listed(std::negate<Ball>())};
  const UpperBound reach = signed_zetas[0].upper();
  const FixedVector one(BallVector{1});
  const FixedVector squares =
      listed([&](const Ball& zeta) { return ldexp(zeta * zeta, -square_exponent(modulus_)); });
  std::map<int, std::array<FixedVector, 2>> free;
  for (const Factor& factor : factors_) {
    const auto [place, is_new] = free.try_emplace(factor.step.exponent);
    for (std::size_t k = 0; is_new && k < 2; ++k) {
      place->second[k] = listed([&](const Ball& zeta) {
        return exp(ldexp(k == 0 ? -zeta : zeta, factor.step.exponent));
      });
    }
  }
  const auto matrices_of = [&](const Factor& factor) {
    const Step& taken = factor.step;
    std::array<FixedVector, 4> parts;
    for (std::size_t k = 0; k < 4; ++k) parts[k] = factor.parts[k].power_sums(squares);
    const auto value = [&](std::size_t which, std::size_t sign, const FixedVector& start) {
      FixedVector sum = multiply_add(parts[2 * which], one,
                                     multiply_add(parts[2 * which + 1], signed_zetas[sign], start));
      if (sum.is_zero()) sum = FixedVector::blank(points.size());
      return sum.normalised().widen(taken.remainder + majorant_at(factor.radii[which], reach));
    };
    const std::array<FixedVector, 2>& waves = free.at(taken.exponent);
    return MatrixList{value(0, 0, waves[0]), value(1, 1, {}), value(1, 0, {}),
                      value(0, 1, waves[1])};
  };

  // The points share their error bounds, so a group of steps must grow about alike at all of them.
  const auto [low, high] =
      std::ranges::minmax(points, {}, [](const Ball& z) { return z.estimate().imag(); });
  const double longest = kGroupSpread / (high - low).estimate().imag();
  std::vector<std::size_t> starts;
  double length = 0;
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    const double step = std::ldexp(1.0, factors_[k].step.exponent);
    length += step;
    if (k > 0 && length <= longest && k - starts.back() < kLargestGroup) continue;
    starts.push_back(k);
    length = step;
  }
  std::vector<MatrixList> groups(starts.size());
  starts.push_back(factors_.size());
  parallel_for(groups.size(), [&](std::size_t group) {
    groups[group] = matrices_of(factors_[starts[group]]);
    for (std::size_t k = starts[group] + 1; k < starts[group + 1]; ++k)
      groups[group] = matrices_of(factors_[k]) * groups[group];
  });
  parallel_for(points.size(), [&](std::size_t k) {
    const PrecisionScope coarser(precision_);
    std::vector<Matrix> matrices;
    matrices.reserve(groups.size() + 2);
    for (const MatrixList& group : groups)
      matrices.emplace_back(2, BallVector{group[0][k], group[1][k], group[2][k], group[3][k]});
    values[k] = with_tails(zetas[k], std::move(matrices));
  });
  return values;
}

}  // namespace rhcert

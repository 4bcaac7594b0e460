#include "rhcert/validators/scattering/scattering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rhcert/ball/errors.hpp"

namespace rhcert {

namespace {

constexpr int kFineDepth = 6;
/// Boxes that only have to prove holomorphy are not followed to the edge of the strip.
constexpr int kCoarseDepth = 1;
/// Nor are they followed further from the axis than this, over the width of the data.
constexpr double kDeepest = 1;
constexpr Bits kCoarseAccuracy = 12;
/// The contour is taken to stay below this multiple of the height of its extent.
constexpr double kMargin = 1.25;
/// The most patches that one box may ask for, along its longer side.
constexpr double kMaxCellsAcross = 8;

/// The outer part is b / a, and the inner part is b(z) a(-z). Mirroring turns b(z) into b(-z).
/// Proof: scattering.md, section 2.
std::array<Entry, 2> entries_for(const Reflection::Request& request) {
  return {request.mirrored ? Entry::b_tilde : Entry::b,
          request.part == Reflection::Part::outer ? Entry::a : Entry::a_tilde};
}

/// A point, or a box along a part of the contour that was cut off, has to show how small the jump
/// is. Other boxes ask for no more than a bound.
bool may_lie_on_contour(const Atlas::Cell& cell, const Reflection::Request& request,
                        const Ball& z) {
  const Ball height = z.imag();
  if (height.radius() < LowerBound(0x1p-24 * cell.side)) return true;
  const bool wrong_half = request.part == Reflection::Part::outer && proven_less(height, 0);
  const bool too_high =
      request.extent != 0.0 && height.lower().estimate() > kMargin * request.extent.imag();
  return !wrong_half && !too_high && z.radius().estimate() < cell.side / 64;
}

/// `cell` is the one about the midpoint.
Ball enclose(const Atlas& atlas, const Reflection::Request& request, const Ball& z,
             const std::optional<Atlas::Cell>& cell) {
  if (!cell) return Ball::indeterminate();
  const double radius = z.radius().estimate() / cell->side;
  if (radius > kMaxCellsAcross / 2) return Ball::indeterminate();
  if (radius < 0.75) {
    if (const Patch& patch = atlas.patch(*cell); radius < 1.0 / 64 || patch.holds(z)) {
      const auto [b, a] = patch.values(entries_for(request), z);
      return request.part == Reflection::Part::outer ? b / a : b * a;
    }
  }
  const auto on_half = [&](const Ball& half) {
    return enclose(atlas, request, half, atlas.cell_at(half.estimate()));
  };
  const auto [first, second] = bisect(z);
  const Ball value = on_half(first);
  return value.is_finite() ? hull(value, on_half(second)) : value;
}

}  // namespace

const Atlas& Scattering::atlas(Bits accuracy, int max_depth, std::complex<double> extent) const {
  const auto with_least = [&](const Atlas::Region& least) -> const Atlas* {
    const auto make = [&] {
      return std::make_unique<Atlas>(potential_, accuracy, max_depth, least);
    };
    return atlases_.get({accuracy, max_depth, least}, make).get();
  };
  return *atlases_by_extent_.get({accuracy, max_depth, extent.real(), extent.imag()}, [&] {
    const Atlas* plain = with_least({});
    if (extent == 0.0) return plain;
    const Atlas::Region region = plain->region_at(extent);
    return region == plain->region_at(0) ? plain : with_least(region);
  });
}

const BoundTree& Scattering::coarse_bounds(const Request& request) const {
  const auto gain = static_cast<Bits>(shape().log2_gain);
  const Atlas& coarse = atlas(kCoarseAccuracy + gain, kCoarseDepth, {0, request.extent.imag()});
  return *trees_.get({&coarse, request.part, request.mirrored}, [&] {
    return std::make_unique<BoundTree>(
        -std::ilogb(potential_.spread()), [this, &coarse, request](const Ball& square) {
          const PrecisionScope scope(kCoarseBits + static_cast<Bits>(shape().log2_gain));
          return min(bound(request.part, square),
                     enclose(coarse, request, square, coarse.cell_at(square.estimate())).upper());
        });
  });
}

std::array<Ball, 2> Scattering::coefficients(const Ball& z, Bits accuracy) const {
  const double strip = potential_.strip();
  const double distance = mag_get_d(z.imag().upper().raw());
  if (!(distance < strip)) {
    throw Refusal(
        fmt::format("the scattering data are proven analytic only for |Im z| < {:.6g}", strip));
  }
  // Rounding the region up lets nearby points share a model.
  const double grain =
      std::ldexp(1.0, std::ilogb(std::min((strip - distance) / 4, 1 / potential_.spread())));
  const double height = z.is_real() ? 0 : (std::floor(distance / grain) + 1) * grain;
  const double size = std::max(1.01 * z.upper().estimate(), 2 / potential_.spread());
  if (!(size < 1e15)) throw Refusal("z is too large for the scattering data to be computed");
  const double modulus = std::ldexp(2.0, std::ilogb(size));
  const TransferModel& model = models_.get({modulus, height, accuracy}, [&] {
    return TransferModel(potential_, modulus, height, accuracy);
  });
  const Matrix matrix = model(z);
  return {matrix(0, 0), matrix(1, 0) * exp(-2 * Ball::i() * z * Ball(centre()))};
}

Reflection::Shape Scattering::shape() const {
  const double height = std::min(0.48 * potential_.strip(), 0.7 / potential_.spread());
  return {.spread = potential_.spread(),
          .log2_gain = std::numbers::log2e * potential_.mass().estimate(),
          .outer_height = height,
          .inner_height = height,
          .greatest_height = 0.74 * potential_.strip(),
          .strip = potential_.strip()};
}

bool Scattering::is_regular(Part /*part*/, double height) const {
  return potential_.decay_b(Ball(0, height), 1).scale.is_finite();
}

UpperBound Scattering::bound(Part part, const Ball& z) const {
  return part == Part::outer ? potential_.bound_rho(z)
                             : potential_.bound_b(z) * potential_.bound_a(-z);
}

// Proof: scattering.md, section 3.
Ball Scattering::value(const Request& request, const Ball& z) const {
  if (!z.is_finite()) return Ball::indeterminate();
  const Atlas& fine = atlas(request.accuracy, kFineDepth, request.extent);
  const std::optional<Atlas::Cell> cell = fine.cell_at(z.estimate());
  if (cell && may_lie_on_contour(*cell, request, z)) {
    Ball value = enclose(fine, request, z, cell);
    if (!value.contains_zero()) return value;
    const UpperBound crude = bound(request.part, z);
    return crude < value.radius() ? Ball().widen(crude) : value;
  }
  UpperBound size = bound(request.part, z);
  if (!size.is_finite() && z.imag().upper().estimate() * potential_.spread() < kDeepest)
    size = coarse_bounds(request)(z);
  return Ball().widen(size);
}

Polynomial Scattering::taylor(const Request& request, const Ball& z, std::size_t length) const {
  const Atlas& fine = atlas(request.accuracy, kFineDepth, request.extent);
  const std::optional<Atlas::Cell> cell = fine.cell_at(z.estimate());
  if (!cell) return Polynomial(BallVector(length, Ball::indeterminate()));
  const auto [first, second] = entries_for(request);
  const Polynomial b = fine.patch(*cell).taylor(first, z, length);
  const Polynomial a = fine.patch(*cell).taylor(second, z, length);
  return request.part == Part::outer ? divide_series(b, a, length) : multiply_series(b, a, length);
}

std::optional<AnalyticFunction::Decay> Scattering::decay(Part part, const Ball& start,
                                                         int side) const {
  if (!start.is_finite()) return std::nullopt;
  AnalyticFunction::Decay result =
      part == Part::outer ? potential_.decay_rho(start, side) : potential_.decay_b(start, side);
  if (part == Part::inner) result.scale *= potential_.bound_a(-start);
  return result.scale.is_finite() ? std::optional(result) : std::nullopt;
}

}  // namespace rhcert

#include "rhcert/validators/scattering/atlas.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rhcert {

namespace {

/// The radius of a patch over the side of its cell: a little more than half the diagonal.
constexpr double kRadius = 25.0 / 32;
/// Where b is tiny, a still needs this many bits.
constexpr double kLeastBits = 20;
/// Stored certificates need patches that are no wider than those they were made with. These pay for
/// the error bounds that the samples share in fixed point, and for shorter steps.
constexpr Bits kSpareBits = 7;
constexpr std::size_t kSpareTerms = 1;

}  // namespace

Atlas::Atlas(const Potential& potential, Bits accuracy, int max_depth, Region least)
    : potential_(potential),
      accuracy_(accuracy),
      max_depth_(max_depth),
      side_(std::ldexp(1.0, std::ilogb(std::min(2 / potential.spread(), potential.strip())))),
      least_(least) {
  for (int halvings = 0; halvings < 20 && !is_affordable(0, side_); ++halvings) side_ /= 2;
}

const Atlas::Row& Atlas::row(double height, double side) const {
  return rows_.get({height, side}, [&] {
    const double radius = kRadius * side;
    const double room = potential_.strip() * 15 / 16 - height - side / 256;
    const double log2_size = potential_.moment(UpperBound(height)).log2();
    const double bits =
        static_cast<double>(accuracy_) + 3 + std::numbers::log2e * potential_.mass().estimate();
    Row best{0, INFINITY};
    for (const double ratio : {2., 3., 4., 6., 8.}) {
      const double outer = std::min(ratio * radius, room);
      if (outer <= radius) break;
      const double growth = potential_.moment(UpperBound(height + outer)).log2() - log2_size;
      const double count = (bits + 2 * std::fmax(growth, 0.0)) / std::log2(outer / radius);
      if (!(count < best.count)) break;
      best = {outer, count};
    }
    return best;
  });
}

bool Atlas::is_affordable(double height, double side) const {
  return row(height, side).count <=
         1.1 * static_cast<double>(accuracy_) + 2 * potential_.mass().estimate() + 16;
}

std::optional<Atlas::Cell> Atlas::cell_at(std::complex<double> z) const {
  if (!(std::abs(z) < 0x1p24 * side_ && std::abs(z.imag()) < potential_.strip())) return {};
  const auto nearest = [&](double part) { return std::round(part / side_) * side_; };
  Cell cell{{nearest(z.real()), nearest(z.imag())}, side_};
  for (int depth = 0; !is_affordable(std::abs(cell.centre.imag()), cell.side); ++depth) {
    if (depth == max_depth_) return std::nullopt;
    cell.side /= 2;
    const std::complex<double> offset = z - cell.centre;
    cell.centre += std::complex(std::copysign(cell.side / 2, offset.real()),
                                std::copysign(cell.side / 2, offset.imag()));
  }
  return cell;
}

const Patch& Atlas::patch(const Cell& cell) const {
  return patches_.get({cell.centre.real(), cell.centre.imag(), cell.side}, [&] {
    if (cell.centre.imag() < 0) return patch({-cell.centre, cell.side}).negated();
    if (cell.centre.real() < 0) return patch({-std::conj(cell.centre), cell.side}).reflected();
    return build(cell);
  });
}

Atlas::Region Atlas::region_of(const Cell& cell) const {
  const double reach = kRadius * cell.side * 65 / 64;
  return {std::max({least_.first, std::ldexp(4.0, std::ilogb(1 / potential_.spread())),
                    std::ldexp(2.0, std::ilogb(std::abs(cell.centre) + reach))}),
          std::max(least_.second, cell.centre.imag() + reach)};
}

Atlas::Region Atlas::region_at(std::complex<double> z) const {
  const std::optional<Cell> cell = cell_at(z);
  return cell ? region_of(*cell) : Region();
}

Patch Atlas::build(const Cell& cell) const {
  const PrecisionScope scope(kCoarseBits);
  const Row& shared = row(cell.centre.imag(), cell.side);
  const double outer_radius = shared.outer_radius;
  const double radius = kRadius * cell.side;
  const Region region = region_of(cell);
  const TransferModel& model = models_.get(region, [&] {
    return TransferModel(potential_, region.first, region.second, accuracy_ + kSpareBits);
  });

  // Far from the imaginary axis b is small, and needs fewer terms; so does a, which it multiplies.
  const auto log2_b = [&](double re) {
    const Ball box = Ball(re, cell.centre.imag()).widen(UpperBound(outer_radius));
    return potential_.bound_b(box).log2();
  };
  const double saved_bits =
      std::min(log2_b(0) - log2_b(cell.centre.real()), static_cast<double>(accuracy_) - kLeastBits);
  const double saved = saved_bits > 0 ? saved_bits / std::log2(outer_radius / radius) : 0;
  return {potential_,
          model,
          cell.centre,
          radius,
          outer_radius,
          static_cast<std::size_t>(std::ceil(std::fmax(shared.count - saved, 2.0))) + kSpareTerms};
}

}  // namespace rhcert

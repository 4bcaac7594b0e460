#include "rhcert/validators/scattering/bound_tree.hpp"

#include <algorithm>
#include <cmath>

#include "rhcert/ball/coarse_ball.hpp"

namespace rhcert {

namespace {

/// Between these, the centre of every square is exact in doubles.
constexpr double kRootRadius = 0x1p20;
constexpr double kLeastRadius = 0x1p-20;
/// A square with no finite bound is quartered until it is this many times smaller than the box.
constexpr double kMostSquaresAcross = 8;

}  // namespace

BoundTree::BoundTree(int log2_scale, BoundOnSquare bound)
    : log2_scale_(log2_scale), bound_(std::move(bound)) {}

// Proof: scattering.md, section 3.
UpperBound BoundTree::operator()(const Ball& box) const {
  const std::optional<CoarseBall> scaled = CoarseBall::of(ldexp(box, -log2_scale_));
  if (!scaled || !(scaled->upper() < kRootRadius)) return UpperBound::infinity();
  const auto ends_of = [](const CoarseReal& part) {
    const double reach = part.radius + 4 * CoarseReal::kRounding * part.upper();
    return std::array{part.middle - reach, part.middle + reach};
  };
  const double radius = std::max({scaled->re.radius, scaled->im.radius, kLeastRadius});
  UpperBound largest;
  cover(root_, {0, 0, kRootRadius}, {ends_of(scaled->re), ends_of(scaled->im), radius}, largest);
  return largest;
}

// Proof: scattering.md, section 3.
void BoundTree::cover(const Square& square, const Place& place, const Box& box,
                      UpperBound& largest) const {
  if (place.half <= box.radius) {
    const UpperBound& own = square.bound.get([&] {
      const UpperBound half = UpperBound::power_of_two(std::ilogb(place.half));
      return bound_(ldexp(Ball(place.re, place.im).widen(half), log2_scale_));
    });
    if (own.is_finite() || place.half * kMostSquaresAcross <= box.radius) {
      if (largest < own) largest = own;
      return;
    }
  }
  const auto& quarters =
      *square.quarters.get([] { return std::make_unique<std::array<Square, 4>>(); });
  const double half = place.half / 2;
  for (std::size_t k = 0; k < 4 && largest.is_finite(); ++k) {
    const bool is_right = k % 2 == 0;
    const bool is_upper = k < 2;
    if ((is_right ? box.re[1] < place.re : box.re[0] >= place.re) ||
        (is_upper ? box.im[1] < place.im : box.im[0] >= place.im)) {
      continue;
    }
    cover(quarters.at(k),
          {place.re + (is_right ? half : -half), place.im + (is_upper ? half : -half), half}, box,
          largest);
  }
}

}  // namespace rhcert

#include "rhcert/validators/scattering/bound_tree.hpp"

#include <random>

#include "support/support.hpp"

namespace rhcert {

TEST_CASE("a tree of bounds covers a box up to its corners, in any order and at any scale") {
  std::mt19937 random(5);
  // Sixteenths put many edges of the boxes on those of the squares.
  const auto sixteenths = [&](int most) { return static_cast<double>(random() % most) / 16; };
  const PrecisionScope scope(128);
  for (const int scale : {0, -140, 9}) {
    for (int trial = 0; trial < 60; ++trial) {
      const Ball pole = ldexp(Ball(sixteenths(32) - 1, sixteenths(32) - 1), scale);
      const auto bound = [&](const Ball& square) {
        return UpperBound(1) / (square - pole).lower();
      };
      const BoundTree tree(scale, bound);
      const UpperBound width(sixteenths(6) * std::exp2(scale));
      const Ball reach(width);
      for (const Ball& way : {Ball(1, 1), Ball(1, -1), Ball(-1, 1), Ball(-1, -1), Ball(0, 1)}) {
        const Ball touching = (pole + reach * way).widen(width);
        CHECK_FALSE(tree(touching).is_finite());
        const Ball apart = (pole + (4 * reach + ldexp(Ball(1), scale - 8)) * way).widen(width);
        const UpperBound found = tree(apart);
        CHECK((1 / (apart.midpoint() - reach * way - pole)).lower() <= found);
        CHECK(found.is_finite());
        CHECK(mag_equal(found.raw(), BoundTree(scale, bound)(apart).raw()) != 0);
      }
    }
  }
}

TEST_CASE("a tree of bounds has none beyond its root, and bounds each square once") {
  int calls = 0;
  const BoundTree tree(0, [&](const Ball&) { return ++calls, UpperBound(1); });
  CHECK_FALSE(tree(Ball(0x1p21)).is_finite());
  CHECK_FALSE(tree(Ball::indeterminate()).is_finite());
  const Ball box = Ball(0.3, 0.3).widen(UpperBound(0.1));
  CHECK(tree(box).is_finite());
  const int first = calls;
  CHECK(tree(box).is_finite());
  CHECK(calls == first);
}

}  // namespace rhcert

// Bounds on one function over many boxes, from its bounds on the squares of a quadtree. Each square
// is bounded once, when first needed, so the rows of a sweep share that work.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include "rhcert/ball/ball.hpp"
#include "rhcert/ball/lazy.hpp"

namespace rhcert {

class BoundTree {
 public:
  using BoundOnSquare = std::function<UpperBound(const Ball&)>;

  /// Boxes may be from about 2^-20 to 2^20 times 2^log2_scale in size and in distance from 0.
  BoundTree(int log2_scale, BoundOnSquare bound);

  /// The greatest bound on some closed squares that cover the box. The squares depend on the box
  /// alone, and not on earlier calls.
  UpperBound operator()(const Ball& box) const;

 private:
  struct Square {
    Lazy<UpperBound> bound;
    Lazy<std::unique_ptr<std::array<Square, 4>>> quarters;
  };
  /// In units of the scale. Half of the side is a power of two.
  struct Place {
    double re;
    double im;
    double half;
  };
  /// In the same units: the ends of each part, and the size of the largest squares that may serve.
  struct Box {
    std::array<double, 2> re;
    std::array<double, 2> im;
    double radius;
  };

  /// Raises `largest` to a bound on the part of the box that lies in this square.
  void cover(const Square& square, const Place& place, const Box& box, UpperBound& largest) const;

  int log2_scale_;
  BoundOnSquare bound_;
  Square root_;
};

}  // namespace rhcert

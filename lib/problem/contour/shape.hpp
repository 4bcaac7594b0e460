// The shapes of which a contour is made. Their points, radii and angles are constant formulas.
#pragma once

#include <variant>

#include "rhcert/problem/expr.hpp"

namespace rhcert {

struct Segment {
  Expr from;
  Expr to;
};

/// The circular arc through three points.
struct Arc {
  Expr from;
  Expr through;
  Expr to;
};

struct Circle {
  Expr center;
  Expr radius;
  bool clockwise = false;
};

/// Leaves its point at an angle in radians. An inward ray is oriented towards the point.
struct Ray {
  Expr from;
  Expr angle;
  bool inward = false;
};

/// Oriented in the direction of its angle.
struct Line {
  Expr through;
  Expr angle;
};

using Shape = std::variant<Segment, Arc, Circle, Ray, Line>;

/// The image of a shape under k -> shift + scale * k.
struct Placement {
  Expr scale = 1;
  Expr shift = 0;
};

}  // namespace rhcert

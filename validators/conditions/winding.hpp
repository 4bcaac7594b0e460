// The winding number of det G along the contour, which is the index of the problem.
#pragma once

#include <optional>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/problem.hpp"

namespace rhcert {

/// G is not holomorphic, or not invertible, at or very near a point of the contour.
class SingularJump : public Refusal {
 public:
  SingularJump(const std::string& message, bool proven) : Refusal(message), proven_(proven) {}
  /// Whether det G is exactly zero there, which rules out a bounded inverse.
  bool is_proven() const { return proven_; }

 private:
  bool proven_;
};

struct Winding {
  /// The change of arg det G over all the curves, divided by 2 pi, and over each of them.
  Ball turns;
  BallVector by_curve;

  /// The one integer in the enclosure. There need be none where the product condition fails.
  std::optional<long> index() const;
};

/// Proves on the way that G is holomorphic and invertible at every point of the contour. Throws
/// SingularJump with the place, or Refusal if a tail has no bound or det G varies too fast.
Winding winding_number(const Problem& problem);

/// "det G has winding number 1 (1 on piece 1)".
std::string describe(const Winding& winding, const Problem& problem);

}  // namespace rhcert

// How a panel's arc length compares with its coordinate.
#pragma once

#include "rhcert/problem/chart.hpp"

namespace rhcert {

/// Bounds on |dz/dx| over [-1, 1].
struct SpeedRange {
  LowerBound least;
  UpperBound most;
};

/// |dz/dx| = |half| / |1 + bend x|^2, and that square is 1 + 2 Re(bend) x + |bend|^2 x^2.
inline SpeedRange speed_range(const Chart& chart) {
  const UpperBound linear = UpperBound(2) * chart.bend.real().upper();
  return {chart.half.lower() / (UpperBound(1) + linear + pow(chart.bend.upper(), 2)),
          chart.half.upper() / (LowerBound(1) - linear)};
}

}  // namespace rhcert

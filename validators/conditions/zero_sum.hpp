// The zero-sum condition: at each junction, the densities that end there, less those that start
// there, add to O((z - a)^(order + 1)). It is measured on a candidate as the solver left it.
#pragma once

#include <vector>

#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"

namespace rhcert {

struct ZeroSumDefects {
  Ball point;
  /// The Taylor coefficients in z of the signed sum.
  std::vector<Matrix> orders;
  /// For each order, the sum of the norms of its terms.
  std::vector<UpperBound> scales;
};

/// For every junction and free end of the candidate's panels, the orders 0 to `order`.
std::vector<ZeroSumDefects> zero_sum_defects(const Problem& problem, const Candidate& candidate,
                                             std::size_t order);

}  // namespace rhcert

// The findings about the numerical method, as opposed to the problem.
#pragma once

#include <optional>

#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"
#include "rhcert/reports/validation/findings.hpp"

namespace rhcert {

/// A defect counts as small below a millionth of its terms, or of 1. A large one fails from the
/// order at which the product condition does; before that it may be the candidate's own error.
Finding zero_sum_finding(const Problem& problem, const Candidate& candidate, std::size_t order,
                         std::optional<std::size_t> product_failure);

/// On the contour that the panels cover. With no `nodes`, a few that suit its size.
Finding discrete_inverse_finding(const Problem& problem, const std::vector<Panel>& panels,
                                 std::vector<std::size_t> nodes);

}  // namespace rhcert

// Pictures of an oriented contour.
#pragma once

#include "rhcert/problem/candidate.hpp"
#include "rhcert/problem/problem.hpp"
#include "rhcert/reports/html/plot.hpp"

namespace rhcert::study {

/// The panels as arrows, and the rest dashed. If they lie in several groups, a second plot shows
/// the first group alone. `where` ends the titles.
std::vector<html::Plot> contour_plots(const Problem& problem, const std::vector<Panel>& panels,
                                      const std::string& where);

}  // namespace rhcert::study

// The plots of a study.
#pragma once

#include "rhcert/reports/study/summary.hpp"

namespace rhcert::study {

struct Figure {
  /// A file name, without its ending.
  std::string name;
  html::Plot plot;
  std::string caption;
};

/// The errors, the convergence and the inverse bound first; then the solution, the hypotheses and
/// the contour.
std::vector<Figure> figures(const Study& study, const Summary& summary);

}  // namespace rhcert::study

// The words and tables of a study, which its text and its HTML page share.
#pragma once

#include "rhcert/reports/study/summary.hpp"

namespace rhcert::study {

using Table = std::vector<std::vector<std::string>>;

struct Section {
  std::string heading;
  std::vector<std::string> paragraphs{};
  /// The first row of each is its header.
  std::vector<Table> tables{};
  std::vector<std::string> items{};
  /// The names of the figures that belong here.
  std::vector<std::string> figures{};
};

std::vector<Section> sections(const Study& study, const Summary& summary);

/// What is proven at the samples, what on intervals, and what is fitted: one sentence each.
struct Scope {
  std::string at_samples;
  std::string on_intervals;
  std::string fitted;
};

Scope scope_of(const Study& study);

/// One row for each sample, with those of its quantities that are, or are not, about the
/// parametrix.
Table findings_table(const std::string& parameter, const std::vector<Sample>& samples,
                     bool parametrix);
Table interval_table(const std::vector<IntervalResult>& intervals);

}  // namespace rhcert::study

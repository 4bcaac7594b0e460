// Prints a row of certified values, as text, JSON or CSV.
#pragma once

#include <string>
#include <vector>

#include "rhcert/reference/value_row.hpp"
#include "rhcert/reports/output.hpp"

namespace rhcert {

struct TableLayout {
  /// Such as {"x"}, and {"u", "du"}.
  std::vector<std::string> inputs;
  std::vector<std::string> values;
  long digits;
  Format format;
  /// Adds the correctly rounded double of each part, wherever its enclosure decides that.
  bool doubles = false;
};

std::vector<std::string> csv_columns(const TableLayout& layout);
/// The body of a SweepRow.
std::string row_body(const TableLayout& layout, const std::vector<std::string>& inputs,
                     ValueRow row);

}  // namespace rhcert

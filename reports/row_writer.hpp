// Prints a table of certified values row by row, as text, JSON or CSV.
#pragma once

#include <map>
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

/// Commands use cli/sweep.hpp instead. Rows may arrive in any order, and leave in the order of
/// their indices.
class RowWriter {
 public:
  RowWriter(TableLayout layout, Output& output);

  void add(std::size_t index, const std::vector<std::string>& inputs, const ValueRow& row);
  /// Ends the table, and commits the output.
  void finish();

 private:
  TableLayout layout_;
  Output& output_;
  std::map<std::size_t, std::string> waiting_;
  std::size_t written_ = 0;
};

}  // namespace rhcert

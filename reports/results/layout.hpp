// Finds where the rows of a results file begin, and what their columns hold.
#pragma once

#include "rhcert/reports/results/columns.hpp"

namespace rhcert {

struct ResultsLayout {
  char separator;
  /// Every row has this many cells, and then only empty ones.
  std::size_t width;
  /// An index into the lines.
  std::size_t first_row;
  /// Empty if the columns were not found by their names.
  Cells header;
  std::vector<ColumnPair> columns;
};

/// With no header and no choice, the columns are the inputs and then the values, in order, unless
/// they could as well be real and imaginary parts. Throws InputError, naming the line, if in doubt.
ResultsLayout find_layout(const std::vector<TableLine>& lines, const ColumnFinder& finder,
                          bool real_solution);

/// Whether the line is a header that agrees with the layout, as where files were joined. Throws
/// InputError for one that does not.
bool repeats_header(const TableLine& line, const ResultsLayout& layout, const ColumnFinder& finder);

}  // namespace rhcert

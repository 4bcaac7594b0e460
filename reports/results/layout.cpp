#include "rhcert/reports/results/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rhcert/ball/errors.hpp"
#include "rhcert/reports/delimited.hpp"

namespace rhcert {

namespace {

using Lines = std::vector<TableLine>;

[[noreturn]] void refuse(const TableLine& line, std::string_view cause) {
  throw InputError(fmt::format("line {}: {}", line.number, cause));
}

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

bool is_prose(const Cells& words) {
  constexpr std::array kWords{"of",      "and", "for", "at",     "in", "the",
                              "against", "vs",  "vs.", "versus", "=",  "is"};
  return std::ranges::any_of(kWords,
                             [&](const char* word) { return std::ranges::count(words, word) > 0; });
}

struct Header {
  Cells names;
  ColumnMap map;
};

/// The best reading of the line that names all that is needed.
std::optional<Header> as_header(const TableLine& line, Dialect dialect,
                                const ColumnFinder& finder) {
  std::optional<Header> best;
  for (Cells& names : header_readings(line.text, dialect.separator)) {
    ColumnMap map = finder.find(names);
    if (!map.complete || map.named == 0 || is_prose(names)) continue;
    const bool fits = width_of(names) == dialect.width;
    if (fits && map.ambiguity.empty()) return Header{std::move(names), std::move(map)};
    if (!best && (fits || !line.is_comment || 2 * map.named > names.size()))
      best = Header{std::move(names), std::move(map)};
  }
  return best;
}

/// Errs towards yes: a damaged row must be reported, and not be skipped as a title.
bool looks_like_row(const TableLine& line, Dialect dialect) {
  if (line.is_comment) return false;
  const Cells cells = cells_of(line.text, dialect.separator);
  const std::size_t numbers = count_numbers(cells);
  const std::size_t width = width_of(cells);
  const bool starts_as_number = cells[0].find_first_of("0123456789+-.") == 0 && has_digit(cells[0]);
  return 2 * numbers > width || (width == dialect.width && (numbers > 0 || starts_as_number));
}

std::optional<ResultsLayout> named_layout(const Lines& lines, Dialect dialect,
                                          const ColumnFinder& finder) {
  std::optional<Header> header;
  std::size_t place = 0;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (std::optional<Header> found = as_header(lines[k], dialect, finder)) {
      header = std::move(found);
      place = k;
      if (!lines[k].is_comment && width_of(header->names) >= dialect.width) break;
    } else if (looks_like_row(lines[k], dialect) &&
               (header || count_numbers(cells_of(lines[k].text, dialect.separator)) > 1)) {
      break;
    }
  }
  if (!header) return std::nullopt;
  if (!header->map.ambiguity.empty())
    refuse(lines[place], header->map.ambiguity + "; choose with --columns");
  // Units and the like may follow the header.
  std::size_t first = place + 1;
  while (first < lines.size() && !has_digit(lines[first].text) &&
         !looks_like_row(lines[first], dialect))
    ++first;
  return ResultsLayout{dialect.separator, width_of(header->names), first, header->names,
                       header->map.columns};
}

/// The inputs, and then as many values as fit, each in `parts` columns.
std::vector<ColumnPair> in_order(const ColumnFinder& finder, std::size_t width, std::size_t parts) {
  std::vector<ColumnPair> columns;
  std::size_t next = 0;
  for (const Quantity& quantity : finder.quantities()) {
    ColumnPair& pair = columns.emplace_back();
    const bool is_value = quantity.role == Quantity::Role::value;
    if (quantity.role == Quantity::Role::optional_input || (is_value && next >= width)) continue;
    pair.re = next++;
    if (is_value && parts == 2) pair.im = next++;
  }
  return columns;
}

/// Whether `test` holds for the cell of some row in this column.
template <class Test>
bool any_cell(const Lines& lines, const ResultsLayout& layout, std::size_t column, Test test) {
  return std::any_of(lines.begin() + layout.first_row, lines.end(), [&](const TableLine& line) {
    const Cells cells = cells_of(line.text, layout.separator);
    return !line.is_comment && column < cells.size() && test(cells[column]);
  });
}

/// Why the columns of a file with no header cannot be taken in order. Empty if they can.
std::string doubt_about_order(const Lines& lines, const ResultsLayout& layout,
                              const ColumnFinder& finder, bool real_solution) {
  const auto count = [&](Quantity::Role role) {
    return static_cast<std::size_t>(std::ranges::count(finder.quantities(), role, &Quantity::role));
  };
  const std::size_t inputs = count(Quantity::Role::input);
  const std::size_t values = count(Quantity::Role::value);
  if (values > 2 || (layout.width != inputs + 1 && layout.width != inputs + values))
    return fmt::format("there is no header that says what the {} columns hold", layout.width);
  if (layout.width == inputs + 1) return "";
  const auto last_has = [&](auto test) { return any_cell(lines, layout, layout.width - 1, test); };
  if (layout.separator == ',' &&
      std::all_of(lines.begin() + layout.first_row, lines.end(), [](const TableLine& line) {
        return line.is_comment || line.text.find('.') == std::string_view::npos;
      }))
    return "the commas could be separators or decimal commas";
  const bool complex_cells = last_has([](const std::string& cell) {
    return cell.find_first_of("ijI(") != std::string::npos && has_digit(cell);
  });
  const bool not_zero = last_has(
      [](const std::string& cell) { return cell.find_first_of("123456789") != std::string::npos; });
  if (complex_cells || (real_solution && not_zero)) return "";
  return "there is no header, and the last two columns could be two values or the parts of one";
}

ResultsLayout unnamed_layout(const Lines& lines, Dialect dialect, const ColumnFinder& finder,
                             bool real_solution) {
  const auto row = std::ranges::find_if(
      lines, [&](const TableLine& line) { return looks_like_row(line, dialect); });
  if (row == lines.end()) throw InputError("there are no rows of numbers");
  const ColumnMap chosen = finder.find({});
  ResultsLayout layout{dialect.separator,
                       dialect.width,
                       static_cast<std::size_t>(row - lines.begin()),
                       {},
                       chosen.columns};
  if (!chosen.ambiguity.empty()) throw InputError("--columns: " + chosen.ambiguity);
  if (chosen.complete) return layout;

  layout.columns = in_order(finder, dialect.width, 1);
  std::string advice = fmt::format("{} must be named, in a header or as in --columns {}",
                                   finder.needs(), finder.describe(layout.columns));
  if (row != lines.begin()) {
    const TableLine& above = *std::prev(row);
    const Cells names = split_fields(above.text, dialect.separator);
    const bool is_heading =
        (!above.is_comment && dialect.separator != ' ') || finder.find(names).named > 0;
    if (is_heading && width_of(names) == dialect.width && !is_prose(names))
      refuse(above, fmt::format("the header '{}' lacks a column that is needed; {}",
                                above.text.substr(0, 80), advice));
  }
  if (finder.has_choice())
    refuse(*row,
           "--columns must give every input and some value, by number or by a heading that the "
           "file has");
  const std::string doubt = doubt_about_order(lines, layout, finder, real_solution);
  if (doubt.empty()) return layout;
  refuse(*row, fmt::format("{}; {} or {}", doubt, advice,
                           finder.describe(in_order(finder, dialect.width, 2))));
}

}  // namespace

ResultsLayout find_layout(const Lines& lines, const ColumnFinder& finder, bool real_solution) {
  const Dialect dialect = detect_dialect(lines);
  if (dialect.width == 0) throw InputError("there are no rows of numbers");
  std::optional<ResultsLayout> named = named_layout(lines, dialect, finder);
  ResultsLayout layout =
      named ? std::move(*named) : unnamed_layout(lines, dialect, finder, real_solution);
  for (const auto& [re, im] : layout.columns) {
    const std::size_t last = std::max(re.value_or(0), im.value_or(0));
    if (last >= layout.width)
      throw InputError(fmt::format("--columns asks for column {}, and the rows have {}", last + 1,
                                   layout.width));
  }
  return layout;
}

bool repeats_header(const TableLine& line, const ResultsLayout& layout,
                    const ColumnFinder& finder) {
  const std::optional<Header> header = as_header(line, {layout.separator, layout.width}, finder);
  if (!header || width_of(header->names) != layout.width) return false;
  if (header->map.columns != layout.columns)
    refuse(line, "this header puts the columns in another order than the rows above");
  return true;
}

}  // namespace rhcert

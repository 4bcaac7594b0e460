// Numbers as C, Fortran, Python, Julia, MATLAB, Mathematica and spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rhcert {

enum class DecimalMark { point, comma };

/// Exactly what a cell says. Each part is a decimal such as -1.5e-3, a fraction such as 1/3, or
/// one of nan, inf and -inf.
struct WrittenNumber {
  std::string re;
  /// Empty if the cell has no imaginary part.
  std::string im{};

  bool is_nan() const { return re == "nan" || im == "nan"; }
  bool is_finite() const { return !is_nan() && !re.ends_with("inf") && !im.ends_with("inf"); }
  bool operator==(const WrittenNumber&) const = default;
  std::string to_string() const;
};

/// Nothing unless the whole cell is one number. The other mark may group thousands. An empty cell,
/// and the words that programs write for a missing value, are NaN.
std::optional<WrittenNumber> read_number(std::string_view cell, DecimalMark mark);

}  // namespace rhcert

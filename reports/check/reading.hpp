// What a written number stands for: the decimal itself, or the double that was printed so.
#pragma once

#include "rhcert/problem/expr.hpp"
#include "rhcert/reports/results/written_number.hpp"

namespace rhcert {

enum class Reading { decimal, nearest_double };

std::string_view name_of(Reading reading);

/// Encloses the value at the working precision. Indeterminate if it is not finite.
Ball enclose(const WrittenNumber& number, Reading reading);

struct ExactInput {
  Expr value;
  /// The same for all spellings of the number. Reading it gives the value again.
  std::string label;
};

/// For a finite number. Throws InputError beyond the limits on exact numbers or on doubles.
ExactInput exact_input(const WrittenNumber& number, Reading reading);

}  // namespace rhcert

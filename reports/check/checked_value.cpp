#include <algorithm>
#include <cmath>
#include <limits>

#include "rhcert/ball/doubles.hpp"
#include "rhcert/reports/check/check.hpp"

namespace rhcert {

Ball CheckedValue::relative_error() const {
  return judgement.error.is_zero() ? Ball() : judgement.error / abs(judgement.reference);
}

Ball CheckedValue::error_in_ulps() const {
  return judgement.error / unit_in_last_place(judgement.reference);
}

double CheckedValue::correct_digits() const {
  const UpperBound relative = relative_error().upper();
  if (relative.is_zero()) return std::numeric_limits<double>::infinity();
  if (relative >= UpperBound(1)) return 0;
  const Ball tenths = -10 * log(Ball(relative)) / log(Ball(10));
  return std::floor(Ball(tenths.lower()).estimate().real()) / 10;
}

bool CheckedValue::underflows() const {
  const Ball least(std::numeric_limits<double>::min());
  return !judgement.reference.contains_zero() && proven_less(abs(judgement.reference), least) &&
         proven_less(abs(judgement.value), least) &&
         correct_digits() < std::numeric_limits<double>::digits10;
}

Verdict CheckedRow::verdict() const {
  for (const Verdict worst : {Verdict::fails, Verdict::undecided}) {
    if (std::ranges::any_of(
            values, [&](const CheckedValue& value) { return value.judgement.verdict == worst; }))
      return worst;
  }
  return Verdict::holds;
}

std::size_t CheckResult::count(Verdict verdict) const {
  return std::ranges::count(rows, verdict, &CheckedRow::verdict);
}

Verdict CheckResult::verdict() const {
  if (count(Verdict::fails) > 0) return Verdict::fails;
  return count(Verdict::undecided) > 0 ? Verdict::undecided : Verdict::holds;
}

}  // namespace rhcert

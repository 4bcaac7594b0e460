#include "rhcert/reports/within.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/doubles.hpp"
#include "rhcert/ball/errors.hpp"

namespace rhcert {

Ball allowed_error(const Ball& reference, const BasicTolerance<Ball>& tolerance) {
  return tolerance.atol + tolerance.rtol * abs(reference) +
         tolerance.ulps * unit_in_last_place(reference);
}

Judgement compare(const Ball& value, const Ball& reference, const Ball& allowed) {
  const Ball error = abs(value - reference);
  const Verdict verdict = !value.is_finite() || proven_less(allowed, error) ? Verdict::fails
                          : proven_less_equal(error, allowed)               ? Verdict::holds
                                                                            : Verdict::undecided;
  return {verdict, value, reference, error, allowed};
}

Judgement within(std::complex<double> value, const Ball& enclosure, const Tolerance& tolerance) {
  for (const double part : {tolerance.rtol, tolerance.atol, tolerance.ulps}) {
    if (!std::isfinite(part) || part < 0)
      throw InputError("a tolerance must be finite and not negative");
  }
  const PrecisionScope scope(acb_bits(enclosure.raw()) + 2 * kCoarseBits);
  const Ball allowed =
      allowed_error(enclosure, {Ball(tolerance.rtol), Ball(tolerance.atol), Ball(tolerance.ulps)});
  return compare(Ball(value), enclosure, allowed);
}

std::ostream& operator<<(std::ostream& stream, const Judgement& judgement) {
  constexpr long kDoubleDigits = 17;
  return stream << name_of(judgement.verdict) << ": "
                << estimate_text(judgement.value, kDoubleDigits) << " against "
                << to_text(judgement.reference, kDoubleDigits) << "; the error is in ["
                << to_decimal(judgement.error.lower()) << ", "
                << to_decimal(judgement.error.upper()) << "], and about "
                << estimate_text(judgement.allowed, 3) << " is allowed";
}

}  // namespace rhcert

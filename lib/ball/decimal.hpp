// Balls as decimal text. Printed radii cover the rounding, and printed bounds round outward.
#pragma once

#include <string>
#include <string_view>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

/// The true value lies within `rad` of re + i im as printed, in modulus.
struct DecimalEnclosure {
  std::string re;
  std::string im;
  std::string rad;
};

/// Prints three digits more than `digits`, relative to the modulus, or fewer where the radius makes
/// them noise. A ball that is not finite prints as zero with the radius "inf".
DecimalEnclosure to_decimal(const Ball& value, long digits);
/// "re +/- rad", or "(re + im i) +/- rad".
std::string to_text(const Ball& value, long digits);
std::string to_text(const DecimalEnclosure& value);
/// The midpoint alone, for messages and labelled estimates.
std::string estimate_text(const Ball& value, long digits = 6);
/// Rounded up, and rounded down.
std::string to_decimal(const UpperBound& bound, long digits = 3);
std::string to_decimal(const LowerBound& bound, long digits = 3);

/// Encloses a printed decimal, whatever its exponent. Throws InputError for any other text.
Ball enclose_decimal(std::string_view text);

/// Whether the ball prints as zero without being exactly zero, and so has no relative digits.
bool has_only_absolute_digits(const Ball& value);
/// How many bits the ball lacks for its printed radius to be at most 10^-digits of its modulus.
/// Not positive only if that is proven. Infinite if it has only absolute digits.
double missing_bits(const Ball& value, long digits);
/// The same, for a printed radius of at most 10^-digits.
double missing_absolute_bits(const Ball& value, long digits);

std::string integer_text(const fmpz* integer, int base = 10);
/// mantissa * 10^exponent, with no trailing zeros: plain near 1, and with an exponent otherwise.
std::string decimal_text(const fmpz* mantissa, long exponent);

}  // namespace rhcert

// Where a ball lies among the IEEE 754 doubles.
#pragma once

#include <optional>

#include "rhcert/ball/ball.hpp"

namespace rhcert {

/// The double that every point of the real part rounds to, if that is one and the same. Beyond the
/// range of doubles it is zero or infinite.
std::optional<double> nearest_double(const Ball& value);

/// Encloses the gap between the doubles at the modulus of the value: 2^-52 for 1, and never less
/// than 2^-1074.
Ball unit_in_last_place(const Ball& value);

}  // namespace rhcert

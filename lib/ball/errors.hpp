// The two ways in which a request can end without a result.
#pragma once

#include <stdexcept>

namespace rhcert {

/// The input is unreadable, inconsistent or beyond a stated limit. The message names the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is fine, but no proof was found. The message says what stood in the way.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rhcert

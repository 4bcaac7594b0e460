// Owns one of FLINT's integers.
#pragma once

#include "rhcert/ball/arb.hpp"

namespace rhcert {

class Integer {
 public:
  Integer() { fmpz_init(value_); }
  ~Integer() { fmpz_clear(value_); }
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;
  fmpz* raw() { return value_; }

 private:
  fmpz_t value_;
};

}  // namespace rhcert

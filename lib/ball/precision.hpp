// The working precision of ball operations. It affects how tight a ball is, never whether it is
// true.
#pragma once

namespace rhcert {

using Bits = long;

/// Enough for bounds that need only their order of magnitude.
inline constexpr Bits kCoarseBits = 64;

namespace detail {
inline thread_local Bits current_precision = kCoarseBits;
}

inline Bits working_precision() { return detail::current_precision; }

/// Sets this thread's working precision until the end of the scope.
class PrecisionScope {
 public:
  explicit PrecisionScope(Bits bits) : saved_(detail::current_precision) {
    detail::current_precision = bits;
  }
  ~PrecisionScope() { detail::current_precision = saved_; }
  PrecisionScope(const PrecisionScope&) = delete;
  PrecisionScope& operator=(const PrecisionScope&) = delete;

 private:
  Bits saved_;
};

constexpr Bits bits_for_digits(double digits) {
  return static_cast<Bits>(digits * 3.3219280948873626) + 1;
}

}  // namespace rhcert

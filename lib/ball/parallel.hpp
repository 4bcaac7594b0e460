// Loops over several threads. Results never depend on how many there are.
#pragma once

#include <cstddef>
#include <functional>

namespace rhcert {

/// The most threads that run at once, in all loops together. Defaults to the number of cores.
void set_thread_limit(unsigned count);
unsigned thread_limit();

/// Calls body(0), ..., body(count - 1), started in that order, at the caller's working precision.
/// Loops may nest: an inner loop takes only idle threads. If calls throw, the exception of the
/// lowest index is thrown again here.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace rhcert

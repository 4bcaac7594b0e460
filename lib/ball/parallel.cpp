#include "rhcert/ball/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "rhcert/ball/arb.hpp"
#include "rhcert/ball/precision.hpp"

namespace rhcert {

namespace {

std::atomic<unsigned> limit{std::max(1U, std::thread::hardware_concurrency())};
std::atomic<unsigned> busy{1};

bool claim_thread() {
  for (unsigned seen = busy; seen < limit;) {
    if (busy.compare_exchange_weak(seen, seen + 1)) return true;
  }
  return false;
}

}  // namespace

void set_thread_limit(unsigned count) { limit = std::max(1U, count); }
unsigned thread_limit() { return limit; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  const Bits precision = working_precision();
  std::atomic<std::size_t> next{0};
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::size_t failed_index = count;

  const auto work = [&] {
    const PrecisionScope scope(precision);
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        body(index);
      } catch (...) {
        const std::scoped_lock lock(failure_mutex);
        next = count;
        if (index < failed_index) {
          failed_index = index;
          failure = std::current_exception();
        }
      }
    }
  };

  std::vector<std::thread> workers;
  while (workers.size() + 1 < count && claim_thread()) {
    workers.emplace_back([&] {
      work();
      flint_cleanup();
      --busy;
    });
  }
  work();
  if (!workers.empty()) {
    --busy;  // While this thread waits, the loops inside its workers may use its core.
    for (std::thread& worker : workers) worker.join();
    ++busy;
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace rhcert

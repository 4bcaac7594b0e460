#include "rhcert/ball/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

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

/// Threads that outlive a loop, and so keep Arb's caches and their allocator's memory.
class Pool {
 public:
  /// Never destroyed, since its threads wait on it until the process ends.
  static Pool& instance() {
    static Pool* const pool = new Pool;
    return *pool;
  }

  /// Starts the job at once, on an idle thread or a new one.
  std::future<void> start(std::function<void()> job) {
    const std::scoped_lock lock(mutex_);
    if (idle_ <= jobs_.size()) {
      std::thread([this] { serve(); }).detach();
      ++idle_;
    }
    ready_.notify_one();
    return jobs_.emplace_back(std::move(job)).get_future();
  }

 private:
  void serve() {
    for (std::unique_lock lock(mutex_);; ++idle_) {
      ready_.wait(lock, [this] { return !jobs_.empty(); });
      std::packaged_task<void()> job = std::move(jobs_.back());
      jobs_.pop_back();
      --idle_;
      lock.unlock();
      job();
      lock.lock();
    }
  }

  std::mutex mutex_;
  std::condition_variable ready_;
  std::vector<std::packaged_task<void()>> jobs_;
  std::size_t idle_ = 0;
};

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

  std::vector<std::future<void>> workers;
  while (workers.size() + 1 < count && claim_thread()) {
    workers.push_back(Pool::instance().start([&] {
      work();
      --busy;
    }));
  }
  work();
  if (!workers.empty()) {
    --busy;  // While this thread waits, the loops inside its workers may use its core.
    for (const std::future<void>& worker : workers) worker.wait();
    ++busy;
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace rhcert

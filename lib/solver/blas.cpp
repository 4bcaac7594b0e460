#include "rhcert/solver/blas.hpp"

#include <mutex>

// Weak, so that any other BLAS links as well.
extern "C" __attribute__((weak)) void openblas_set_num_threads(int count);
extern "C" __attribute__((weak)) int blas_thread_shutdown_();

namespace rhcert {

void use_serial_blas() {
  static std::once_flag once;
  if (openblas_set_num_threads != nullptr) std::call_once(once, openblas_set_num_threads, 1);
}

void stop_blas_threads() {
  use_serial_blas();
  if (blas_thread_shutdown_ != nullptr) blas_thread_shutdown_();
}

}  // namespace rhcert

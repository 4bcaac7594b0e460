// libFuzzer's entry point. RHCERT_READER names one of the readers.
#include <cstdint>

#include "../readers.hpp"
#include "rhcert/ball/parallel.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  rhcert::set_thread_limit(1);
  rhcert::fuzz::RHCERT_READER({reinterpret_cast<const char*>(data), size});
  return 0;
}

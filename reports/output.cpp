#include "rhcert/reports/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "rhcert/ball/errors.hpp"

namespace rhcert {

namespace fs = std::filesystem;

std::string_view version() { return RHCERT_VERSION; }

bool is_replaceable(const fs::path& path) {
  std::error_code ignored;
  // /dev/stdout and its like lead to an ordinary file when the shell has redirected them.
  if (path.string().starts_with("/dev/std") || path.string().starts_with("/dev/fd/")) return false;
  return fs::is_regular_file(path, ignored) || !fs::exists(path, ignored);
}

Output::Output(std::optional<fs::path> path) : path_(std::move(path)) {
  if (!path_) return;
  // A device or a pipe is written in place, and a link is followed, so that none is replaced.
  if (is_replaceable(*path_)) {
    std::error_code ignored;
    if (fs::exists(*path_, ignored)) path_ = fs::canonical(*path_);
    temporary_ = fmt::format("{}.{}.tmp", path_->string(), getpid());
  }
  stream_ = std::fopen((temporary_.empty() ? *path_ : temporary_).c_str(), "wb");
  if (stream_ == nullptr) fail();
}

Output::~Output() {
  if (stream_ != nullptr && stream_ != stdout) std::fclose(stream_);
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void Output::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream_) != text.size() || std::fflush(stream_) != 0)
    fail();
}

void Output::commit() {
  if (temporary_.empty()) return;
  if (fsync(fileno(stream_)) != 0 || std::fclose(std::exchange(stream_, nullptr)) != 0 ||
      std::rename(temporary_.c_str(), path_->c_str()) != 0) {
    fail();
  }
  temporary_.clear();
}

void Output::fail() const {
  const std::string cause = std::strerror(errno);
  throw InputError(
      fmt::format("cannot write {}: {}", path_ ? path_->string() : "the output", cause));
}

}  // namespace rhcert

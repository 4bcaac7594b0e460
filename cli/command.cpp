#include "command.hpp"

#include <charconv>

namespace rhcert::cli {

ExitCode exit_code(Verdict verdict) {
  if (verdict == Verdict::holds) return ExitCode::proven;
  return verdict == Verdict::fails ? ExitCode::disproven : ExitCode::undecided;
}

const std::string& Arguments::text(const std::string& name) const {
  if (!has(name)) throw InputError(name + " is required");
  return options.at(name).back();
}

std::string Arguments::text_or(const std::string& name, const std::string& fallback) const {
  return has(name) ? text(name) : fallback;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? options.at(name) : std::vector<std::string>();
}

long Arguments::integer(const std::string& name, long fallback, long least, long most) const {
  if (!has(name)) return fallback;
  const std::string& typed = text(name);
  long value = 0;
  const auto [end, error] = std::from_chars(typed.data(), typed.data() + typed.size(), value);
  if (error != std::errc() || end != typed.data() + typed.size() || value < least || value > most) {
    throw InputError(fmt::format("{}: expected a whole number from {} to the limit of {}, not '{}'",
                                 name, least, most, typed.substr(0, 40)));
  }
  return value;
}

void Arguments::refuse(std::initializer_list<const char*> names) const {
  for (const char* name : names) {
    if (has(name))
      throw InputError(fmt::format("{} does not apply to {}", name, positionals.at(0)));
  }
}

std::optional<std::filesystem::path> Arguments::output_path() const {
  if (text_or("--output", "-") == "-") return std::nullopt;
  return text("--output");
}

}  // namespace rhcert::cli

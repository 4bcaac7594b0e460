// A subcommand, described as data so that only main.cpp needs the argument library.
#pragma once

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rhcert/ball/errors.hpp"
#include "rhcert/reports/formats.hpp"
#include "rhcert/reports/output.hpp"

namespace rhcert::cli {

enum class ExitCode { proven = 0, disproven = 1, bad_input = 2, undecided = 3 };
ExitCode exit_code(Verdict verdict);

struct Option {
  /// Such as "--digits".
  std::string name;
  /// Such as "D". Empty for a flag, which takes no value.
  std::string placeholder;
  std::string help;
  bool repeatable = false;
};

/// What the user typed. Every failure is an InputError that names the option.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> options;
  std::vector<std::string> positionals;
  /// The whole command, quoted for a shell.
  std::string command_line;
  Format format = Format::text;

  bool has(const std::string& name) const { return options.contains(name); }
  /// The value of an option that must be there.
  const std::string& text(const std::string& name) const;
  std::string text_or(const std::string& name, const std::string& fallback) const;
  std::vector<std::string> all(const std::string& name) const;
  long integer(const std::string& name, long fallback, long least, long most) const;
  /// The value of --digits.
  long digits(long most) const { return integer("--digits", kDefaultDigits, 1, most); }
  /// Throws if any of these options is there, since it does not apply to the first positional.
  void refuse(std::initializer_list<const char*> names) const;
  /// The value of -o.
  std::optional<std::filesystem::path> output_path() const;

  /// reader(text(name)), with the option's name put before any complaint.
  template <class Reader>
  auto read(const std::string& name, Reader reader) const {
    const std::string& value = text(name);
    try {
      return reader(value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
  }

  static constexpr long kDefaultDigits = 20;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  /// Beside --format, -o and --threads, which every command takes.
  std::vector<Option> options;
  ExitCode (*run)(const Arguments&);
  /// Describes the positional arguments. Empty if there are none.
  std::string positionals{};
  std::vector<Format> formats{Format::text, Format::json, Format::csv};
};

/// In the order in which the help lists them.
std::vector<Command> all_commands();

}  // namespace rhcert::cli

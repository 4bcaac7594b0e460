#include "problem_arguments.hpp"

namespace rhcert::cli {

Option set_option() {
  return {"--set", "NAME=VALUES",
          "Values for a parameter of the problem file: a number, a,b,c or first:last:step", true};
}

ProblemArguments read_problem_arguments(const Arguments& arguments, Intervals intervals) {
  if (arguments.positionals.empty()) throw InputError("a problem file is required");
  ProblemArguments result{ProblemFile::read(arguments.positionals.front()), {}};
  try {
    for (const std::string& settings : arguments.all("--set")) result.grid.add(settings);
    for (const std::string& name : result.grid.names()) result.file.require_parameter(name);
    if (const auto& range = result.grid.range()) {
      result.file.require_parameter(range->parameter);
      if (intervals == Intervals::refused) {
        throw InputError("an interval A..B does not fit here; write a,b,c or first:last:step");
      }
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set: {}", error.what()));
  }
  return result;
}

}  // namespace rhcert::cli

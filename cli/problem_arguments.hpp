// FILE.toml and --set, for every command that takes a problem file.
#pragma once

#include "command.hpp"
#include "rhcert/problem/file/parameter_grid.hpp"
#include "rhcert/problem/file/problem_file.hpp"

namespace rhcert::cli {

/// Describes --set.
Option set_option();

struct ProblemArguments {
  ProblemFile file;
  /// Names only parameters of the file. Row k is file.problem(grid[k]).
  ParameterGrid grid;
};

enum class Intervals { refused, allowed };

/// Reads the file that the first positional argument names, and every --set.
ProblemArguments read_problem_arguments(const Arguments& arguments,
                                        Intervals intervals = Intervals::refused);

}  // namespace rhcert::cli

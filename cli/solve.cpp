// rhcert solve: the problem of a file, for each set of values of its parameters.
#include <algorithm>
#include <mutex>

#include "certificate_option.hpp"
#include "problem_arguments.hpp"
#include "progress.hpp"
#include "rhcert/ball/parallel.hpp"
#include "rhcert/reports/solution_row.hpp"
#include "sweep.hpp"

namespace rhcert::cli {

namespace {

constexpr std::size_t kMaxPoints = 100'000;

SolveOptions read_options(const Arguments& arguments) {
  SolveOptions options{.digits = arguments.digits(kMaxSolveDigits)};
  if (arguments.has("--at")) options.at = arguments.read("--at", parse_value_list);
  if (options.at.size() > kMaxPoints) {
    throw InputError(fmt::format("--at: more than the limit of {} points", kMaxPoints));
  }
  return options;
}

/// Bad input fails its row if `one_of_many`, since other values of the parameters may be fine.
SolutionRow solve_row(const ProblemFile& file, const Bindings& set, const SolveOptions& options,
                      bool one_of_many) {
  SolutionRow row;
  try {
    row.parameters = settings_of(file.parameter_values(set));
    row.solution = solve(file.problem(set), options);
  } catch (const Refusal& refusal) {
    row.reason = refusal.what();
  } catch (const InputError& error) {
    if (!one_of_many) throw;
    row.reason = error.what();
  }
  if (row.parameters.empty()) {
    for (const std::string& name : file.parameters()) {
      row.parameters.emplace_back(name, set.contains(name) ? to_string(set.at(name)) : "");
    }
    std::ranges::sort(row.parameters);
  }
  return row;
}

/// A fault of the file itself shows for all values, and should end the run at once.
void require_some_problem(const ProblemFile& file, const ParameterGrid& grid) {
  for (const std::size_t index : {grid.size() - 1, grid.size() / 2}) {
    try {
      file.problem(grid[index]);
      return;
    } catch (const InputError&) {
      continue;
    }
  }
  file.problem(grid[0]);
}

ExitCode run_solve(const Arguments& arguments) {
  if (arguments.positionals.size() > 1) throw InputError("solve takes one problem file");
  const ProblemArguments input = read_problem_arguments(arguments);
  const SolveOptions options = read_options(arguments);
  if (input.grid.size() > 1) require_some_problem(input.file, input.grid);
  std::vector<std::string> parameters = input.file.parameters();
  std::ranges::sort(parameters);
  const SolutionLayout layout(parameters, input.file.size(), options);
  Settings settings{{"file", checksum(input.file.text())},
                    {"digits", std::to_string(options.digits)}};
  Settings axes;
  for (const std::string& values : arguments.all("--set")) {
    const std::size_t equals = values.find('=');
    axes.emplace_back(values.substr(0, equals), values.substr(equals + 1));
  }
  if (arguments.has("--at")) settings.emplace_back("at", arguments.text("--at"));

  const auto certificate = open_certificate(arguments, "solve", {{"toml", input.file.text()}});
  SweepWriter writer = open_sweep(arguments, job_name("solve", settings, axes), input.grid.size(),
                                  layout.csv_columns());
  const std::vector<std::size_t> pending = writer.pending();
  std::map<std::size_t, std::string> reasons;
  {
    Progress progress(pending.size());
    std::mutex mutex;
    parallel_for(pending.size(), [&](std::size_t position) {
      const std::size_t index = pending[position];
      const Bindings set = input.grid[index];
      const SolutionRow row = solve_row(input.file, set, options, input.grid.size() > 1);
      const std::string body = layout.body(row, arguments.format);
      const std::scoped_lock lock(mutex);
      progress.counting([&](std::size_t, const ValueRow&) {
        writer.add({index, body, row.solution.has_value()});
      })(index, {});
      if (certificate) layout.store(row, set, position, *certificate);
      if (!row.solution) reasons[index] = row.reason;
    });
  }
  const ExitCode code = finish_sweep(writer);
  if (!reasons.empty())
    fmt::print(stderr, "rhcert: {}: {}\n", input.file.name(), reasons.begin()->second);
  if (certificate) certificate->finish();
  return code;
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .summary = "Solve the Riemann-Hilbert problem of a file, and prove the result",
          .examples =
              {"rhcert solve docs/examples/hastings-mcleod.toml --set x=-1 --at 2i,3 --digits 30",
               "rhcert solve docs/examples/unit-circle.toml --set n=1:6:1 --format csv",
               "rhcert solve docs/examples/toy.toml --certificate toy.json"},
          .options = with_sweep_options(
              {set_option(),
               {"--at", "LIST", "Points off the contour at which to give Phi"},
               {"--digits", "D",
                fmt::format("Proven digits of each entry. Default: {}; at most {}",
                            Arguments::kDefaultDigits, kMaxSolveDigits)},
               certificate_option()}),
          .run = run_solve,
          .positionals = "FILE.toml, the problem; - is standard input"};
}

}  // namespace rhcert::cli

// --resume and --shard, for every command that prints a table row by row.
#pragma once

#include <functional>

#include "command.hpp"
#include "rhcert/reports/row_writer.hpp"
#include "rhcert/reports/sweep/sweep_writer.hpp"

namespace rhcert::cli {

/// `options`, then --resume and --shard.
std::vector<Option> with_sweep_options(std::vector<Option> options);
/// --doubles, which run_sweep() reads.
Option doubles_option();

/// For a command that prints its own rows: add those that are pending(), then finish_sweep().
SweepWriter open_sweep(const Arguments& arguments, std::string job, std::size_t rows,
                       std::vector<std::string> csv_columns);
ExitCode finish_sweep(SweepWriter& writer);

struct Sweep {
  /// These three name the job: see job_name(). The digits are added to the settings.
  std::string command;
  Settings settings;
  Settings axes;
  std::size_t rows;
  TableLayout layout;
  /// The inputs of a row, as they are printed.
  std::function<std::vector<std::string>(std::size_t index)> inputs;
  /// Certifies the rows with these indices. The sink takes a position in that list, and may be
  /// called from several threads at once.
  std::function<void(const std::vector<std::size_t>& indices, const RowSink&)> tabulate;
};

ExitCode run_sweep(const Arguments& arguments, Sweep sweep);

}  // namespace rhcert::cli

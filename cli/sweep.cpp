#include "sweep.hpp"

#include <mutex>

namespace rhcert::cli {

std::vector<Option> with_sweep_options(std::vector<Option> options) {
  options.push_back(
      {"--resume", "", "Keep the rows that an interrupted run with this -o finished"});
  options.push_back({"--shard", "K/N", "Compute rows K, K+N, K+2N, ... only; see rhcert merge"});
  return options;
}

Option doubles_option() {
  return {"--doubles", "", "Add the correctly rounded double of each value"};
}

SweepWriter open_sweep(const Arguments& arguments, std::string job, std::size_t rows,
                       std::vector<std::string> csv_columns) {
  const Shard shard = arguments.has("--shard") ? arguments.read("--shard", Shard::parse) : Shard();
  return {{arguments.format, std::move(job), rows, std::move(csv_columns), shard},
          arguments.output_path(),
          arguments.has("--resume")};
}

ExitCode finish_sweep(SweepWriter& writer) {
  writer.finish();
  if (writer.failed() == 0) return ExitCode::proven;
  fmt::print(stderr, "rhcert: {} of {} rows could not be certified; each gives its reason\n",
             writer.failed(), writer.finished());
  return ExitCode::undecided;
}

ExitCode run_sweep(const Arguments& arguments, Sweep sweep) {
  sweep.layout.doubles = arguments.has("--doubles");
  sweep.settings.emplace_back("digits", std::to_string(sweep.layout.digits));
  if (sweep.layout.doubles) sweep.settings.emplace_back("doubles", "yes");
  SweepWriter writer = open_sweep(arguments, job_name(sweep.command, sweep.settings, sweep.axes),
                                  sweep.rows, csv_columns(sweep.layout));
  const std::vector<std::size_t> pending = writer.pending();
  if (!pending.empty()) {
    std::mutex writer_mutex;
    sweep.tabulate(pending, [&](std::size_t position, ValueRow row) {
      const std::size_t index = pending[position];
      const bool certified = row.is_certified();
      std::string body = row_body(sweep.layout, sweep.inputs(index), std::move(row));
      const std::scoped_lock lock(writer_mutex);
      writer.add({index, std::move(body), certified});
    });
  }
  return finish_sweep(writer);
}

}  // namespace rhcert::cli

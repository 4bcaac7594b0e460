#include "rhcert/reports/sweep/merge.hpp"

#include "command.hpp"
#include "rhcert/reports/sweep/sweep_writer.hpp"
#include "sweep.hpp"

namespace rhcert::cli {

namespace {

ExitCode run_merge(const Arguments& arguments) {
  if (arguments.positionals.empty()) throw InputError("name the files to merge");
  SweepFile merged = merge_sweeps(arguments.positionals);
  const bool chosen = arguments.has("--format") || arguments.format != Format::text;
  if (chosen && arguments.format != merged.header.format)
    throw InputError("merge keeps the format of the shards, and --format or -o asks for another");
  SweepWriter writer(merged.header, arguments.output_path(), false);
  for (SweepRow& row : merged.rows) writer.add(std::move(row));
  return finish_sweep(writer);
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Join the shards of a sweep, and name any missing or conflicting rows",
          {"rhcert merge part-1.csv part-2.csv part-3.csv -o all.csv"},
          {},
          run_merge,
          "The files that --shard wrote, in any order"};
}

}  // namespace rhcert::cli

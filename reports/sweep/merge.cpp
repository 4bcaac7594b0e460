#include "rhcert/reports/sweep/merge.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "rhcert/ball/errors.hpp"

namespace rhcert {

namespace {

constexpr std::size_t kMaxNamed = 20;

/// A remark on each faulty row, by its index.
using Faults = std::map<std::size_t, std::string>;

std::string describe(const Faults& faults, std::string_view kind, const SweepHeader& header) {
  if (faults.empty()) return "";
  std::vector<std::size_t> named;
  for (const auto& [index, remark] : faults) {
    if (named.size() < kMaxNamed) named.push_back(index);
  }
  std::string text = fmt::format("\n{} of {} rows {}:", faults.size(), header.rows, kind);
  const std::vector<std::string> names = row_names(header.job, named);
  for (std::size_t k = 0; k < named.size(); ++k)
    text += fmt::format("\n  {}{}", names[k], faults.at(named[k]));
  if (faults.size() > named.size())
    text += fmt::format("\n  and {} more", faults.size() - named.size());
  return text;
}

std::string advise(const Faults& missing, std::size_t shard_count) {
  std::set<std::size_t> numbers;
  for (const auto& [index, remark] : missing) numbers.insert(index % shard_count + 1);
  std::string text;
  for (const std::size_t number : numbers)
    text +=
        (text.empty() ? "\nrun or resume shard " : ", ") + Shard{number, shard_count}.to_string();
  return shard_count == 1 ? "" : text;
}

}  // namespace

SweepFile merge_sweeps(const std::vector<std::string>& paths) {
  SweepFile merged;
  std::string first_path;
  std::vector<const std::string*> sources;
  std::size_t shard_count = 1;
  Faults conflicts;
  for (const std::string& path : paths) {
    SweepFile file = read_sweep(path);
    if (file.header.job.empty()) continue;
    shard_count = std::max(shard_count, std::exchange(file.header.shard, {}).count);
    if (first_path.empty()) {
      first_path = path;
      merged = {file.header, std::vector<SweepRow>(file.header.rows)};
      sources.resize(file.header.rows);
    }
    if (file.header.job != merged.header.job) {
      throw InputError(fmt::format("the files are from different jobs\n  {}: {}\n  {}: {}",
                                   first_path, merged.header.job, path, file.header.job));
    }
    if (file.header != merged.header)
      throw InputError(
          fmt::format("{} and {} differ in format, columns or length", first_path, path));
    for (SweepRow& row : file.rows) {
      const std::size_t index = row.index;
      if (sources[index] == nullptr) {
        sources[index] = &path;
        merged.rows[index] = std::move(row);
      } else if (merged.rows[index].body != row.body) {
        conflicts[index] = fmt::format(" differs between {} and {}", *sources[index], path);
      }
    }
  }
  if (first_path.empty()) throw InputError("the files hold no rows");
  Faults missing;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (sources[index] == nullptr) missing[index] = "";
  }
  if (missing.empty() && conflicts.empty()) return merged;
  throw InputError(fmt::format(
      "cannot merge {}{}{}{}", merged.header.job, describe(conflicts, "conflicting", merged.header),
      describe(missing, "missing", merged.header), advise(missing, shard_count)));
}

}  // namespace rhcert

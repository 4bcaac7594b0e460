// Joins the shards of a sweep.
#pragma once

#include <string>
#include <vector>

#include "rhcert/reports/sweep/sweep_file.hpp"

namespace rhcert {

/// Every row of the job once, in order. A row may be in several files if its text is the same.
/// Throws InputError if the files are of different jobs, or names the rows that are missing or
/// in conflict.
SweepFile merge_sweeps(const std::vector<std::string>& paths);

}  // namespace rhcert

// Reads the data and the points of mKdV, for every command that takes them.
#pragma once

#include <vector>

#include "command.hpp"
#include "rhcert/reports/sweep/job.hpp"
#include "rhcert/validators/mkdv/data.hpp"

namespace rhcert::cli {

/// --initial and --reflection.
std::vector<Option> mkdv_data_options();
/// Exactly one of the two must be there.
MkdvData read_mkdv_data(const Arguments& arguments);
/// The option that gave the data, without its dashes, and its text.
Settings settings_of(const MkdvData& data);

std::vector<Expr> read_mkdv_times(const Arguments& arguments);
/// For each value of --t in turn, every value of --x, which may be written in terms of t.
std::vector<MkdvPoint> read_mkdv_points(const Arguments& arguments);

}  // namespace rhcert::cli

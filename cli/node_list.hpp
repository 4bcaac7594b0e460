// --nodes, for the commands that take a list of n.
#pragma once

#include "command.hpp"

namespace rhcert::cli {

/// In rising order, without repeats. Each is from 2 to `most`.
std::vector<std::size_t> read_nodes(const Arguments& arguments, std::size_t most);

}  // namespace rhcert::cli

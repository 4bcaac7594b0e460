#include "command.hpp"

namespace rhcert::cli {

// Each is defined in the file of its name.

std::vector<Command> all_commands() { return {}; }

}  // namespace rhcert::cli

#include "command.hpp"

namespace rhcert::cli {

// Each is defined in the file of its name.
Command merge_command();

std::vector<Command> all_commands() { return {merge_command()}; }

}  // namespace rhcert::cli

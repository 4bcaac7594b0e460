#include "command.hpp"

namespace rhcert::cli {

// Each is defined in the file of its name.
Command check_command();
Command claim_command();
Command merge_command();
Command mkdv_command();
Command painleve2_command();
Command parametrix_command();
Command report_command();
Command scatter_command();
Command solve_command();
Command validate_command();
Command verify_command();

std::vector<Command> all_commands() {
  return {painleve2_command(), mkdv_command(),       scatter_command(), solve_command(),
          validate_command(),  verify_command(),     check_command(),   claim_command(),
          report_command(),    parametrix_command(), merge_command()};
}

}  // namespace rhcert::cli

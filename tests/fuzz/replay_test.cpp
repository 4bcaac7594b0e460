// The fuzzers start from tests/fuzz/inputs, and what they find is kept there.
#include "readers.hpp"
#include "support/support.hpp"

using namespace rhcert;

TEST_CASE("inputs named good-* are accepted, and the others refused") {
  using Reader = bool (*)(std::string_view);
  for (const auto& [folder, reader] :
       {std::pair<std::string, Reader>{"expression", fuzz::expression},
        {"problem_file", fuzz::problem_file},
        {"certificate", fuzz::certificate}}) {
    int count = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(testing::source_path("tests/fuzz/inputs/" + folder))) {
      const std::string name = file.path().filename();
      CAPTURE(name);
      const bool accepted = reader(testing::read_file(file));
      CHECK(accepted == name.starts_with("good-"));
      ++count;
    }
    CHECK(count > 1);
  }
}

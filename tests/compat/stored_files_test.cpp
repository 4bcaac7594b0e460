// Files that release 0.1.0 wrote must open whole. They are never written again.
#include <fmt/format.h>

#include <sstream>

#include "support/support.hpp"

using namespace rhcert::testing;

namespace {

namespace fs = std::filesystem;

const fs::path kRelease = source_path("tests/compat/0.1.0");

/// Runs the program in a copy of one folder of stored files.
class StoredFolder {
 public:
  explicit StoredFolder(const std::string& name) { fs::copy(kRelease / name, scratch_.path("")); }

  Run run(const std::string& arguments) const {
    return run_shell(
        fmt::format("cd '{}' && '{}' {}", scratch_.path(""), program_path().string(), arguments));
  }
  void succeeds(const std::string& arguments) const {
    const Run result = run(arguments);
    CHECK_MESSAGE(result.exit_code == 0, arguments, ": ", result.err);
  }
  std::string read(const std::string& name) const { return read_file(scratch_.path(name)); }
  void write(const std::string& name, const std::string& text) const { scratch_.write(name, text); }

 private:
  Scratch scratch_;
};

std::size_t count_of(const std::string& part, const std::string& text) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// A stored line as it starts today: in CSV, the job has semicolons.
std::string without_commas(std::string line, const std::string& ending) {
  const std::size_t data = line.find("-i,0,i");
  return ending == "csv" && data != std::string::npos ? line.replace(data, 6, "-i;0;i") : line;
}

}  // namespace

TEST_CASE("a claim that coarser estimates miss narrowly is proven with finer ones") {
  const StoredFolder folder("certificates");
  std::string text = folder.read("solve-rays.json");
  const std::string hint = "\"log2_tolerance\":";
  folder.write("coarser.json", text.replace(text.find(hint + "-22") + hint.size(), 3, "-19"));
  folder.succeeds("verify coarser.json");
}

TEST_CASE("a stored certificate of each kind and contour is proven again") {
  const StoredFolder folder("certificates");
  int verified = 0;
  for (const fs::path& file : fs::directory_iterator(kRelease / "certificates")) {
    const Run run = folder.run("verify " + file.filename().string());
    INFO(file.filename().string(), ": ", run.out, run.err);
    CHECK(run.exit_code == 0);
    // Every enclosure in the file is a claim.
    CHECK(count_of("+/-", run.out) >= count_of("\"rad\"", read_file(file)));
    ++verified;
  }
  CHECK(verified == 20);
}

TEST_CASE("a stored certificate is still rejected once its claim is changed") {
  const StoredFolder folder("certificates");
  std::string text = folder.read("painleve2-rays.json");
  const std::string start = R"("u":{"re":")";
  text.insert(text.find_first_of("0123456789", text.find(start)), "1");
  folder.write("changed.json", text);
  CHECK(folder.run("verify changed.json").exit_code == 1);
}

TEST_CASE("a stored sweep that was killed keeps its rows, and gains the rest") {
  const StoredFolder folder("sweeps");
  for (const std::string ending : {"csv", "json", "txt"}) {
    // A radius that no run would write shows that the row is kept rather than computed again.
    std::string journal = folder.read("killed." + ending + ".partial");
    journal.replace(journal.find("5.8e-19"), 7, "7.7e-11");
    folder.write("killed." + ending + ".partial", journal);
    folder.succeeds(
        "painleve2 --stokes=-i,0,i --x=0:3:1 --digits 15 --method rh --resume -o killed." + ending);
    const std::string finished = folder.read("killed." + ending);
    CHECK(count_of("certified", finished) == 4);
    std::istringstream lines(journal);
    for (std::string line; std::getline(lines, line);)
      CHECK(mentions(finished, without_commas(line, ending)));
  }
}

TEST_CASE("stored shards merge into the stored sweep, which needs no more work") {
  const StoredFolder folder("sweeps");
  for (const std::string ending : {"csv", "json", "txt"}) {
    const std::string whole = folder.read("whole." + ending);
    folder.succeeds(fmt::format("merge shard-1.{0} shard-2.{0} -o merged.{0}", ending));
    const std::string merged = folder.read("merged." + ending);
    CHECK(count_of("\n", merged) == count_of("\n", whole));
    std::istringstream lines(whole);
    for (std::string line; std::getline(lines, line);)
      CHECK(mentions(merged, without_commas(line, ending)));
    if (ending != "csv") CHECK(merged == whole);
    folder.succeeds("painleve2 --stokes=-i,0,i --x=-2:2:1 --digits 12 --resume -o whole." + ending);
    CHECK(folder.read("whole." + ending) == merged);
  }
}

TEST_CASE("a stored shard merges with its stored partner, and with one made today") {
  const StoredFolder folder("sweeps");
  const auto completes = [&](const std::string& job, const std::string& stem,
                             const std::string& ending) {
    folder.succeeds(fmt::format("merge {0}-1.{1} {0}-2.{1}", stem, ending));
    folder.succeeds(fmt::format("{} --shard 2/2 -o today.{}", job, ending));
    folder.succeeds(fmt::format("merge {0}-1.{1} today.{1}", stem, ending));
  };
  completes("painleve2 --stokes=-i,0,i --x=-2:2:1 --digits 12", "shard", "txt");
  completes("mkdv '--initial=-exp(-x^2)/2' --x=-1,0 --t=1 --digits 3", "mkdv", "csv");
  completes("solve circle.toml --set n=1,2 --digits 4", "solve", "json");
}

TEST_CASE("a stored table serves as the reference of a check") {
  const StoredFolder folder("sweeps");
  folder.write("mine.csv", "x,u\n-1,0.68806036\n");
  folder.succeeds("check mine.csv --against whole.csv --rtol 1e-7");
  CHECK(folder.run("check mine.csv --against whole.csv --rtol 1e-10").exit_code == 1);
}

TEST_CASE("a stored baseline accepts the same errors, and rejects larger ones") {
  const StoredFolder folder("baselines");
  folder.write("worse.csv", "x,u\n0,0.3670615\n1,0.1356435\n");
  for (const std::string ending : {"csv", "json"}) {
    const std::string check =
        "check painleve2 --stokes=hastings-mcleod --baseline before." + ending;
    folder.succeeds(check + " results.csv");
    CHECK(folder.run(check + " worse.csv").exit_code == 1);
  }
}

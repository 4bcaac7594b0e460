#include <functional>
#include <nlohmann/json.hpp>

#include "rhcert/validators/stored/verify.hpp"
#include "support/support.hpp"

using namespace rhcert;
using namespace rhcert::testing;
using nlohmann::json;

namespace {

using Edit = std::function<void(json&)>;

std::string make(const std::string& arguments) {
  const Scratch scratch;
  REQUIRE(run_rhcert(arguments + " --certificate " + scratch.path("c.json")).exit_code == 0);
  return read_file(scratch.path("c.json"));
}

const std::string& solve_certificate() {
  static const std::string text =
      make("solve " + source_path("docs/examples/hastings-mcleod.toml").string() +
           " --at 3i --digits 12");
  return text;
}

Run verify(const std::string& text, const std::string& options = "") {
  const Scratch scratch;
  return run_rhcert("verify " + scratch.write("c.json", text) + options);
}

void check_edit(const std::string& text, const Edit& edit, int exit_code,
                const std::string& cause) {
  json file = json::parse(text);
  edit(file);
  const Run run = verify(file.dump());
  CHECK(run.exit_code == exit_code);
  CHECK(mentions(run.out + run.err, cause));
}

Edit setting(const std::string& pointer, const json& value) {
  return [=](json& file) { file[json::json_pointer(pointer)] = value; };
}

}  // namespace

TEST_CASE("binary numbers are stored exactly") {
  const PrecisionScope scope(500);
  for (const Ball& number :
       {Ball(), Ball(-0.1), Ball(5e-324), ldexp(Ball::pi(), -(1L << 61)).midpoint()}) {
    CHECK(StoredValue::parse('"' + binary_text(number) + '"').binary().contains(number));
  }
  CHECK(binary_text(Ball(-0.375)) == "-0x3p-3");
  for (const char* bad :
       {R"("0x1")", R"("0xp1")", R"("1p1")", R"("0x1p")", R"("0x1 p1")", R"("0x1p999999")", "1"}) {
    CHECK_THROWS_AS(StoredValue::parse(bad).binary(), MalformedCertificate);
  }
}

TEST_CASE("a certificate of solve is accepted, however it is laid out") {
  const Run run = verify(json::parse(solve_certificate()).dump(1), " --format json");
  CHECK(run.exit_code == 0);
  CHECK(json::parse(run.out)["verdict"] == "holds");
  CHECK(json::parse(run.out)["proven"].size() == 8);
  check_edit(solve_certificate(), setting("/results/0/phi1/0/1/rad", "1e-3"), 0, "holds");
}

TEST_CASE("a changed claim, candidate or problem is rejected, with the cause") {
  const std::string& text = solve_certificate();
  check_edit(text, setting("/results/0/phi1/0/1/re", "0.18353077578"), 1,
             "results[0].phi1[0][1]: the claim");
  check_edit(text, setting("/results/0/at/0/phi/1/1/im", "1e-9"), 1, "the value is wrong");
  check_edit(text, setting("/results/0/phi1/0/1/rad", "1e-40"), 1, "the radius does not follow");
  check_edit(text, setting("/results/0/phi1/0/1/rad", "-1"), 1, "phi1[1,2]");
  check_edit(text, setting("/results/0/at/0/z", "3.000001i"), 1, "phi(3.000001");
  check_edit(text, setting("/results/0/inverse_bound", "1.5"), 1, "inverse_bound: 1.5 is claimed");
  check_edit(text, setting("/results/0/set/x", "1e-9"), 1, "the radius does not follow");
  check_edit(text, setting("/proofs/0/candidate/panels/0/coefficients/2/9/0", "0x1p-20"), 1,
             "coefficients");
  check_edit(text, setting("/proofs/0/candidate/panels", json::array()), 1,
             "proofs[0] proves nothing");
  check_edit(text, setting("/proofs/0/candidate/panels/0/curve", 3), 1, "proofs[0] proves nothing");
  check_edit(text, setting("/proofs", json::array()), 1, "results[0] has no proof");
  check_edit(
      text,
      [](json& file) {
        file["results"].push_back(file["results"][0]), file["results"][1]["status"] = "failed";
      },
      1, "results[1] has no proof");
  check_edit(
      text, [](json& file) { file["proofs"].push_back(file["proofs"][0]); }, 1, "two proofs");
  check_edit(
      text, [](json& file) { file["proofs"] = file["results"] = json::array(); }, 1,
      "claims nothing");
  std::string problem = json::parse(text)["problem"]["toml"];
  check_edit(text, setting("/problem/toml", problem.replace(problem.find("8/3"), 3, "2.6667")), 1,
             "stored problem");
}

TEST_CASE("a claim must hold the corners of the enclosure") {
  const auto accepts = [](const char* rad) {
    const StoredValue file = StoredValue::parse(json{
        {"certificate", ""},
        {"results", {{{"status", "certified"}, {"u", {{"re", "1"}, {"im", "1"}, {"rad", rad}}}}}}}
                                                    .dump());
    Audit audit(file, {"u"});
    audit.confirm(0, "u", audit.rows()[0]["u"], Ball(3, -2).widen(UpperBound(1)));
    return std::move(audit).finish().objections.empty();
  };
  CHECK(accepts("5.000001"));
  CHECK_FALSE(accepts("4.999999"));
}

TEST_CASE("a second audit needs only the claims that did not follow in the first") {
  const json claim{{"re", "0"}, {"im", "0"}, {"rad", "1"}};
  const StoredValue file = StoredValue::parse(json{
      {"certificate", ""}, {"results", {{{"status", "certified"}, {"u", claim}, {"du", claim}}}}}
                                                  .dump());
  using Proofs = std::vector<std::pair<std::string, double>>;
  const auto accepts = [&](const Proofs& first, const Proofs& second) {
    std::array audits{Audit(file, {"u", "du"}), Audit(file, {"u", "du"})};
    for (const auto& [name, value] : first)
      audits[0].confirm(0, name, audits[0].rows()[0][name],
                        Ball(value).widen_real(UpperBound(0.25)));
    audits[1].build_on(audits[0].outcomes());
    for (const auto& [name, value] : second)
      audits[1].confirm(0, name, audits[1].rows()[0][name],
                        Ball(value).widen_real(UpperBound(0.25)));
    return std::move(audits[1]).finish().objections.empty();
  };
  CHECK(accepts({{"u", 0.5}, {"du", 1}}, {{"u", 1}, {"du", 0.5}}));
  CHECK_FALSE(accepts({{"u", 0.5}, {"du", 1}}, {{"u", 0.5}, {"du", 1}}));
  CHECK_FALSE(accepts({{"u", 0.5}}, {{"du", 1}}));
  CHECK_FALSE(accepts({{"u", 1}, {"u", 0.5}}, {{"u", 1}}));
  // Two proofs that contradict each other prove nothing.
  CHECK_FALSE(accepts({{"u", 0.5}}, {{"u", 2}}));
}

TEST_CASE("a cut-off or damaged file is bad input") {
  const std::string& text = solve_certificate();
  for (const std::size_t length :
       {std::size_t{0}, std::size_t{1}, text.size() / 2, text.size() - 2}) {
    const Run run = verify(text.substr(0, length));
    CHECK((run.exit_code == 2 && mentions(run.err, "cut off")));
  }
  check_edit(text, setting("/format", 2), 2, "reads only format 1");
  check_edit(text, setting("/results/0/phi1/0/0/re", 1), 2,
             "results[0].phi1[0][0].re: expected a string");
  check_edit(
      text, [](json& file) { file["proofs"][0].erase("candidate"); }, 2, "'candidate' is missing");
  CHECK(mentions(verify(std::string(100000, '[')).err, "nested deeper"));
  CHECK(mentions(verify(R"({"format":1,"format":1})").err, "repeated"));
  CHECK(mentions(verify(R"({"format":1,"results":[]})").err, "not a certificate"));
}

TEST_CASE("certificates of Painleve II replay every route") {
  for (const char* arguments :
       {"--stokes=-i,0,i --x=0,8 --method rh", "--stokes=1,-2,3 --x=-40 --method rh --digits 8",
        "--stokes=-i,0,i --x=-3:3:1,1+i,sqrt\\(2\\)", "--stokes=0,0 --x=1"}) {
    CHECK(verify(make(std::string("painleve2 ") + arguments)).exit_code == 0);
  }
  const std::string path = make("painleve2 --stokes=-i/2,0,i/2 --x=-4,-1 --method ode");
  CHECK(verify(path).exit_code == 0);
  check_edit(path, setting("/results/1/du/rad", "1e-60"), 1, "x = -1, du");
  check_edit(path, setting("/results/0/x", "-4.000001"), 1, "the value is wrong");
  check_edit(path, setting("/problem/stokes", "-i/3,0,i/3"), 1, "fails");
  check_edit(path, setting("/problem/stokes", "-i/2,0,i/3"), 1, "the stored problem is invalid");
  check_edit(path, setting("/proofs/0/steps/0/radius", "0x1p9"), 1, "proves nothing");
}

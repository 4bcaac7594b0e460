#include <nlohmann/json.hpp>

#include "support/support.hpp"

using namespace rhcert;
using namespace rhcert::testing;
using nlohmann::json;

namespace {

json results_of(const std::string& arguments, int exit_code = 0) {
  const Run run = run_rhcert(arguments + " --format json");
  CHECK_MESSAGE(run.exit_code == exit_code, run.err);
  return json::parse(run.out)["results"];
}

double real_part(const json& value) { return std::stod(value["re"].get<std::string>()); }

}  // namespace

TEST_CASE("scatter prints a, b, rho and the strip, and fails only the rows outside it") {
  const json rows = results_of("scatter --initial='sech(x)/2' --z=0,i --digits 10", 3);
  CHECK(rows[0]["strip"] == "0.5");
  CHECK(std::abs(real_part(rows[0]["a"]) - std::cosh(M_PI / 2)) < 1e-9);
  CHECK(std::abs(real_part(rows[0]["b"]) - std::sinh(M_PI / 2)) < 1e-9);
  CHECK(std::abs(real_part(rows[0]["rho"]) - std::tanh(M_PI / 2)) < 1e-9);
  CHECK(rows[1]["status"] == "failed");
  CHECK(mentions(rows[1]["reason"], "|Im z| < 0.5"));
}

TEST_CASE("mkdv follows a path in t, and its shards and threads give the same rows") {
  const std::string job = "mkdv --reflection='exp(-z^2)/2' --x='-(3*t)^(1/3),t' --t=0,9 --digits 6";
  const json rows = results_of(job + " --threads 1");
  REQUIRE(rows.size() == 4);
  CHECK(rows[0]["x"] == "0");
  CHECK(rows[2]["x"] == "-3");
  CHECK(rows[3]["x"] == "9");
  CHECK(rows[3]["t"] == "9");
  CHECK(results_of(job + " --threads 2") == rows);
  CHECK(results_of(job + " --shard 2/2")[1]["u"] == rows[3]["u"]);
}

TEST_CASE("zero data give zero") {
  for (const std::string data : {"--initial=0", "--reflection=0"}) {
    const json rows = results_of("mkdv " + data + " --x=-50,0,50 --t=0,1");
    for (const json& row : rows) CHECK(real_part(row["u"]) == 0);
    CHECK(rows.size() == 6);
  }
}

TEST_CASE("mkdv names the argument that is wrong") {
  for (const auto& [arguments, cause] :
       {std::pair{"--x=0 --t=1", "exactly one of"},
        {"--initial='sech(x)' --reflection=0 --x=0 --t=1", "exactly one of"},
        {"--initial='i*sech(x)' --x=0 --t=1", "--initial: the data are complex"},
        {"--reflection='sech(z)' --x=0 --t=1", "--reflection: |rho| must be below 1"},
        {"--initial=0 --x=0", "--t is required"},
        {"--initial=0 --x=i --t=1", "--x: i is not proven real"},
        {"--initial=0 --x=1/t --t=0", "--x:"},
        {"--initial=0 --x=0 --t=x", "--t:"},
        {"--initial=0 --x=0 --t=1 --digits 101", "--digits"}}) {
    const Run run = run_rhcert(std::string("mkdv ") + arguments);
    CHECK(run.exit_code == 2);
    CHECK_MESSAGE(mentions(run.err, cause), run.err);
  }
  CHECK(mentions(results_of("mkdv --initial=0 --x=0 --t=1e50", 3)[0]["reason"], "limited to"));
}

TEST_CASE("verify proves a certificate of mKdV again, and rejects it once it is changed") {
  const Scratch scratch;
  const std::string path = scratch.path("proof.json");
  const json rows = results_of(
      "mkdv --initial='(1+x)*exp(-x^2)/2' --x='30-31*t^(1/3)/2^(1/3)' --t=2,0 --digits 6 "
      "--certificate " +
      path);
  CHECK(rows[0]["method"] == "rh");
  CHECK(rows[1]["method"] == "initial");
  const Run honest = run_rhcert("verify " + path);
  CHECK_MESSAGE(honest.exit_code == 0, honest.out);
  CHECK(mentions(honest.out, "2 claims"));

  const json original = json::parse(read_file(path));
  for (const auto& [place, value] :
       {std::pair<std::string, json>{"/problem/initial", "(1+x)*exp(-x^2)/2.0001"},
        {"/problem/initial", "1/(1+x^2)"},
        {"/results/0/t", "2.0001"},
        {"/results/0/u/rad", "1e-30"},
        {"/results/1/t", "1"},
        {"/results/1/x", "29"},
        {"/proofs/0/plan/mirrored", true},
        {"/proofs/0/plan/accuracy", 1'000'000},
        {"/proofs/0/plan/log2_negligible", 0}}) {
    json changed = original;
    changed[json::json_pointer(place)] = value;
    const Run run = run_rhcert("verify " + scratch.write("changed.json", changed.dump()));
    CHECK_MESSAGE(run.exit_code == 1, run.out);
  }
}

TEST_CASE("validate examines the problem of mKdV, at a point and on an interval") {
  for (const std::string problem :
       {"--initial='exp(-x^2)/2' --x=-1 --t=100", "--reflection='exp(-z^2)/4' --x=-1..0 --t=1"}) {
    const Run run = run_rhcert("validate mkdv " + problem + " --digits 6 --nodes 4 --format json");
    CHECK_MESSAGE(run.exit_code == 0, run.out, run.err);
    CHECK(json::parse(run.out)["verdict"] == "holds");
  }
}

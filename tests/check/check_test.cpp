// The rules of `check`, against references in closed form.
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reports/check/report.hpp"
#include "support/support.hpp"

using namespace rhcert;
using testing::mentions;

namespace {

/// u = exp(x), in balls that are no better than was asked for. There is none at x = 7.
struct Exponential {
  std::vector<long> digits_asked;
  std::size_t points_asked = 0;
  CheckSubject subject{
      "exp",
      {{"x", Quantity::Role::input}, {"u", Quantity::Role::value}},
      true,
      100,
      "negate it",
      [this](const ReferenceRequest& request, const RowSink& sink) { tabulate(request, sink); }};

  void tabulate(const ReferenceRequest& request, const RowSink& sink) {
    digits_asked.push_back(request.digits);
    points_asked += request.points.size();
    const PrecisionScope scope(bits_for_digits(request.digits) + 64);
    for (std::size_t k = request.points.size(); k-- > 0;) {
      Ball u = exp(evaluate(request.points[k][0]));
      u.widen_real((u * pow(Ball(10), -request.digits)).upper());
      sink(k, (request.points[k][0] - 7).is_zero() ? ValueRow{.reason = "a pole"}
                                                   : ValueRow{"exact", {{u}}});
    }
  }

  Results read(const std::string& rows) const {
    return read_results({"f", "x,u\n" + rows}, {subject.quantities});
  }
  CheckResult run(const std::string& rows, const CheckOptions& options) const {
    return check(subject, read(rows), options);
  }

  std::string print(const std::string& rows, const CheckOptions& options,
                    void (*writer)(const CheckReport&, Output&) = nullptr) const {
    const Results results = read(rows);
    const CheckResult result = check(subject, results, options);
    const CheckReport report{subject, results, options, result, "", ""};
    if (writer == nullptr) return check_text(report);
    const testing::Scratch scratch;
    Output output(scratch.path("out"));
    writer(report, output);
    output.commit();
    return testing::read_file(scratch.path("out"));
  }
};

CheckOptions allowing(const char* rtol, const char* atol = "0") {
  return {BasicTolerance<Expr>{parse_number(rtol), parse_number(atol)}};
}

}  // namespace

TEST_CASE("digits rise for the rows that are too close to call, and no further") {
  Exponential exponential;
  const CheckResult result = exponential.run(
      "0,1.001000000000000000000000000001\n0,1.000999999999999999999999999999\n1,2.718\n2,7\n",
      allowing("1e-3"));
  CHECK(result.rows[0].verdict() == Verdict::fails);
  CHECK(result.rows[1].verdict() == Verdict::holds);
  CHECK(result.rows[2].verdict() == Verdict::holds);
  CHECK(result.rows[3].verdict() == Verdict::fails);
  CHECK(exponential.digits_asked == std::vector<long>{20, 40});
  CHECK(exponential.points_asked == 4);
}

TEST_CASE("a tie, and a row with no reference, are undecided; a failure outweighs them") {
  const Exponential exponential;
  CHECK(exponential.run("0,1.001\n", allowing("1e-3")).verdict() == Verdict::undecided);
  CHECK(mentions(exponential.print("0,1\n7,1096\n", {}), "(x = 7): undecided: a pole"));
  CHECK(exponential.run("7,1096\n0,2\n", {}).verdict() == Verdict::fails);
}

TEST_CASE("errors are enclosed") {
  // e = 2.718281828459045235..., and the gap between doubles there is 2^-51.
  const CheckedValue value = Exponential().run("1,2.718281828\n", {}).rows[0].values[0];
  CHECK(value.judgement.error.overlaps(testing::reference_value("4.59045235360e-10", "0", 10)));
  CHECK(value.relative_error().overlaps(testing::reference_value("1.68873305e-10", "0", 8)));
  CHECK(value.error_in_ulps().overlaps(testing::reference_value("1033678", "0", 6)));
  CHECK(value.correct_digits() == 9.7);
}

TEST_CASE("points are exact decimals, or the nearest doubles") {
  // exp(700.1) at the double 700.10000000000002273..., whose offset moves it by 2.3e-14.
  const std::string row = "700.1,1.120899771073261e+304\n";
  CheckOptions options = allowing("2e-16");
  CHECK(Exponential().run(row, options).verdict() == Verdict::fails);
  CHECK(mentions(Exponential().print(row, options), "exact decimals"));
  options.reading = Reading::nearest_double;
  CHECK(Exponential().run(row, options).verdict() == Verdict::holds);
  CHECK(mentions(Exponential().print(row, options), "nearest doubles"));
}

TEST_CASE("causes are named") {
  const Exponential exponential;
  const CheckResult broken = exponential.run("0,nan\n0,-inf\nnan,1\n7,\n", allowing("1", "1e300"));
  CHECK(broken.count(Verdict::fails) == 4);
  CHECK(mentions(exponential.print("-800,0\n", {}), "(x = -800): underflow"));
  CHECK(exponential.run("-800,0\n", {}).verdict() == Verdict::fails);
  CHECK(exponential.run("-800,0\n", allowing("0", "1e-300")).verdict() == Verdict::holds);
  CHECK(exponential.print("-600,0\n", {}).find("underflow") == std::string::npos);
  CHECK(mentions(exponential.print("0,-1\n1,-2.7\n-800,0\n", {}),
                 "sign convention probably differs; negate it"));
  CHECK(exponential.print("0,-1\n1,2.7\n", {}).find("sign") == std::string::npos);
  CHECK(mentions(exponential.print("3,0\n0,1\n2,0\n-1,0\n", {}),
                 "breaks down at x = -1; x = 2 to 3\n"));
}

TEST_CASE("a baseline fails only what got worse") {
  const Exponential exponential;
  const std::string before = "0,1.001\n1,nan\n2,7.389\n";
  for (const auto writer : {write_check_json, write_check_csv}) {
    CheckOptions options;
    options.baseline = Records({"before", exponential.print(before, {}, writer)});
    CHECK(exponential.run(before, options).verdict() == Verdict::holds);
    CHECK(exponential.run("0.0,0.9981\n1,5\n", options).verdict() == Verdict::holds);
    CHECK(exponential.run("0,1.0021\n", options).verdict() == Verdict::fails);
    CHECK(exponential.run("0,nan\n", options).verdict() == Verdict::fails);
    CHECK(exponential.run("0,1\n3,20.08\n", options).verdict() == Verdict::fails);
    CHECK(exponential.run("0,1\n", options).dropped_points == 2);
    CHECK_THROWS_WITH(exponential.run("3,20\n", options), doctest::Contains("no value in common"));
    CheckOptions repeated;
    repeated.baseline = Records({"before", exponential.print("0,nan\n0,1\n", {}, writer)});
    CHECK(exponential.run("0,999\n", repeated).verdict() == Verdict::fails);
    options.slack = 1;
    CHECK(exponential.run(before, options).verdict() == Verdict::holds);
    CHECK(exponential.run("0,1.0011\n", options).verdict() == Verdict::fails);
    CheckSubject other = exponential.subject;
    other.name = "sin";
    CHECK_THROWS_WITH(check(other, exponential.read(before), options),
                      doctest::Contains("a check of exp"));
  }
}

TEST_CASE("JUnit has a case for each row") {
  const std::string xml = Exponential().print("0,1\n1,2\n7,1\n", {}, write_check_junit);
  CHECK(mentions(xml, R"(tests="3" failures="1" errors="1")"));
  CHECK(mentions(
      xml, R"(name="line 3: x = 1"><failure type="fails" message="u = 2 errs by 0.718 to 0.719)"));
}

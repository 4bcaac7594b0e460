// rhcert claim: is |u - formula| <= bound?
#include <algorithm>
#include <array>

#include "mkdv_input.hpp"
#include "problem_arguments.hpp"
#include "progress.hpp"
#include "rhcert/reference/certify.hpp"
#include "rhcert/reference/mkdv.hpp"
#include "rhcert/reference/painleve2.hpp"
#include "rhcert/reports/claim/claim_output.hpp"
#include "rhcert/reports/claim/subjects.hpp"

namespace rhcert::cli {

namespace {

struct Decided {
  std::string quantity;
  std::string domain;
  Claim claim;
  long digits;
  ClaimResult result;
};

template <class Parser>
Claim read_claim(const Arguments& arguments, const Parser& parse) {
  return {arguments.read("--formula", parse), arguments.read("--bound", parse)};
}

void allow_only(const Arguments& arguments, const std::vector<std::string>& allowed) {
  for (const std::string name :
       {"--stokes", "--x", "--t", "--initial", "--reflection", "--set", "--entry"}) {
    if (arguments.has(name) && std::ranges::count(allowed, name) == 0) {
      throw InputError(fmt::format("{} does not apply to {}", name, arguments.positionals.front()));
    }
  }
}

Decided on_grid(std::string quantity, const std::string& points, const Claim& claim, ClaimGrid grid,
                long digits) {
  grid.tabulate = [tabulate = grid.tabulate](const ClaimGrid::Indices& indices, long wanted,
                                             const RowSink& sink) {
    Progress progress(indices.size());
    tabulate(indices, wanted, progress.counting(sink));
  };
  return {std::move(quantity),
          fmt::format("{} ({} point{})", points, grid.size, grid.size == 1 ? "" : "s"), claim,
          digits, decide_on_grid(claim, grid, digits)};
}

Decided about_painleve(const Arguments& arguments) {
  allow_only(arguments, {"--stokes", "--x"});
  const Stokes stokes = arguments.read("--stokes", Stokes::parse);
  const Claim claim = read_claim(
      arguments, [&](const std::string& text) { return parse_painleve_formula(text, stokes); });
  const long digits = arguments.digits(kMaxPainleveDigits);
  if (const std::optional<Interval> interval = arguments.read("--x", parse_interval)) {
    Progress progress(0);
    return {"u", "every real x in " + arguments.text("--x"), claim, digits,
            decide_on_interval(claim, stokes, *interval, digits,
                               [&](double fraction) { progress.set_fraction(fraction); })};
  }
  const std::vector<Expr> points = arguments.read("--x", parse_value_list);
  return on_grid("u", "x = " + arguments.text("--x"), claim, painleve_grid(stokes, points), digits);
}

Decided about_mkdv(const Arguments& arguments) {
  allow_only(arguments, {"--initial", "--reflection", "--x", "--t"});
  const Claim claim = read_claim(arguments, parse_mkdv_formula);
  const long digits = arguments.digits(kMaxMkdvDigits);
  const std::vector<MkdvPoint> points = read_mkdv_points(arguments);
  const MkdvData data = read_mkdv_data(arguments);
  return on_grid("u",
                 fmt::format("x = {} and t = {}", arguments.text("--x"), arguments.text("--t")),
                 claim, mkdv_grid(data, points, claim), digits);
}

/// The row and the column, counted from one.
std::array<std::size_t, 2> read_entry(const Arguments& arguments, std::size_t size) {
  const std::string text = arguments.text_or("--entry", size == 1 ? "1,1" : "1,2");
  const auto is_index = [&](char c) {
    return c >= '1' && static_cast<std::size_t>(c - '0') <= size;
  };
  if (text.size() != 3 || text[1] != ',' || !is_index(text[0]) || !is_index(text[2])) {
    throw InputError(fmt::format("--entry: expected ROW,COLUMN, each from 1 to {}, not '{}'", size,
                                 text.substr(0, 40)));
  }
  return {static_cast<std::size_t>(text[0] - '0'), static_cast<std::size_t>(text[2] - '0')};
}

Decided about_problem(const Arguments& arguments) {
  const ProblemArguments problem = read_problem_arguments(arguments);
  allow_only(arguments, {"--set", "--entry"});
  const Claim claim = read_claim(arguments, [&](const std::string& text) {
    return parse_problem_formula(text, problem.file);
  });
  const auto [row, column] = read_entry(arguments, problem.file.size());
  std::string points = problem.file.name();
  for (const std::string& settings : arguments.all("--set")) points += ", " + settings;
  return on_grid(fmt::format("phi1[{},{}]", row, column), points, claim,
                 problem_grid(problem.file, problem.grid, row - 1, column - 1),
                 arguments.digits(kMaxSolveDigits));
}

ExitCode run_claim(const Arguments& arguments) {
  if (arguments.positionals.size() != 1) {
    throw InputError("claim takes one subject: painleve2, mkdv or a problem file");
  }
  const std::string& subject = arguments.positionals.front();
  Output output(arguments.output_path());
  const auto [quantity, domain, claim, digits, result] =
      subject == "painleve2" ? about_painleve(arguments)
      : subject == "mkdv"    ? about_mkdv(arguments)
                             : about_problem(arguments);
  output.write(
      render_claim({quantity, arguments.text("--formula"), arguments.text("--bound"), domain},
                   claim, result, digits, arguments.format));
  output.commit();
  if (result.verdict == Verdict::undecided)
    fmt::print(stderr, "rhcert: undecided: {}\n", result.reason);
  return exit_code(result.verdict);
}

}  // namespace

Command claim_command() {
  std::vector<Option> options{
      {"--formula", "EXPR",
       "In x (and t), or a file's parameters. Built in: parabolic_cylinder and airy_tail for "
       "painleve2, painleve_limit for mkdv"},
      {"--bound", "EXPR", "The claimed bound on |u - formula|, with the same names"},
      {"--stokes", "S", "painleve2: s1,s2,s3 or s1,s3 or hastings-mcleod"},
      {"--x", "LIST", "a,b,c or first:last:step; for painleve2 also A..B, for every real x"},
      {"--t", "LIST", "mkdv: the times; --x may be written in terms of t"},
      set_option(),
      {"--entry", "ROW,COLUMN", "A problem file: the entry of phi1. Default: 1,2"},
      {"--digits", "D", "The digits to begin with; they are raised where needed. Default: 20"}};
  std::ranges::move(mkdv_data_options(), std::back_inserter(options));
  return {"claim",
          "Proves or refutes |u - formula| <= bound, on a grid or on a whole interval",
          {"rhcert claim painleve2 --stokes=hastings-mcleod --x=-12..-6 --formula 'sqrt(-x/2)' "
           "--bound '0.1*(-x)^(-5/2)'",
           "rhcert claim painleve2 --stokes=-i/2,0,i/2 --x=-100..-10 --formula parabolic_cylinder "
           "--bound '0.05*abs(x)^(-7/4)'",
           "rhcert claim mkdv --initial='-exp(-x^2)/2' --x='-t^(1/3)' --t=10,100,1000 --formula "
           "painleve_limit --bound 't^(-2/3)'",
           "rhcert claim docs/examples/hastings-mcleod.toml --set x=2:6:1 --entry 1,2 --formula "
           "'Ai(x)/2' --bound "
           "'Ai(x)^3'"},
          std::move(options),
          run_claim,
          "painleve2, mkdv or a problem file"};
}

}  // namespace rhcert::cli

#include "mkdv_input.hpp"
#include "problem_arguments.hpp"
#include "progress.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reports/check/report.hpp"
#include "rhcert/reports/check/table.hpp"
#include "rhcert/reports/delimited.hpp"
#include "rhcert/reports/sweep/sweep_file.hpp"

namespace rhcert::cli {

namespace {

/// A table names its own equation and data, so the user need not.
Arguments completed_from(const Records& table, Arguments arguments) {
  const std::vector<std::string_view> words = split_at(table.at(0, "job"), " ");
  if (words.size() < 2 || words[0] == "solve") return arguments;
  if (arguments.positionals.size() == 1)
    arguments.positionals.emplace(arguments.positionals.begin(), words[0]);
  if (!arguments.has("--stokes") && !arguments.has("--initial") && !arguments.has("--reflection")) {
    const std::size_t equals = words[1].find('=');
    arguments.options[fmt::format("--{}", words[1].substr(0, equals))] = {
        std::string(words[1].substr(equals + 1))};
  }
  return arguments;
}

/// Also collects the inputs that options fix.
CheckSubject read_subject(const Arguments& arguments, Bindings& fixed) {
  for (const auto& [option, input] : {std::pair{"--x", "x"}, {"--t", "t"}, {"--at", "z"}}) {
    if (arguments.has(option)) fixed[input] = arguments.read(option, parse_number);
  }
  if (arguments.positionals[0] == "painleve2") {
    arguments.refuse({"--initial", "--reflection", "--t", "--set", "--at", "--define"});
    return painleve_subject(arguments.read("--stokes", Stokes::parse));
  }
  if (arguments.positionals[0] == "mkdv") {
    arguments.refuse({"--stokes", "--set", "--at", "--define"});
    return mkdv_subject(read_mkdv_data(arguments));
  }
  arguments.refuse({"--stokes", "--initial", "--reflection", "--x", "--t", "--against"});
  const auto [file, grid] = read_problem_arguments(arguments);
  if (grid.size() != 1)
    throw InputError("--set: give one value; a column of the results can give more");
  fixed.merge(grid[0]);
  return problem_subject(file, arguments.all("--define"));
}

Expr read_size(const Arguments& arguments, const std::string& name, const Expr& fallback = 0) {
  if (!arguments.has(name)) return fallback;
  return arguments.read(name, [](const std::string& text) {
    Expr size = parse_number(text);
    const Ball value = evaluate_accurately(size);
    if (!value.is_real() || !proven_less_equal(0, value))
      throw InputError("expected a real number that is not negative");
    return size;
  });
}

/// Whether the option, which must be one of the two words, is the second.
bool is_second(const Arguments& arguments, const std::string& name, const char* first,
               const char* second) {
  const std::string& word = arguments.text(name);
  if (word != first && word != second)
    throw InputError(fmt::format("{}: expected {} or {}, not '{}'", name, first, second, word));
  return word == second;
}

void read_rules(const Arguments& arguments, const CheckSubject& subject, CheckOptions& options) {
  if (arguments.has("--rtol") || arguments.has("--atol") || arguments.has("--ulps"))
    options.tolerance = {read_size(arguments, "--rtol"), read_size(arguments, "--atol"),
                         read_size(arguments, "--ulps")};
  if (arguments.has("--read-as") ? is_second(arguments, "--read-as", "decimal", "double")
                                 : arguments.has("--ulps"))
    options.reading = Reading::nearest_double;
  if (arguments.has("--digits")) options.digits = arguments.digits(subject.max_digits);
  if (arguments.has("--baseline")) {
    options.baseline = arguments.read("--baseline", [](const std::string& path) {
      return Records(read_text_file(path, kMaxSweepBytes));
    });
  } else if (arguments.has("--slack")) {
    throw InputError("--slack needs --baseline");
  }
  options.slack = read_size(arguments, "--slack", options.slack);
}

Results read_results_argument(const Arguments& arguments, const CheckSubject& subject,
                              const Bindings& fixed) {
  ResultsRequest request{
      subject.quantities, arguments.text_or("--columns", ""), {}, subject.is_real};
  for (Quantity& quantity : request.quantities) {
    if (fixed.contains(quantity.name)) quantity.role = Quantity::Role::optional_input;
  }
  if (arguments.has("--decimal"))
    request.mark = is_second(arguments, "--decimal", "point", "comma") ? DecimalMark::comma
                                                                       : DecimalMark::point;
  return read_results(read_text_file(arguments.positionals[1], kMaxResultBytes), request);
}

CheckSubject with_progress(CheckSubject subject) {
  subject.tabulate = [tabulate = subject.tabulate](const ReferenceRequest& request,
                                                   const RowSink& sink) {
    Progress progress(request.points.size());
    tabulate(request, progress.counting(sink));
  };
  return subject;
}

void write_report(const CheckReport& report, Format format, Output& output) {
  if (format == Format::text) output.write(check_text(report));
  if (format == Format::html) output.write(check_html(report));
  if (format == Format::json) write_check_json(report, output);
  if (format == Format::csv) write_check_csv(report, output);
  if (format == Format::junit) write_check_junit(report, output);
  output.commit();
}

ExitCode run_check(const Arguments& typed) {
  std::optional<Records> table;
  if (typed.has("--against")) table = typed.read("--against", read_table);
  Arguments arguments = table ? completed_from(*table, typed) : typed;
  if (arguments.positionals.size() != 2)
    throw InputError(
        "expected painleve2, mkdv or a problem file, and then the results file, or - for standard "
        "input");
  CheckOptions options;
  CheckSubject subject = read_subject(arguments, options.fixed);
  read_rules(arguments, subject, options);
  if (table) subject = against_table(std::move(subject), std::move(*table));
  const Results results = read_results_argument(arguments, subject, options.fixed);
  std::error_code ignored;
  if (std::filesystem::equivalent(arguments.output_path().value_or(""), arguments.positionals[1],
                                  ignored))
    throw InputError("-o would replace the results file");

  Output output(arguments.output_path());
  const CheckResult result = check(with_progress(subject), results, options);
  const CheckReport report{subject,
                           results,
                           options,
                           result,
                           arguments.text_or("--against", ""),
                           arguments.command_line};
  write_report(report, arguments.format, output);
  if (arguments.output_path() || arguments.format == Format::csv)
    fmt::print(stderr, "{}", check_conclusion(report));
  return exit_code(result.verdict());
}

}  // namespace

Command check_command() {
  std::vector<Option> options{
      {"--stokes", "S1,S2,S3", "For painleve2: three values, s1 and s3, or hastings-mcleod"},
      {"--x", "X", "The x of every row, if the file has no such column"},
      {"--t", "T", "For mkdv: the t of every row, if the file has no such column"},
      {"--set", "NAME=VALUE", "For a problem file: a parameter that has no column", true},
      {"--at", "Z", "For a problem file: the z of every row"},
      {"--define", "NAME=FORMULA", "For a problem file: a value such as u=2*phi1_12", true},
      {"--rtol", "R", "Allow an error of R times the true value. Default: 1e-12"},
      {"--atol", "A", "Allow an error of A. Tolerances add"},
      {"--ulps", "N", "Allow an error of N units in the last place of a double"},
      {"--baseline", "FILE", "Fail only what is worse than in this earlier JSON or CSV output"},
      {"--slack", "F", "How many times its earlier error a value may have. Default: 2"},
      {"--against", "TABLE",
       "Look the references up in a file or a shipped table, with no solving"},
      {"--columns", "x=1,u=3", "Choose columns by number or heading; u_re and u_im for parts"},
      {"--read-as", "decimal|double",
       "Take numbers as exact decimals, or as the nearest doubles (default with --ulps)"},
      {"--decimal", "point|comma", "The decimal mark, where the file leaves it in doubt"},
      {"--digits", "D",
       "Digits of the first references. Default: 20, or what the tolerance needs"}};
  const std::vector<Option> mkdv = mkdv_data_options();
  options.insert(options.begin() + 1, mkdv.begin(), mkdv.end());
  return {
      "check",
      "Judge another solver's results against certified references",
      {"rhcert check painleve2 --stokes=hastings-mcleod results.csv --rtol 1e-12",
       "rhcert check painleve2 --stokes=i,0,-i table.txt --columns x=1,u=3,du=4 -o errors.html",
       "rhcert check mkdv --initial='-2*exp(-x^2)' --t=1 results.csv --atol 1e-9",
       "rhcert check problem.toml results.csv --define 'u=2*phi1_12' --ulps 100",
       "rhcert check results.csv --against hastings-mcleod --baseline before.json -o junit.xml"},
      options,
      run_check,
      "painleve2, mkdv or FILE.toml; then the results file, or - for standard input",
      {Format::text, Format::json, Format::csv, Format::html, Format::junit}};
}

}  // namespace rhcert::cli

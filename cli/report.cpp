// rhcert report: the true error of the fixed-n solver along a sweep, and the theorem's hypotheses.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "mkdv_input.hpp"
#include "node_list.hpp"
#include "problem_arguments.hpp"
#include "progress.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/certify.hpp"
#include "rhcert/reports/study/family.hpp"
#include "rhcert/reports/study/figures.hpp"
#include "rhcert/reports/study/render.hpp"

namespace rhcert::cli {

namespace {

using study::Family;

constexpr std::size_t kMostNodes = kMaxPanelNodes;
constexpr long kMostSolves = 10'000'000;
constexpr Bits kLeastPrecision = 24;
constexpr Bits kMostPrecision = 512;
constexpr long kMostOrder = 8;
constexpr long kDefaultSamples = 9;

Expr parse_positive(const std::string& text) {
  Expr value = parse_number(text);
  const Ball ball = evaluate_accurately(value);
  if (!ball.is_real() || !proven_less(0, ball)) throw InputError("expected a positive number");
  return value;
}

long parse_cutoff(const std::string& text) {
  const double bits = std::floor(evaluate_accurately(parse_positive(text)).lower().log2());
  if (bits > -4 || bits < -2 * kMostPrecision)
    throw InputError("expected a number from 1e-300 to 0.1");
  return static_cast<long>(bits);
}

study::ErrorKind parse_error_kind(const std::string& text) {
  using enum study::ErrorKind;
  for (const study::ErrorKind kind : {absolute, relative, scaled}) {
    if (text == name_of(kind)) return kind;
  }
  throw InputError("expected absolute, relative or scaled");
}

Bits read_precision(const Arguments& arguments) {
  const std::string typed = arguments.text_or("--precision", "double");
  if (typed == "double") return std::numeric_limits<double>::digits;
  if (typed == "long-double") return std::numeric_limits<long double>::digits;
  return arguments.integer("--precision", 0, kLeastPrecision, kMostPrecision);
}

study::Settings read_study_settings(const Arguments& arguments) {
  study::Settings settings{.precision = read_precision(arguments)};
  if (arguments.has("--nodes")) settings.nodes = read_nodes(arguments, kMostNodes);
  settings.log2_cutoff =
      arguments.has("--cutoff") ? arguments.read("--cutoff", parse_cutoff) : -settings.precision;
  settings.digits =
      arguments.integer("--digits", settings.precision * 3 / 10 + 2, 1, kMaxSolveDigits);
  settings.order = arguments.integer("--order", static_cast<long>(settings.order), 0, kMostOrder);
  settings.most_solves =
      arguments.integer("--max-solves", static_cast<long>(settings.most_solves), 0, kMostSolves);
  if (arguments.has("--error")) settings.error = arguments.read("--error", parse_error_kind);
  if (arguments.has("--tolerance"))
    settings.tolerance = arguments.read("--tolerance", parse_positive);
  return settings;
}

study::Sweep sweep_across(const Interval& interval, const Arguments& arguments) {
  return study::Sweep::across(
      interval, arguments.integer("--samples", kDefaultSamples, 2, study::kMaxSamples));
}

std::unique_ptr<Family> read_painleve(const Arguments& arguments) {
  arguments.refuse({"--initial", "--reflection", "--t", "--set", "--at", "--limit"});
  const Stokes stokes = arguments.read("--stokes", Stokes::parse);
  const std::optional<Interval> interval = arguments.read("--x", parse_interval);
  std::optional<PainleveContour> contour;
  if (arguments.has("--contour")) contour = arguments.read("--contour", parse_painleve_contour);
  return study::painleve_family(stokes,
                                interval ? sweep_across(*interval, arguments)
                                         : study::Sweep{arguments.read("--x", parse_value_list)},
                                contour);
}

std::unique_ptr<Family> read_mkdv(Arguments arguments) {
  arguments.refuse({"--stokes", "--contour", "--set", "--at", "--limit"});
  for (const char* name : {"--x", "--t"}) {
    const std::optional<Interval> interval = arguments.read(name, parse_interval);
    if (!interval) continue;
    std::string list;
    for (const Expr& point : sweep_across(*interval, arguments).points)
      list += (list.empty() ? "" : ",") + to_string(point);
    arguments.options[name] = {list};
  }
  const MkdvData data = read_mkdv_data(arguments);
  return study::mkdv_family(data, read_mkdv_points(arguments));
}

/// The parameter that varies is the interval, or the list with several values, or the only one.
std::unique_ptr<Family> read_file(const Arguments& arguments) {
  arguments.refuse({"--stokes", "--contour", "--initial", "--reflection", "--t", "--x"});
  const auto [file, grid] = read_problem_arguments(arguments, Intervals::allowed);
  std::vector<std::string> varying;
  for (const std::string& name : grid.names()) {
    for (std::size_t k = 1; k < grid.size(); ++k) {
      if (to_string(grid[k].at(name)) == to_string(grid[0].at(name))) continue;
      varying.push_back(name);
      break;
    }
  }
  if (grid.range()) varying.push_back(grid.range()->parameter);
  if (varying.empty() && !grid.names().empty()) varying.push_back(grid.names().front());
  if (varying.size() != 1) {
    throw InputError(
        "--set: a report follows one parameter; give it several values, such as --set x=1,10,100, "
        "and any other just one");
  }
  study::FileStudy study{file, varying.front(), {}, grid[0]};
  study.fixed.erase(study.parameter);
  if (grid.range()) study.sweep = sweep_across(grid.range()->interval, arguments);
  for (std::size_t k = 0; !grid.range() && k < grid.size(); ++k)
    study.sweep.points.push_back(grid[k].at(study.parameter));
  if (arguments.has("--at")) study.at = arguments.read("--at", parse_number);
  if (arguments.has("--limit")) study.limit = ProblemFile::read(arguments.text("--limit"));
  return study::file_family(std::move(study));
}

std::unique_ptr<Family> read_family(const Arguments& arguments) {
  if (arguments.positionals.size() != 1)
    throw InputError("report needs one problem: painleve2, mkdv or a problem file");
  if (arguments.positionals.front() == "painleve2") return read_painleve(arguments);
  return arguments.positionals.front() == "mkdv" ? read_mkdv(arguments) : read_file(arguments);
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("--plots: cannot make {}: {}", folder.string(), error.message()));
}

void save_plots(const std::filesystem::path& folder, const std::vector<study::Figure>& figures) {
  for (const study::Figure& figure : figures) {
    Output file(folder / (figure.name + ".svg"));
    file.write(to_svg(figure.plot));
    file.commit();
  }
}

ExitCode run_report(const Arguments& arguments) {
  const study::Settings settings = read_study_settings(arguments);
  const std::unique_ptr<Family> family = read_family(arguments);
  const auto count = static_cast<double>(family->samples().size());
  if (arguments.has("--plots")) make_folder(arguments.text("--plots"));
  Output output(arguments.output_path());
  const study::Study study = [&] {
    Progress progress(0);
    std::atomic<int> done = 0;
    return run_study(*family, settings, [&] { progress.set_fraction(++done / count); });
  }();
  const study::Summary summary = summarise(study);
  output.write(render(study, summary, arguments.format, arguments.command_line));
  output.commit();
  if (arguments.has("--plots")) save_plots(arguments.text("--plots"), figures(study, summary));
  if (arguments.output_path() ||
      (arguments.format != Format::text && summary.verdict != Verdict::holds)) {
    fmt::print(stderr, "rhcert: {}\n", summary.headline);
  }
  return exit_code(summary.verdict);
}

}  // namespace

Command report_command() {
  std::vector<Option> options{
      {"--stokes", "S", "painleve2: s1,s2,s3 or s1,s3 or hastings-mcleod"},
      {"--x", "LIST", "Points, or an interval A..B. For mkdv they may be written in terms of t"},
      {"--t", "LIST", "mKdV: times, or an interval A..B"}};
  for (const Option& option : mkdv_data_options()) options.push_back(option);
  options.insert(
      options.end(),
      {set_option(),
       {"--nodes", "LIST", "Collocation points on each piece. Default: 4,8,12"},
       {"--tolerance", "E", "Find the smallest n whose error is at most E; exit 1 if none has"},
       {"--error", "KIND", "absolute, relative, or scaled as in the paper (the default)"},
       {"--precision", "P",
        fmt::format("Of the solver: double (the default), long-double, or {} to {} bits",
                    kLeastPrecision, kMostPrecision)},
       {"--cutoff", "E", "Cut the contour where the jump is within E of I. Default: the precision"},
       {"--digits", "D", "Of the certified values. Default: a little more than the precision"},
       {"--order", "K",
        "Of the Sobolev norms, and the product and zero-sum conditions. Default: 2"},
       {"--samples", "N", fmt::format("Points in an interval A..B. Default: {}", kDefaultSamples)},
       {"--max-solves", "N",
        fmt::format("Limits the work of covering an interval. Default: {}",
                    study::Settings().most_solves)},
       {"--contour", "NAME",
        "painleve2: rays, split, lens or saddle. Default: the scaled one for each x"},
       {"--at", "Z", "A problem file: study Phi(Z), and not Phi1"},
       {"--limit", "FILE", "A problem file: its numerical parametrix, on the same pieces"},
       {"--plots", "FOLDER", "Also save each plot there as an SVG file"}});
  return {
      "report",
      "The proven error of the fixed-n solver along a sweep, with the hypotheses for uniform "
      "accuracy",
      {"rhcert report painleve2 --stokes=-i/2,0,i/2 --x=-1e2,-1e4,-1e6 --nodes 4,8,12 -o "
       "report.html",
       "rhcert report mkdv --initial='-2*exp(-x^2)' --x='-(3*t)^(1/3)' --t=1e3,1e6 --nodes 5,10,20",
       "rhcert report docs/examples/toy.toml --set xi=4,16,64 --nodes 16,64 --tolerance 1e-3"},
      options,
      run_report,
      "painleve2, mkdv or FILE.toml",
      {Format::text, Format::json, Format::csv, Format::html}};
}

}  // namespace rhcert::cli

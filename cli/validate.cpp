// rhcert validate: is a problem well posed, at a point or on a whole interval?
#include <algorithm>

#include "mkdv_input.hpp"
#include "node_list.hpp"
#include "problem_arguments.hpp"
#include "rhcert/problem/parser.hpp"
#include "rhcert/reference/mkdv.hpp"
#include "rhcert/reports/solution_row.hpp"
#include "rhcert/reports/validation/validation.hpp"
#include "rhcert/validators/conditions/discrete_inverse.hpp"
#include "rhcert/validators/conditions/product.hpp"

namespace rhcert::cli {

namespace {

constexpr long kMaxSolves = 10'000'000;

ValidationSettings read_settings(const Arguments& arguments) {
  ValidationSettings settings;
  settings.order = arguments.integer("--order", settings.order, 0, kMaxConditionOrder);
  settings.digits = arguments.digits(kMaxSolveDigits);
  settings.most_solves = arguments.integer("--max-solves", settings.most_solves, 1, kMaxSolves);
  if (arguments.has("--nodes")) settings.nodes = read_nodes(arguments, kMaxDiscreteNodes);
  return settings;
}

std::vector<Validation> validate_file(const Arguments& arguments,
                                      const ValidationSettings& settings) {
  const auto [file, grid] = read_problem_arguments(arguments, Intervals::allowed);
  const std::string contour = "the contour of " + file.name();
  std::vector<Validation> validations;
  for (std::size_t index = 0; index < grid.size(); ++index) {
    Bindings values = grid[index];
    if (!grid.range()) {
      validations.push_back({settings_of(file.parameter_values(values)), contour,
                             examine(file.problem(values), settings)});
      continue;
    }
    const auto& [parameter, interval] = *grid.range();
    values[parameter] = Expr::variable(parameter);
    LocalFamily local{{file.problem(values), parameter}, "as in the file"};
    Settings inputs = settings_of(file.parameter_values(values));
    for (auto& [name, text] : inputs) {
      if (name == parameter) text = to_string(interval);
    }
    validations.push_back(
        {inputs, contour,
         examine([&](const Rational&) { return local; }, parameter, interval, settings)});
  }
  return validations;
}

std::vector<Validation> validate_painleve(const Arguments& arguments,
                                          const ValidationSettings& settings) {
  const Stokes stokes = arguments.read("--stokes", Stokes::parse);
  std::optional<PainleveContour> chosen;
  if (arguments.has("--contour")) chosen = arguments.read("--contour", parse_painleve_contour);
  const auto inputs = [&](const std::string& x) {
    return Settings{{"stokes", stokes.to_string()}, {"x", x}};
  };
  const auto named = [](PainleveContour contour) {
    return fmt::format("the contour '{}'", name_of(contour));
  };
  if (const auto interval = arguments.read("--x", parse_interval)) {
    return {{inputs(to_string(*interval)),
             (chosen ? named(*chosen) : "contours") + " placed for the centre of each part",
             examine(painleve_family(stokes, chosen), "x", *interval, settings)}};
  }
  std::vector<Validation> validations;
  for (const Expr& x : arguments.read("--x", parse_value_list)) {
    const PainleveContour contour = chosen.value_or(well_conditioned_contour(stokes, x));
    validations.push_back({inputs(to_string(x)), named(contour),
                           examine(painleve_problem(stokes, x, contour), settings)});
  }
  return validations;
}

std::vector<Validation> validate_mkdv(const Arguments& arguments,
                                      const ValidationSettings& settings) {
  const long digits = arguments.digits(kMaxMkdvDigits);
  const MkdvData data = read_mkdv_data(arguments);
  const auto inputs = [&](const std::string& x, const Expr& t) {
    return Settings{settings_of(data).front(), {"x", x}, {"t", to_string(t)}};
  };
  std::vector<Validation> validations;
  if (const auto interval = arguments.read("--x", parse_interval)) {
    for (const Expr& t : read_mkdv_times(arguments)) {
      validations.push_back({inputs(to_string(*interval), t),
                             "contours placed for the centre of each part",
                             examine(mkdv_family(data, t), "x", *interval, settings)});
    }
    return validations;
  }
  for (const MkdvPoint& point : read_mkdv_points(arguments)) {
    const MkdvPlan plan = plan_mkdv_density(data, point, digits);
    validations.push_back({inputs(to_string(point.x), point.t),
                           fmt::format("the contour '{}', with z in units of {}",
                                       name_of(plan.contour), plan.unit.to_string()),
                           examine(mkdv_problem(data, point, plan), settings)});
  }
  return validations;
}

/// A kind of problem, with the options that are its alone.
struct Subject {
  std::string name;
  std::vector<std::string> options;
  std::vector<Validation> (*validate)(const Arguments&, const ValidationSettings&);
};

Subject choose_subject(const Arguments& arguments) {
  // The last takes any other name for that of a file.
  const std::vector<Subject> subjects{
      {"painleve2", {"--stokes", "--x", "--contour"}, validate_painleve},
      {"mkdv", {"--initial", "--reflection", "--x", "--t"}, validate_mkdv},
      {"a problem file", {"--set"}, validate_file},
  };
  if (arguments.positionals.size() != 1)
    throw InputError("validate takes one problem file, or the name of a built-in problem");
  const Subject& chosen = *std::ranges::find(subjects.begin(), subjects.end() - 1,
                                             arguments.positionals[0], &Subject::name);
  for (const Subject& other : subjects) {
    for (const std::string& option : other.options) {
      if (arguments.has(option) && std::ranges::count(chosen.options, option) == 0) {
        throw InputError(fmt::format("{} is for {}, and '{}' is taken as {}", option, other.name,
                                     arguments.positionals[0], chosen.name));
      }
    }
  }
  return chosen;
}

ExitCode run_validate(const Arguments& arguments) {
  const Subject subject = choose_subject(arguments);
  const ValidationSettings settings = read_settings(arguments);
  Output output(arguments.output_path());
  const std::vector<Validation> validations = subject.validate(arguments, settings);
  output.write(render(validations, arguments.format));
  output.commit();
  return exit_code(verdict_of(validations));
}

}  // namespace

Command validate_command() {
  Option set = set_option();
  set.help += ", or a whole interval A..B";
  return {
      .name = "validate",
      .summary = "Prove or disprove that a problem is well posed, and bound its inverse",
      .examples = {"rhcert validate docs/examples/hastings-mcleod.toml --set x=-1 --order 4",
                   "rhcert validate docs/examples/hastings-mcleod.toml --set x=0..2",
                   "rhcert validate painleve2 --stokes=-i/2,0,i/2 --x=-10..5",
                   "rhcert validate mkdv --initial='-2*exp(-x^2)' --x=-3 --t=1"},
      .options = {set,
                  {"--stokes", "S", "For painleve2: s1,s2,s3 or s1,s3 or hastings-mcleod"},
                  mkdv_data_options()[0],
                  mkdv_data_options()[1],
                  {"--t", "LIST", "For mkdv: real times"},
                  {"--x", "VALUES", "For a built-in problem: a list, or a whole interval A..B"},
                  {"--contour", "NAME",
                   "For painleve2: rays, split, lens or saddle. Default: by x"},
                  {"--order", "K", "Of the product and zero-sum conditions. Default: 4"},
                  {"--nodes", "LIST",
                   "The n of the discrete operator. Default: 4,8,12,... as size allows"},
                  {"--digits", "D",
                   fmt::format("Of the computed density. Default: {}", Arguments::kDefaultDigits)},
                  {"--max-solves", "N",
                   fmt::format("Limits the work on an interval. Default: {}",
                               kDefaultCoveringSolves)}},
      .run = run_validate,
      .positionals = "FILE.toml, painleve2 or mkdv"};
}

}  // namespace rhcert::cli

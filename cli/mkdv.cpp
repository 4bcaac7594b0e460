#include "rhcert/reference/mkdv.hpp"

#include <algorithm>

#include "certificate_option.hpp"
#include "mkdv_input.hpp"
#include "progress.hpp"
#include "rhcert/ball/decimal.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "sweep.hpp"

namespace rhcert::cli {

namespace {

/// A rational exactly. Any other number as a decimal, with digits to spare.
std::string coordinate_text(const Expr& value, long digits) {
  if (const Rational* exact = value.rational()) return exact->to_string();
  const long shown = digits + 20;
  const PrecisionScope scope(bits_for_digits(static_cast<double>(shown)) + kCoarseBits);
  return estimate_text(evaluate_accurately(value), shown);
}

ExitCode run_mkdv(const Arguments& arguments) {
  const long digits = arguments.digits(kMaxMkdvDigits);
  const MkdvData data = read_mkdv_data(arguments);
  const std::vector<MkdvPoint> points = read_mkdv_points(arguments);
  // A value belongs to the exact point, so a table with rounded coordinates also names that.
  const bool rounded = std::ranges::any_of(points, [](const MkdvPoint& point) {
    return point.x.rational() == nullptr || point.t.rational() == nullptr;
  });
  const auto inputs = [&](std::size_t index) {
    const auto& [x, t] = points[index];
    std::vector texts{coordinate_text(x, digits), coordinate_text(t, digits)};
    if (rounded) texts.insert(texts.end(), {to_string(x), to_string(t)});
    return texts;
  };
  TableLayout layout{{"x", "t"}, {"u"}, digits, arguments.format};
  if (rounded) layout.inputs.insert(layout.inputs.end(), {"x_exact", "t_exact"});
  const auto certificate = open_certificate(arguments, "mkdv", settings_of(data));

  const auto tabulate = [&](const std::vector<std::size_t>& indices, const RowSink& sink) {
    std::vector<MkdvPoint> chosen;
    chosen.reserve(indices.size());
    for (const std::size_t index : indices) chosen.push_back(points[index]);
    const auto on_row = [&](std::size_t k, ValueRow row) {
      if (certificate) {
        certificate->add_result(k, layout, {to_string(chosen[k].x), to_string(chosen[k].t)}, row);
        if (row.method == kInitialMethod)
          certificate->add_mkdv_proof(k, initial_value_bits(digits));
      }
      sink(k, std::move(row));
    };
    const auto on_proof = [&](std::size_t k, const MkdvSolution& solution) {
      if (certificate) certificate->add_mkdv_proof(k, solution);
    };
    Progress progress(chosen.size());
    tabulate_mkdv(data, chosen, digits, progress.counting(on_row), on_proof);
  };
  const ExitCode code = run_sweep(
      arguments, {.command = "mkdv",
                  .settings = {{settings_of(data).front().first, to_string(data.formula())}},
                  .axes = {{"t", arguments.text("--t")}, {"x", arguments.text("--x")}},
                  .rows = points.size(),
                  .layout = layout,
                  .inputs = inputs,
                  .tabulate = tabulate});
  if (certificate) certificate->finish();
  return code;
}

}  // namespace

Command mkdv_command() {
  std::vector<Option> options = mkdv_data_options();
  options.insert(options.end(),
                 {{"--x", "LIST", "Real points: a,b,c or first:last:step; they may depend on t"},
                  {"--t", "LIST", "Real times"},
                  {"--digits", "D", "Digits to prove, relative to |u| (default 20)"},
                  certificate_option(),
                  doubles_option()});
  return {.name = "mkdv",
          .summary = "Certified values of u_t - 6 u^2 u_x + u_xxx = 0, from initial data",
          .examples = {"rhcert mkdv --initial='-2*exp(-x^2)' --x=-3 --t=1 --digits 20",
                       "rhcert mkdv --initial='sech(x)/2' --x='-(3*t)^(1/3)' --t=1,1e3,1e6,1e9",
                       "rhcert mkdv --reflection='exp(-z^2)/2' --x=-5:5:1 --t=1 --format csv"},
          .options = with_sweep_options(std::move(options)),
          .run = run_mkdv};
}

}  // namespace rhcert::cli

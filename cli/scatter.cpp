#include "rhcert/reference/scatter.hpp"

#include "mkdv_input.hpp"
#include "progress.hpp"
#include "rhcert/problem/value_list.hpp"
#include "sweep.hpp"

namespace rhcert::cli {

namespace {

ExitCode run_scatter(const Arguments& arguments) {
  const long digits = arguments.digits(kMaxScatterDigits);
  const std::vector<Expr> points = arguments.read("--z", parse_value_list);
  const MkdvData data = arguments.read(
      "--initial", [](const std::string& text) { return MkdvData(MkdvData::Kind::initial, text); });
  const std::string strip = scattering_strip(data).to_string();
  return run_sweep(arguments,
                   {.command = "scatter",
                    .settings = settings_of(data),
                    .axes = {{"z", arguments.text("--z")}},
                    .rows = points.size(),
                    .layout = {{"z", "strip"}, {"a", "b", "rho"}, digits, arguments.format},
                    .inputs =
                        [&](std::size_t index) {
                          return std::vector{to_string(points[index]), strip};
                        },
                    .tabulate =
                        [&](const std::vector<std::size_t>& indices, const RowSink& sink) {
                          std::vector<Expr> chosen;
                          chosen.reserve(indices.size());
                          for (const std::size_t index : indices) chosen.push_back(points[index]);
                          Progress progress(chosen.size());
                          tabulate_scattering(data, chosen, digits, progress.counting(sink));
                        }});
}

}  // namespace

Command scatter_command() {
  return {
      .name = "scatter",
      .summary = "Certified scattering data a(z), b(z) and rho(z) of initial data for mKdV",
      .examples = {"rhcert scatter --initial='-2*exp(-x^2)' --z=0,1/2,1+i/4",
                   "rhcert scatter --initial='sech(x)/2' --z=0:4:1/10 --format csv"},
      .options = with_sweep_options(
          {mkdv_data_options().front(),
           {"--z", "LIST", "Complex points with |Im z| below the strip: a,b,c or first:last:step"},
           {"--digits", "D", "Digits to prove, relative to each modulus (default 20)"},
           doubles_option()}),
      .run = run_scatter};
}

}  // namespace rhcert::cli

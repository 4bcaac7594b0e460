// rhcert painleve2: tables of u and u'.
#include "rhcert/reference/painleve2.hpp"

#include <mutex>

#include "certificate_option.hpp"
#include "progress.hpp"
#include "rhcert/problem/value_list.hpp"
#include "sweep.hpp"

namespace rhcert::cli {

namespace {

PainleveMethod parse_method(const std::string& name) {
  if (name == "auto") return PainleveMethod::automatic;
  if (name == "rh") return PainleveMethod::rh;
  if (name == "ode") return PainleveMethod::ode;
  throw InputError(fmt::format("--method: expected auto, rh or ode, not '{}'", name.substr(0, 40)));
}

/// Remembers the failed row that comes first in the table.
class FirstFailure {
 public:
  void note(std::size_t index, const ValueRow& row) {
    if (row.is_certified()) return;
    const std::scoped_lock lock(mutex_);
    if (reason_.empty() || index < index_) std::tie(index_, reason_) = std::tie(index, row.reason);
  }

  void print(std::span<const Expr> points) const {
    if (reason_.empty()) return;
    fmt::print(stderr, "rhcert: x = {}: {}\n", to_string(points[index_]), reason_);
  }

 private:
  std::mutex mutex_;
  std::size_t index_ = 0;
  std::string reason_;
};

ExitCode run_painleve2(const Arguments& arguments) {
  const Stokes stokes = arguments.read("--stokes", Stokes::parse);
  const std::vector<Expr> points = arguments.read("--x", parse_value_list);
  const std::string method = arguments.text_or("--method", "auto");
  PainleveOptions options{.digits = arguments.digits(kMaxPainleveDigits),
                          .method = parse_method(method),
                          .concurrent_sink = true};
  FirstFailure failure;
  const TableLayout layout{{"x"}, {"u", "du"}, options.digits, arguments.format};
  const auto inputs = [&](std::size_t index) { return std::vector{to_string(points[index])}; };
  const auto certificate =
      open_certificate(arguments, "painleve2", {{"stokes", stokes.to_string()}});
  std::vector<PainleveRun> runs;
  if (certificate) options.evidence = &runs;

  const auto tabulate = [&](const std::vector<std::size_t>& indices, const RowSink& sink) {
    const std::size_t absent = indices.size();
    std::vector<std::size_t> positions(points.size(), absent);
    for (std::size_t k = 0; k < indices.size(); ++k) positions[indices[k]] = k;
    Progress progress(indices.size());
    options.wanted = [&](std::size_t index) { return positions[index] != absent; };
    options.progress = [&](double fraction) { progress.set_fraction(fraction); };
    tabulate_painleve(stokes, points, options,
                      progress.counting([&](std::size_t index, ValueRow row) {
                        failure.note(index, row);
                        if (certificate)
                          certificate->add_result(positions[index], layout, inputs(index), row);
                        sink(positions[index], std::move(row));
                      }));
    if (certificate) certificate->add_runs(std::move(runs), positions);
  };
  const ExitCode code =
      run_sweep(arguments, {.command = "painleve2",
                            .settings = {{"stokes", stokes.to_string()}, {"method", method}},
                            .axes = {{"x", arguments.text("--x")}},
                            .rows = points.size(),
                            .layout = layout,
                            .inputs = inputs,
                            .tabulate = tabulate});
  failure.print(points);
  if (certificate) certificate->finish();
  return code;
}

}  // namespace

Command painleve2_command() {
  return {"painleve2",
          "Certified values of a solution of u'' = x u + 2 u^3, and of its derivative",
          {"rhcert painleve2 --stokes=-i,0,i --x=0 --digits 50",
           "rhcert painleve2 --stokes=hastings-mcleod --x=-40:10:1/20 --digits 30 -o table.csv",
           "rhcert painleve2 --stokes=1,-2,3 --x=-1e6,1+2i --method rh --format json"},
          with_sweep_options(
              {{"--stokes", "S", "s1,s2,s3 or s1,s3 or hastings-mcleod"},
               {"--x", "LIST", "Real or complex points: a,b,c or first:last:step"},
               {"--digits", "D",
                fmt::format("Proven digits. Default: {}; at most {}", Arguments::kDefaultDigits,
                            kMaxPainleveDigits)},
               {"--method", "auto|rh|ode",
                "rh solves a Riemann-Hilbert problem for each row; ode integrates. Default: auto"},
               doubles_option(),
               certificate_option()}),
          run_painleve2};
}

}  // namespace rhcert::cli

#include "mkdv_input.hpp"

#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/value_list.hpp"

namespace rhcert::cli {

namespace {

std::vector<Expr> parse_real_list(std::string_view text, const Bindings& scope) {
  std::vector<Expr> values = parse_scoped_value_list(text, scope);
  for (const Expr& value : values) {
    if (!evaluate_accurately(value).is_real()) {
      throw InputError(fmt::format("{} is not proven real", to_string(value).substr(0, 60)));
    }
  }
  return values;
}

}  // namespace

std::vector<Option> mkdv_data_options() {
  return {{"--initial", "EXPR", "mKdV: u(x, 0) as a formula in x; real, analytic and decaying"},
          {"--reflection", "EXPR", "mKdV: the reflection coefficient instead, as a formula in z"}};
}

MkdvData read_mkdv_data(const Arguments& arguments) {
  const bool initial = arguments.has("--initial");
  if (initial == arguments.has("--reflection")) {
    throw InputError("give exactly one of --initial and --reflection");
  }
  return arguments.read(initial ? "--initial" : "--reflection", [&](const std::string& text) {
    return MkdvData(initial ? MkdvData::Kind::initial : MkdvData::Kind::reflection, text);
  });
}

Settings settings_of(const MkdvData& data) {
  return {{data.kind() == MkdvData::Kind::initial ? "initial" : "reflection", data.text()}};
}

std::vector<Expr> read_mkdv_times(const Arguments& arguments) {
  return arguments.read("--t", [](const std::string& text) { return parse_real_list(text, {}); });
}

std::vector<MkdvPoint> read_mkdv_points(const Arguments& arguments) {
  const std::vector<Expr> times = read_mkdv_times(arguments);
  return arguments.read("--x", [&](const std::string& text) {
    std::vector<MkdvPoint> points;
    for (const Expr& t : times) {
      for (const Expr& x : parse_real_list(text, {{"t", t}})) points.push_back({x, t});
      if (points.size() > kMaxListLength) {
        throw InputError(fmt::format("with --t, more than the limit of {} points", kMaxListLength));
      }
    }
    return points;
  });
}

}  // namespace rhcert::cli

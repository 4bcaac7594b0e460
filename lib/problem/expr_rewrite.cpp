// Passes over a formula: substitution, differentiation and printing.
#include <fmt/core.h>

#include <functional>
#include <unordered_map>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/expr.hpp"

namespace rhcert {

namespace {

using Kind = Expr::Kind;
constexpr std::size_t kMaxPrintedLength = 100'000;

/// Applies rule(formula, results for its operands) from the leaves up, once for each shared node.
template <class Result, class Rule>
Result fold(const Expr& root, const Rule& rule) {
  std::unordered_map<const Expr::Node*, Result> done;
  const std::function<Result(const Expr&)> visit = [&](const Expr& formula) {
    if (const auto found = done.find(&formula.node()); found != done.end()) return found->second;
    std::vector<Result> operands;
    for (const Expr& operand : formula.node().operands) operands.push_back(visit(operand));
    return done.emplace(&formula.node(), rule(formula, operands)).first->second;
  };
  return visit(root);
}

Expr derivative_of(Function function, const Expr& z) {
  switch (function) {
    case Function::exp:
      return exp(z);
    case Function::log:
      return 1 / z;
    case Function::sqrt:
      return 1 / (2 * sqrt(z));
    case Function::sin:
      return cos(z);
    case Function::cos:
      return -sin(z);
    case Function::sinh:
      return cosh(z);
    case Function::cosh:
      return sinh(z);
    case Function::gamma:
      return gamma(z) * call(Function::digamma, z);
    case Function::erf:
      return 2 * exp(-z * z) / sqrt(Expr::pi());
    case Function::erfc:
      return -derivative_of(Function::erf, z);
    case Function::airy_ai:
      return call(Function::airy_ai_prime, z);
    case Function::airy_bi:
      return call(Function::airy_bi_prime, z);
    case Function::airy_ai_prime:
      return z * call(Function::airy_ai, z);
    case Function::airy_bi_prime:
      return z * call(Function::airy_bi, z);
    default:
      throw Refusal(fmt::format("{} cannot be differentiated", name_of(function)));
  }
}

/// Brackets an operand unless it is a name, a call or a plain positive decimal.
std::string bracketed(const Expr& operand, const std::string& text) {
  const Kind kind = operand.node().kind;
  const bool compound = kind == Kind::sum || kind == Kind::product || kind == Kind::power ||
                        (kind == Kind::rational && text.find_first_of("+-*/") != std::string::npos);
  return compound ? "(" + text + ")" : text;
}

std::string printed(const Expr& formula, const std::vector<std::string>& texts) {
  const Expr::Node& node = formula.node();
  const auto operand = [&](std::size_t k) { return bracketed(node.operands[k], texts[k]); };
  switch (node.kind) {
    case Kind::rational:
      return node.value.to_string();
    case Kind::pi:
      return "pi";
    case Kind::enclosure:
      return "[" + to_text(node.range, 6) + "]";
    case Kind::variable:
      return node.name;
    case Kind::sum:
      return texts[0] + (texts[1].starts_with('-') ? "" : "+") + texts[1];
    case Kind::product:
      return (texts[0] == "-1" ? "-" : operand(0) + "*") + operand(1);
    case Kind::power:
      return fmt::format("{}^{}", operand(0), node.exponent);
    case Kind::call:
      return fmt::format("{}({})", name_of(node.function), texts[0]);
    case Kind::external:
      return fmt::format("{}({})", node.external->name(), texts[0]);
  }
  return {};
}

}  // namespace

Expr substitute(const Expr& formula, const Bindings& values) {
  return fold<Expr>(formula, [&](const Expr& part, const std::vector<Expr>& operands) {
    const Expr::Node& node = part.node();
    if (part.is_constant()) return part;
    switch (node.kind) {
      case Kind::sum:
        return operands[0] + operands[1];
      case Kind::product:
        return operands[0] * operands[1];
      case Kind::power:
        return pow(operands[0], node.exponent);
      case Kind::call:
        return call(node.function, operands[0]);
      case Kind::external:
        return call(node.external, operands[0]);
      default:
        return values.contains(node.name) ? values.at(node.name) : part;
    }
  });
}

Expr derivative(const Expr& formula, std::string_view variable) {
  return fold<Expr>(formula, [&](const Expr& part, const std::vector<Expr>& slopes) -> Expr {
    const Expr::Node& node = part.node();
    const std::vector<Expr>& operands = node.operands;
    if (slopes.size() == 1 && slopes[0].is_zero()) return 0;
    switch (node.kind) {
      case Kind::variable:
        return node.name == variable ? 1 : 0;
      case Kind::sum:
        return slopes[0] + slopes[1];
      case Kind::product:
        return slopes[0] * operands[1] + operands[0] * slopes[1];
      case Kind::power:
        return node.exponent * pow(operands[0], node.exponent - 1) * slopes[0];
      case Kind::call:
        return derivative_of(node.function, operands[0]) * slopes[0];
      case Kind::external:
        throw Refusal(node.external->name() + " cannot be differentiated");
      default:
        return 0;
    }
  });
}

std::string to_string(const Expr& formula) {
  return fold<std::string>(formula, [](const Expr& part, const std::vector<std::string>& texts) {
    std::string text = printed(part, texts);
    if (text.size() > kMaxPrintedLength) throw InputError("an expression is too long to print");
    return text;
  });
}

}  // namespace rhcert

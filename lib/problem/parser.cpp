#include "rhcert/problem/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <numeric>
#include <utility>

#include "rhcert/problem/evaluator.hpp"

namespace rhcert {

namespace {

using Arguments = std::vector<Expr>;

struct Builtin {
  std::size_t arguments;
  /// Whether one more argument, the angle of the branch cut, may follow.
  bool takes_cut;
  std::function<Expr(const Arguments&)> build;
};

Expr inverse_tanh(const Expr& z) { return (log(1 + z) - log(1 - z)) / 2; }
Expr inverse_sinh(const Expr& z) { return log(z + sqrt(1 + z * z)); }
Expr inverse_sin(const Expr& z) { return -Expr::i() * inverse_sinh(Expr::i() * z); }

std::map<std::string, Builtin, std::less<>> make_builtins() {
  std::map<std::string, Builtin, std::less<>> table;
  const auto unary = [&](const std::string& name, const std::function<Expr(const Expr&)>& rule) {
    table[name] = {1, false, [rule](const Arguments& a) { return rule(a[0]); }};
  };
  for (int k = 0; k <= static_cast<int>(Function::arg); ++k) {
    const auto function = static_cast<Function>(k);
    unary(std::string(name_of(function)), [function](const Expr& z) { return call(function, z); });
  }
  unary("tan", [](const Expr& z) { return tan(z); });
  unary("cot", [](const Expr& z) { return cos(z) / sin(z); });
  unary("sec", [](const Expr& z) { return 1 / cos(z); });
  unary("csc", [](const Expr& z) { return 1 / sin(z); });
  unary("tanh", [](const Expr& z) { return tanh(z); });
  unary("coth", [](const Expr& z) { return cosh(z) / sinh(z); });
  unary("sech", [](const Expr& z) { return sech(z); });
  unary("csch", [](const Expr& z) { return 1 / sinh(z); });
  unary("asin", inverse_sin);
  unary("acos", [](const Expr& z) { return Expr::pi() / 2 - inverse_sin(z); });
  unary("atan", [](const Expr& z) { return -Expr::i() * inverse_tanh(Expr::i() * z); });
  unary("asinh", inverse_sinh);
  unary("acosh", [](const Expr& z) { return log(z + sqrt(z + 1) * sqrt(z - 1)); });
  unary("atanh", inverse_tanh);
  table["log"] = {1, true,
                  [](const Arguments& a) { return a.size() == 1 ? log(a[0]) : log(a[0], a[1]); }};
  table["sqrt"] = {1, true, [](const Arguments& a) {
                     return a.size() == 1 ? sqrt(a[0]) : exp(log(a[0], a[1]) / 2);
                   }};
  table["pow"] = {2, true, [](const Arguments& a) {
                    return a.size() == 2 ? pow(a[0], a[1]) : exp(a[1] * log(a[0], a[2]));
                  }};
  for (const auto& [alias, name] : {std::pair{"ln", "log"},
                                    {"Ai", "airy_ai"},
                                    {"Bi", "airy_bi"},
                                    {"airyai", "airy_ai"},
                                    {"airybi", "airy_bi"}}) {
    table[alias] = table[name];
  }
  return table;
}

const auto& builtins() {
  static const auto table = make_builtins();
  return table;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

/// Recursive descent: sum > term > signed factor > power > atom. Powers bind to the right.
class Parser {
 public:
  Parser(std::string_view text, const Bindings& scope) : text_(text), scope_(scope) {}

  Expr parse() {
    if (text_.size() > kMaxExpressionLength) {
      fail(fmt::format("the expression is longer than {} characters", kMaxExpressionLength));
    }
    try {
      Expr result = sum();
      if (peek() == ')') fail("')' has no '(' before it");
      if (is_letter(peek()) || peek() == '(')
        fail("expected an operator; write a product with '*'");
      if (position_ < text_.size()) fail("expected an operator, not " + found());
      return result;
    } catch (const SyntaxError&) {
      throw;
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw SyntaxError(cause, position_); }

  char at(std::size_t index) const { return index < text_.size() ? text_[index] : '\0'; }

  char peek() {
    while (std::isspace(static_cast<unsigned char>(at(position_))) != 0) ++position_;
    return at(position_);
  }

  std::string found() {
    const char next = peek();
    if (position_ >= text_.size()) return "the end";
    const auto byte = static_cast<unsigned char>(next);
    return std::isprint(byte) != 0 ? fmt::format("'{}'", next)
                                   : fmt::format("the byte 0x{:02x}", byte);
  }

  bool accept(std::string_view token) {
    peek();
    if (!text_.substr(position_).starts_with(token)) return false;
    position_ += token.size();
    return true;
  }

  bool accept_minus() { return accept("-") || accept("\u2212"); }

  Expr sum() {
    for (Expr result = term();;) {
      if (accept("+")) {
        result = result + term();
      } else if (accept_minus()) {
        result = result - term();
      } else {
        return result;
      }
    }
  }

  Expr term() {
    for (Expr result = signed_factor();;) {
      if (accept("*")) {
        result = result * signed_factor();
      } else if (accept("/")) {
        result = result / signed_factor();
      } else {
        return result;
      }
    }
  }

  Expr signed_factor() {
    if (++nesting_ > kMaxNesting) fail(fmt::format("nested more than {} deep", kMaxNesting));
    Expr result = accept_minus() ? -signed_factor() : accept("+") ? signed_factor() : power();
    --nesting_;
    return result;
  }

  Expr power() {
    Expr base = atom();
    return accept("^") || accept("**") ? pow(base, signed_factor()) : base;
  }

  Expr atom() {
    if (accept("(")) {
      Expr inner = sum();
      if (!accept(")")) fail("expected ')', not " + found());
      return inner;
    }
    if (accept("\u03c0")) return Expr::pi();
    if (is_digit(peek()) || peek() == '.') return number();
    if (!is_letter(peek())) fail("expected a number, a name or '(', not " + found());
    return named();
  }

  Expr number() {
    const std::size_t start = position_;
    while (is_digit(at(position_)) || at(position_) == '.') ++position_;
    if (at(position_) == 'e' || at(position_) == 'E') {
      const std::size_t sign = at(position_ + 1) == '+' || at(position_ + 1) == '-' ? 1 : 0;
      if (is_digit(at(position_ + 1 + sign))) position_ += 1 + sign;
      while (is_digit(at(position_))) ++position_;
    }
    Rational value = Rational::from_decimal(text_.substr(start, position_ - start));
    if ((at(position_) == 'i' || at(position_) == 'j') && !is_letter(at(position_ + 1))) {
      ++position_;
      const std::size_t before = text_.substr(0, start).find_last_not_of(" \t");
      if ((before != std::string_view::npos && text_[before] == '/') || peek() == '^' ||
          text_.substr(position_).starts_with("**")) {
        throw SyntaxError(
            "an imaginary number such as 2i is ambiguous after '/' and before a power; write i/2 "
            "or 1/(2i)",
            start);
      }
      return value * Rational::i();
    }
    return value;
  }

  Expr named() {
    const std::size_t start = position_;
    while (is_letter(at(position_)) || is_digit(at(position_))) ++position_;
    const std::string_view name = text_.substr(start, position_ - start);
    const auto builtin = builtins().find(name);
    const bool is_call = builtin != builtins().end() && peek() == '(';
    if (const auto bound = scope_.find(name); bound != scope_.end() && !is_call) {
      return bound->second;
    }
    if (name == "i") return Expr::i();
    if (name == "pi") return Expr::pi();
    if (name == "e") return exp(Expr(1));
    if (builtin == builtins().end()) throw SyntaxError(unknown_name(name), start);
    if (!accept("(")) fail(fmt::format("expected '(' after {}", name));
    Arguments arguments{sum()};
    while (accept(",")) arguments.push_back(sum());
    if (!accept(")")) fail("expected ')', not " + found());
    const auto& [count, takes_cut, build] = builtin->second;
    if (arguments.size() != count && !(takes_cut && arguments.size() == count + 1)) {
      throw SyntaxError(fmt::format("{} takes {} argument{}, not {}", name, count,
                                    count == 1 ? "" : "s", arguments.size()),
                        start);
    }
    return build(arguments);
  }

  std::string unknown_name(std::string_view name) {
    std::vector<std::string> known;
    if (peek() == '(') {
      for (const auto& builtin : builtins()) known.push_back(builtin.first);
    } else {
      for (const auto& binding : scope_) known.push_back(binding.first);
      known.insert(known.end(), {"i", "pi"});
    }
    std::string hint = suggestion(name, known);
    if (hint.empty() && peek() != '(') {
      for (const std::string& other : known)
        hint += (hint.empty() ? "; known here: " : ", ") + other;
    }
    return fmt::format("unknown name '{}'{}", name.substr(0, 40), hint);
  }

  std::string_view text_;
  const Bindings& scope_;
  std::size_t position_ = 0;
  int nesting_ = 0;
};

/// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[k - 1]));
      const std::size_t best = std::min({row[k] + 1, row[k - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = std::exchange(row[k], best);
    }
  }
  return row.back();
}

}  // namespace

SyntaxError::SyntaxError(std::string cause, std::size_t offset)
    : InputError(fmt::format("column {}: {}", offset + 1, cause)),
      cause_(std::move(cause)),
      offset_(offset) {}

Expr parse_expression(std::string_view text, const Bindings& scope) {
  return Parser(text, scope).parse();
}

Expr parse_number(std::string_view text) {
  Expr number = parse_expression(text);
  test_zero(number);
  return number;
}

bool is_reserved_name(std::string_view name) { return name == "i" || name == "pi"; }

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  constexpr std::size_t kLongestName = 64;
  std::size_t least = name.size() <= 2 ? 2 : 3;
  std::string hint;
  for (const std::string& other : known) {
    const std::size_t distance =
        edit_distance(name.substr(0, kLongestName), other.substr(0, kLongestName));
    if (distance < least) {
      least = distance;
      hint = fmt::format("; did you mean '{}'?", other);
    }
  }
  return hint;
}

}  // namespace rhcert

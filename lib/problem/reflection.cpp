#include "rhcert/problem/reflection.hpp"

#include <algorithm>

#include "rhcert/problem/evaluator.hpp"
#include "rhcert/problem/expr_fold.hpp"
#include "rhcert/problem/identical.hpp"

namespace rhcert {

namespace {

/// A continued subformula. The square of a modulus is holomorphic even where the modulus is not.
struct Continued {
  Expr value;
  bool varies = false;
  std::optional<Expr> square{};
};

Continued reflected_call(Function function, const Expr& value, const Expr& conjugate) {
  switch (function) {
    case Function::re:
      return {(value + conjugate) / 2, true};
    case Function::im:
      return {(value - conjugate) / (2 * Expr::i()), true};
    case Function::arg:
      return {(log(value) - log(conjugate)) / (2 * Expr::i()), true};
    case Function::abs:
      return {sqrt(value * conjugate), true, value * conjugate};
    default:
      return {conjugate, true};
  }
}

bool is_plainly_real(const Expr& formula) {
  const PrecisionScope scope(4 * kCoarseBits);
  return formula.is_constant() && evaluate(formula).is_real();
}

}  // namespace

// Every built-in function commutes with conjugation, off its cut.
Expr conjugate_of(const Expr& formula, std::string_view variable, const Expr& conjugate) {
  return fold<Continued>(
             formula,
             [&](const Expr& part, const std::vector<Continued>& done) -> Continued {
               const Expr::Node& node = part.node();
               if (node.kind == Expr::Kind::variable && node.name == variable)
                 return {conjugate, true};
               if (node.kind == Expr::Kind::pi) return {part};
               if (std::ranges::none_of(done, &Continued::varies))
                 return {is_plainly_real(part) ? part : conj(part)};
               if (node.external) return {node.external->conjugate_at(done[0].value), true};
               return {with_operands(part, {done.front().value, done.back().value}), true};
             })
      .value;
}

Expr continued_by_reflection(const Expr& formula, std::string_view variable,
                             const Expr& conjugate) {
  const auto rule = [&](const Expr& part, const std::vector<Continued>& done) -> Continued {
    const Expr::Node& node = part.node();
    if (std::ranges::none_of(done, &Continued::varies))
      return {part, node.kind == Expr::Kind::variable && node.name == variable};
    const Continued& first = done.front();
    const Continued& last = done.back();
    if (node.kind == Expr::Kind::call && node.function >= Function::re) {
      return reflected_call(node.function, first.value,
                            conjugate_of(first.value, variable, conjugate));
    }
    if (node.kind == Expr::Kind::power && node.exponent % 2 == 0 && first.square)
      return {pow(*first.square, node.exponent / 2), true};
    if (node.kind == Expr::Kind::product && first.square && last.square &&
        are_identical(first.value, last.value)) {
      return {*first.square, true};
    }
    const bool unchanged = &first.value.node() == &node.operands.front().node() &&
                           &last.value.node() == &node.operands.back().node();
    return {unchanged ? part : with_operands(part, {first.value, last.value}), true};
  };
  return fold<Continued>(formula, rule).value;
}

}  // namespace rhcert

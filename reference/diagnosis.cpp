#include "rhcert/reference/diagnosis.hpp"

#include "rhcert/validators/conditions/product.hpp"
#include "rhcert/validators/conditions/winding.hpp"

namespace rhcert {

std::optional<std::string> find_obstruction(const Problem& problem, const UpperBound& negligible) {
  const PrecisionScope scope(2 * kCoarseBits);
  std::optional<Winding> winding;
  try {
    winding = winding_number(problem);
  } catch (const SingularJump& singular) {
    return singular.what();
  } catch (const Refusal&) {
    // An index that cannot be computed rules nothing out.
  }
  const std::vector<ProductDefects> vertices = product_defects(problem, 0);
  if (const ProductDefects* worst = first_to_fail(vertices);
      worst != nullptr && negligible < norm_lower(worst->orders[0])) {
    return describe_failure(*worst, problem) + "; check the signs and orientations there";
  }
  if (!winding || winding->index().value_or(0) == 0) return std::nullopt;
  return "the index is not zero, so there is no unique solution with Phi = I at infinity: " +
         describe(*winding, problem);
}

std::optional<std::string> find_roughness(const Problem& problem) {
  constexpr std::size_t kOrder = 8;
  const PrecisionScope scope(4 * kCoarseBits);
  const std::vector<ProductDefects> all = product_defects(problem, kOrder);
  const ProductDefects* worst = first_to_fail(all);
  return worst == nullptr ? std::nullopt : std::optional(describe_failure(*worst, problem));
}

}  // namespace rhcert

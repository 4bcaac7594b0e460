// The bounds that a study proves at one point: the hypotheses of the uniformity theorem, and the
// measures of the parametrix.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "rhcert/reports/formats.hpp"
#include "rhcert/validators/uniformity/supremum.hpp"

namespace rhcert::study {

enum class Quantity {
  inverse_bound,
  solution_norm,
  jump_norm,
  coupling,
  product_defect,
  limit_distance,
  // From here on, for the parabolic-cylinder parametrix.
  global_norm,
  mismatch,
  parametrix_norm,
  parametrix_jump_defect,
  parametrix_distance,
  parametrix_disc_distance,
  parametrix_inverse_bound,
};

inline bool is_about_parametrix(Quantity quantity) { return quantity >= Quantity::global_norm; }

struct Description {
  /// In JSON and CSV.
  std::string_view key;
  std::string_view heading;
  std::string_view meaning;
};

const Description& describe(Quantity quantity);

struct Finding {
  /// Infinite where nothing is proven.
  UpperBound upper;
  std::optional<LowerBound> lower{};
  /// Why nothing is proven.
  std::string note{};

  static Finding between(const TwoSided& bounds) { return {bounds.upper, bounds.lower}; }
  static Finding none(std::string why) { return {UpperBound::infinity(), {}, std::move(why)}; }
};

using Findings = std::map<Quantity, Finding>;

/// The digits of a bound in JSON and CSV.
inline constexpr long kRecordDigits = 6;

/// "<= 1.5", "1.48..1.5" or "none", rounded outward.
std::string to_text(const Finding& finding);
/// {"lower", "upper", "note"}, with the parts that it has.
Json to_json(const Finding& finding);

}  // namespace rhcert::study

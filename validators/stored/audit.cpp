#include "rhcert/validators/stored/audit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rhcert/ball/parallel.hpp"

namespace rhcert {

namespace {

constexpr std::size_t kMaxClaimLength = 10'000;
constexpr Bits kGuardBits = 192;

Ball decimal_at(const StoredValue& place) {
  const std::string& text = place.text();
  if (text.size() > kMaxClaimLength) {
    place.fail(fmt::format("longer than the limit of {} characters", kMaxClaimLength));
  }
  try {
    return enclose_decimal(text);
  } catch (const InputError& error) {
    place.fail(error.what());
  }
}

/// Encloses the largest distance from a point of the rectangle to the centre.
Ball farthest(const Ball& rectangle, const Ball& centre) {
  const Ball offset = rectangle.midpoint() - centre;
  const Ball width = abs(offset.real()) + Ball(rectangle.real().radius());
  const Ball height = abs(offset.imag()) + Ball(rectangle.imag().radius());
  return abs(width + Ball::i() * height);
}

}  // namespace

Audit::Audit(const StoredValue& file, const std::vector<std::string>& value_keys,
             const std::vector<std::string>& input_keys)
    : file_(file),
      rows_(file["results"].items(kMaxCertificateRows)),
      taken_(rows_.size()),
      compared_(rows_.size()) {
  std::vector<std::string> known{"status", "method", "reason"};
  known.insert(known.end(), input_keys.begin(), input_keys.end());
  known.insert(known.end(), value_keys.begin(), value_keys.end());
  for (const StoredValue& row : rows_) {
    for (const std::string& key : row.keys()) {
      if (std::ranges::count(known, key) == 0)
        object(fmt::format("{}.{:.40} is a claim that no proof covers", row.path(), key));
    }
    has_claims_.push_back(row["status"].text() != "failed" ||
                          std::ranges::any_of(value_keys, [&](auto& key) { return row.has(key); }));
  }
  result_.subject = file["certificate"].text();
  result_.failed_rows = std::ranges::count(has_claims_, false);
}

std::size_t Audit::take_row(const StoredValue& index) {
  const auto row = static_cast<std::size_t>(index.integer(0, kMaxCertificateRows));
  const std::scoped_lock lock(mutex_);
  if (row >= rows_.size() || !has_claims_[row] || taken_[row]) {
    throw Refusal(fmt::format("results[{}] is missing, claims nothing, or has two proofs", row));
  }
  taken_[row] = true;
  return row;
}

void Audit::for_each_proof(const std::function<void(const StoredValue&)>& prove) {
  const std::vector<StoredValue> proofs = file_["proofs"].items(kMaxCertificateRows);
  parallel_for(proofs.size(), [&](std::size_t k) {
    const auto refuse = [&](const std::exception& error) {
      return Refusal(fmt::format("{} proves nothing: {}", proofs[k].path(), error.what()));
    };
    try {
      prove(proofs[k]);
    } catch (const MalformedCertificate&) {
      throw;
    } catch (const InputError& error) {
      throw refuse(error);
    } catch (const Refusal& error) {
      throw refuse(error);
    }
  });
}

void Audit::confirm(std::size_t row, const std::string& name, const StoredValue& claim,
                    const Ball& enclosure) {
  DecimalEnclosure stated{claim["re"].text(), claim["im"].text(), claim["rad"].text()};
  const auto digits =
      static_cast<long>(std::min(kMaxClaimLength, std::max(stated.re.size(), stated.im.size())));
  // A short decimal, such as 0.1, may come with a very small radius.
  const Bits sharpness =
      std::clamp<Bits>(acb_rel_accuracy_bits(enclosure.raw()), 0, bits_for_digits(kMaxClaimLength));
  const PrecisionScope scope(std::max(bits_for_digits(digits), sharpness) + kGuardBits);
  const Ball centre = decimal_at(claim["re"]) + Ball::i() * decimal_at(claim["im"]);
  const Ball radius = decimal_at(claim["rad"]);
  {
    const std::scoped_lock lock(mutex_);
    compared_.at(row) = true;
  }
  const bool follows =
      enclosure.is_finite() && proven_less_equal(farthest(enclosure, centre), radius);
  const bool is_wrong =
      !follows && enclosure.is_finite() && proven_less(radius, Ball((enclosure - centre).lower()));
  if (is_confirmed(claim, follows) && !is_wrong) {
    const std::scoped_lock lock(mutex_);
    result_.proven.push_back({row, name, std::move(stated)});
    return;
  }
  const std::string lead =
      fmt::format("{}: the claim is {} = {:.900}, but the proof gives {}: ", claim.path(), name,
                  to_text(stated), to_text(enclosure, std::clamp(digits, 6L, 400L)));
  if (is_wrong) return object(lead + "the value is wrong for the stored problem");
  object_to_miss(lead + "the radius does not follow from the stored problem and coefficients",
                 farthest(enclosure, centre), radius);
}

void Audit::confirm(const StoredValue& claim, const UpperBound& bound) {
  const PrecisionScope scope(kGuardBits);
  const Ball claimed = decimal_at(claim);
  if (is_confirmed(claim, proven_less_equal(Ball(bound), claimed))) return;
  object_to_miss(fmt::format("{}: {:.40} is claimed, but the proof gives {}", claim.path(),
                             claim.text(), to_decimal(bound)),
                 Ball(bound), claimed);
}

bool Audit::is_confirmed(const StoredValue& claim, bool follows) {
  const std::scoped_lock lock(mutex_);
  outcomes_.try_emplace(claim.path(), true).first->second &= follows;
  const auto before = earlier_.find(claim.path());
  return follows || (before != earlier_.end() && before->second);
}

void Audit::object_to_miss(std::string cause, const Ball& proven, const Ball& claimed) {
  constexpr double kNarrowMiss = 8;
  if (!proven_less_equal(proven, Ball(kNarrowMiss) * claimed)) return object(std::move(cause));
  object(cause + ", by a narrow margin");
  const std::scoped_lock lock(mutex_);
  ++narrow_misses_;
}

bool Audit::has_only_narrow_misses() const {
  return narrow_misses_ > 0 && narrow_misses_ == result_.objections.size();
}

void Audit::confirm(std::size_t row, const std::string& name, const StoredValue& claim,
                    const Matrix& enclosure) {
  const std::size_t size = enclosure.size();
  const std::vector<StoredValue> lines = claim.tuple(size);
  for (std::size_t j = 0; j < size; ++j) {
    const std::vector<StoredValue> entries = lines[j].tuple(size);
    for (std::size_t k = 0; k < size; ++k) {
      confirm(row, fmt::format("{}[{},{}]", name, j + 1, k + 1), entries[k], enclosure(j, k));
    }
  }
}

void Audit::affirm(std::size_t row, std::string statement) {
  const std::scoped_lock lock(mutex_);
  compared_.at(row) = true;
  result_.proven.push_back({row, std::move(statement), {}});
}

void Audit::object(std::string cause) {
  const std::scoped_lock lock(mutex_);
  result_.objections.push_back(std::move(cause));
}

void Audit::assume(std::string equality) {
  const std::scoped_lock lock(mutex_);
  result_.assumptions.push_back(std::move(equality));
}

Verification Audit::finish() && {
  std::ranges::sort(result_.assumptions);
  std::ranges::stable_sort(result_.proven, {}, &ProvenClaim::row);
  std::ranges::sort(result_.objections);
  if (!result_.objections.empty()) return std::move(result_);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (has_claims_[row] && !compared_[row]) object(rows_[row].path() + " has no proof");
  }
  if (result_.proven.empty() && result_.objections.empty()) object("the file claims nothing");
  return std::move(result_);
}

}  // namespace rhcert

#include "rhcert/validators/stored/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "rhcert/validators/equations/list.hpp"
#include "rhcert/validators/stored/range_verdicts.hpp"

namespace rhcert {

namespace {

void require_certificate(const StoredValue& file) {
  if (!file.has("certificate")) {
    file.fail("this is not a certificate; make one with --certificate FILE");
  }
  if (const long format = file["format"].integer(0, LONG_MAX); format != kCertificateFormat) {
    file.fail(fmt::format("the format is {}, and this version of rhcert reads only format {}",
                          format, kCertificateFormat));
  }
}

/// How one kind of certificate is checked.
struct AuditPlan {
  std::vector<std::string> input_keys;
  std::vector<std::string> value_keys;
  std::function<void(Audit&)> run;
};

AuditPlan plan_audit(const StoredValue& kind, const std::vector<Auditor>& auditors) {
  if (kind.text() == kInverseKind)
    return {{}, {"inverse_bound"}, [&](Audit& audit) { audit_inverse(audit, auditors); }};
  if (kind.text() == kClaimKind)
    return {{}, {"verdict"}, [&](Audit& audit) { audit_range_claim(audit, auditors); }};
  const auto found = std::ranges::find(auditors, kind.text(), &Auditor::kind);
  if (found == auditors.end()) kind.fail("no command writes this kind");
  return {found->input_keys, found->value_keys, found->audit};
}

/// With whether a more thorough proof may remove all the objections. It builds on the outcomes
/// that it is given, and adds to them.
std::pair<Verification, bool> verify_once(std::string_view text,
                                          const std::vector<Auditor>& auditors,
                                          Audit::Outcomes& outcomes) {
  const StoredValue file = StoredValue::parse(text);
  require_certificate(file);
  const AuditPlan plan = plan_audit(file["certificate"], auditors);
  Audit audit(file, plan.value_keys, plan.input_keys);
  audit.build_on(outcomes);
  try {
    plan.run(audit);
  } catch (const MalformedCertificate&) {
    throw;
  } catch (const InputError& error) {
    audit.object(fmt::format("the stored problem is invalid: {}", error.what()));
  } catch (const Refusal& error) {
    audit.object(error.what());
  }
  for (const auto& [path, followed] : audit.outcomes()) outcomes[path] |= followed;
  const bool is_narrow = audit.has_only_narrow_misses();
  return {std::move(audit).finish(), is_narrow};
}

/// A candidate's tolerance is a mere choice: it sets how small the proof makes its remainders. So
/// are the two numbers that set the accuracy of a jump with no formula.
void refine_tolerances(Json& part, long bits) {
  constexpr long kJumpBits = 5;
  constexpr long kLarge = 1L << 59;
  if (!part.is_structured()) return;
  for (const auto& [key, change] : {std::pair{"log2_tolerance", -bits},
                                    {"log2_negligible", -kJumpBits},
                                    {"accuracy", kJumpBits}}) {
    if (const auto choice = part.find(key); choice != part.end() && choice->is_number_integer())
      *choice = std::clamp(choice->get<long>(), -kLarge, kLarge) + change;
  }
  if (part.contains("log2_tolerance")) return;
  for (Json& inner : part) refine_tolerances(inner, bits);
}

}  // namespace

#define RHCERT_DECLARE(NAME) Auditor NAME##_auditor();
RHCERT_EQUATIONS(RHCERT_DECLARE)
#undef RHCERT_DECLARE

std::vector<Auditor> built_in_auditors() {
#define RHCERT_LIST(NAME) NAME##_auditor(),
  return {RHCERT_EQUATIONS(RHCERT_LIST)};
#undef RHCERT_LIST
}

Verification verify_certificate(std::string_view text) {
  return verify_certificate(text, built_in_auditors());
}

Verification verify_certificate(std::string_view text, const std::vector<Auditor>& auditors) {
  Audit::Outcomes outcomes;
  const auto [first, is_narrow] = verify_once(text, auditors, outcomes);
  if (!is_narrow) return first;
  Json finer = Json::parse(text);
  // The slits' term falls only like a power of the samples, of which release 0.1 took many more.
  for (const long bits : {5, 45, 150, 400}) {
    refine_tolerances(finer["proofs"], bits);
    const auto [next, is_still_narrow] = verify_once(finer.dump(), auditors, outcomes);
    if (next.objections.empty()) return next;
    if (!is_still_narrow) break;
  }
  return first;
}

}  // namespace rhcert

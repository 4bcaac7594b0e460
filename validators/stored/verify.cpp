#include "rhcert/validators/stored/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

namespace rhcert {

namespace {

struct Subject {
  std::string name;
  /// The keys under which a row makes claims.
  std::vector<std::string> value_keys;
  void (*audit)(Audit&);
};

const Subject& subject_of(const StoredValue& file) {
  static const std::vector<Subject> subjects{
      {"solve", {"phi1", "at", "inverse_bound"}, audit_solve},
      {"painleve2", {"u", "du"}, audit_painleve2},
      {"mkdv", {"u"}, audit_mkdv},
  };
  if (!file.has("certificate")) {
    file.fail("this is not a certificate; make one with --certificate FILE");
  }
  if (const long format = file["format"].integer(0, LONG_MAX); format != kCertificateFormat) {
    file.fail(fmt::format("the format is {}, and this version of rhcert reads only format {}",
                          format, kCertificateFormat));
  }
  const auto found = std::ranges::find(subjects, file["certificate"].text(), &Subject::name);
  if (found == subjects.end()) file["certificate"].fail("no command writes this kind");
  return *found;
}

}  // namespace

Verification verify_certificate(std::string_view text) {
  const StoredValue file = StoredValue::parse(text);
  const Subject& subject = subject_of(file);
  Audit audit(file, subject.value_keys);
  try {
    subject.audit(audit);
  } catch (const MalformedCertificate&) {
    throw;
  } catch (const InputError& error) {
    audit.object(fmt::format("the stored problem is invalid: {}", error.what()));
  } catch (const Refusal& error) {
    audit.object(error.what());
  }
  return std::move(audit).finish();
}

}  // namespace rhcert

// Proves the claims of a certificate file again, with no solver and no stored bound.
// docs/certificate-files.md describes the format.
#pragma once

#include <string_view>

#include "rhcert/validators/stored/audit.hpp"

namespace rhcert {

inline constexpr long kCertificateFormat = 1;

/// Throws MalformedCertificate if the text is no certificate of a known format.
Verification verify_certificate(std::string_view text);

/// One for each command that writes certificates; verify.cpp lists them.
void audit_solve(Audit& audit);
void audit_painleve2(Audit& audit);
void audit_mkdv(Audit& audit);

}  // namespace rhcert

// --certificate, for every command that computes a value.
#pragma once

#include <memory>

#include "command.hpp"
#include "rhcert/reports/certificate_writer.hpp"

namespace rhcert::cli {

Option certificate_option();

/// Null unless --certificate is given. The file holds the rows that this run computes.
std::unique_ptr<CertificateWriter> open_certificate(const Arguments& arguments,
                                                    std::string_view subject,
                                                    const Settings& problem);

}  // namespace rhcert::cli

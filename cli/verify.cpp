#include "rhcert/validators/stored/verify.hpp"

#include "command.hpp"
#include "rhcert/problem/text_file.hpp"
#include "rhcert/reports/verification.hpp"

namespace rhcert::cli {

namespace {

Verification verify_file(const std::string& path) {
  const TextFile file = read_text_file(path, kMaxCertificateBytes);
  try {
    return verify_certificate(file.text);
  } catch (const MalformedCertificate& error) {
    throw InputError(fmt::format("{}: {}", file.name, error.what()));
  }
}

ExitCode run_verify(const Arguments& arguments) {
  if (arguments.positionals.size() != 1) throw InputError("verify takes one certificate file");
  Output output(arguments.output_path());
  const Verification verification = verify_file(arguments.positionals.front());
  output.write(render(verification, arguments.format));
  output.commit();
  return exit_code(verdict_of(verification));
}

}  // namespace

Command verify_command() {
  return {.name = "verify",
          .summary = "Prove the claims of a certificate file again, without any solver",
          .examples = {"rhcert painleve2 --stokes=-i,0,i --x=0 --certificate u0.json",
                       "rhcert verify u0.json"},
          .options = {},
          .run = run_verify,
          .positionals = "CERTIFICATE, as --certificate wrote it; - is standard input"};
}

}  // namespace rhcert::cli

#include "certificate_option.hpp"

namespace rhcert::cli {

Option certificate_option() {
  return {"--certificate", "FILE", "Store the proof in FILE, for rhcert verify"};
}

std::unique_ptr<CertificateWriter> open_certificate(const Arguments& arguments,
                                                    std::string_view subject,
                                                    const Settings& problem) {
  if (!arguments.has("--certificate")) return nullptr;
  if (arguments.has("--resume")) {
    throw InputError(
        "--certificate cannot go with --resume: finished rows keep no proof; use --shard to split "
        "the work");
  }
  const std::filesystem::path path = arguments.text("--certificate");
  if (path == "-")
    throw InputError("--certificate needs a file; the results go to standard output");
  std::vector<std::string> others = arguments.positionals;
  if (const auto output = arguments.output_path()) others.push_back(*output);
  for (const std::string& other : others) {
    std::error_code ignored;
    if (std::filesystem::absolute(path, ignored).lexically_normal() ==
        std::filesystem::absolute(other, ignored).lexically_normal()) {
      throw InputError(fmt::format("--certificate would overwrite {}; choose another file", other));
    }
  }
  return std::make_unique<CertificateWriter>(path, subject, problem);
}

}  // namespace rhcert::cli

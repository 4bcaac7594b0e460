// One row of `solve`, as it is printed and as a certificate stores it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rhcert/reference/solve.hpp"
#include "rhcert/reports/certificate_writer.hpp"
#include "rhcert/reports/formats.hpp"
#include "rhcert/reports/output.hpp"
#include "rhcert/reports/sweep/job.hpp"

namespace rhcert {

/// The values as text, in the order of their names.
Settings settings_of(const Bindings& values);

struct SolutionRow {
  /// Every parameter of the file, with its value.
  Settings parameters;
  /// Nothing if the row failed, and then the reason.
  std::optional<ProvenSolution> solution{};
  std::string reason{};
};

class SolutionLayout {
 public:
  SolutionLayout(std::vector<std::string> parameters, std::size_t size, SolveOptions options);

  std::vector<std::string> csv_columns() const;
  /// The body of a SweepRow.
  std::string body(const SolutionRow& row, Format format) const;
  /// `set` holds the parameters that do not have the file's own values.
  void store(const SolutionRow& row, const Bindings& set, std::size_t index,
             CertificateWriter& writer) const;

 private:
  /// The status and the values, without the parameters.
  Json claims(const SolutionRow& row) const;
  std::string as_text(const SolutionRow& row) const;
  std::string as_csv(const SolutionRow& row) const;
  Json as_json(const Matrix& matrix) const;

  std::vector<std::string> parameters_;
  std::size_t size_;
  SolveOptions options_;
  /// "phi1", then "phi(z)" for each point.
  std::vector<std::string> labels_;
};

}  // namespace rhcert

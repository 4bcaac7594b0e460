// What a results file is checked against: an equation or a problem, with its source of references.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rhcert/problem/file/problem_file.hpp"
#include "rhcert/problem/painleve2/stokes.hpp"
#include "rhcert/reference/value_row.hpp"
#include "rhcert/reports/results/columns.hpp"
#include "rhcert/validators/mkdv/data.hpp"

namespace rhcert {

struct ReferenceRequest {
  std::vector<std::string> inputs;
  std::vector<std::string> values;
  /// For each point, a constant for each input.
  std::vector<std::vector<Expr>> points{};
  long digits = 0;

  Bindings bindings(std::size_t point) const;
};

struct CheckSubject {
  /// How the name of a job that tabulates it begins: see job_name().
  std::string name;
  std::vector<Quantity> quantities;
  bool is_real;
  long max_digits;
  /// What to try if all the signs are wrong.
  std::string sign_convention;
  /// Hands over one row for each point, with the values of the request, in its order.
  std::function<void(const ReferenceRequest&, const RowSink&)> tabulate;
};

CheckSubject painleve_subject(const Stokes& stokes);
CheckSubject mkdv_subject(const MkdvData& data);
/// The inputs are the parameters and z. The values are the entries phi1_12, phi2_12 and phi_12 of
/// Phi1, Phi2 and Phi(z), and any `definitions` in terms of those, such as "u=2*phi1_12".
CheckSubject problem_subject(const ProblemFile& file,
                             const std::vector<std::string>& definitions = {});

}  // namespace rhcert

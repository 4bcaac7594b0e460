// Compares the claims of a certificate file with what is proven anew.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/matrix.hpp"
#include "rhcert/validators/stored/stored_value.hpp"

namespace rhcert {

/// A claim that contains the enclosure that was proven anew.
struct ProvenClaim {
  std::size_t row;
  /// Such as "x = 0, u".
  std::string name;
  /// Empty if the name is a whole statement.
  DecimalEnclosure enclosure;
};

struct Verification {
  /// The command that made the certificate, and the problem in words.
  std::string subject;
  std::string problem;
  /// Ordered by row.
  std::vector<ProvenClaim> proven;
  /// Why the certificate is rejected. If there is none, every claim is proven.
  std::vector<std::string> objections;
  /// The rows that are marked as failed, and so claim nothing.
  std::size_t failed_rows = 0;
  /// Equalities that the claims rest on, and that are proven only to 2^-4096.
  std::vector<std::string> assumptions{};
};

/// Its members may be called from several threads.
class Audit {
 public:
  /// A row with any key but these, "status", "method" and "reason" is objected to.
  Audit(const StoredValue& file, const std::vector<std::string>& value_keys,
        const std::vector<std::string>& input_keys = {"x", "t", "set"});

  StoredValue problem() const { return file_["problem"]; }
  void describe_problem(std::string words) { result_.problem = std::move(words); }
  const std::vector<StoredValue>& rows() const { return rows_; }
  /// Reads the index of a row that a proof is for. Throws Refusal if it was claimed before.
  std::size_t take_row(const StoredValue& index);

  /// Calls the function for each of the file's proofs, in parallel. A Refusal, or an InputError
  /// other than MalformedCertificate, ends the audit with a Refusal that names the proof.
  void for_each_proof(const std::function<void(const StoredValue& proof)>& prove);

  /// The claim {re, im, rad}, or a list of rows of those, must contain the whole enclosure.
  void confirm(std::size_t row, const std::string& name, const StoredValue& claim,
               const Ball& enclosure);
  void confirm(std::size_t row, const std::string& name, const StoredValue& claim,
               const Matrix& enclosure);
  /// The claim is a decimal, which must not be below the bound.
  void confirm(const StoredValue& claim, const UpperBound& bound);
  /// Records that the row's statement, which has no value, is proven.
  void affirm(std::size_t row, std::string statement);
  void object(std::string cause);
  void assume(std::string equality);

  /// Whether there are objections, and each is to a radius or a bound that is missed by little. The
  /// file may then come from a release with other estimates.
  bool has_only_narrow_misses() const;
  /// For the path of each claim that was compared, whether it followed.
  using Outcomes = std::map<std::string, bool>;
  const Outcomes& outcomes() const { return outcomes_; }
  /// Accepts the claims that followed in an earlier audit of the same claims and problem.
  void build_on(Outcomes earlier) { earlier_ = std::move(earlier); }
  /// Objects to every row that has claims and no proof.
  Verification finish() &&;

 private:
  /// Whether the claim follows from this proof, or did from an earlier one.
  bool is_confirmed(const StoredValue& claim, bool follows);
  void object_to_miss(std::string cause, const Ball& proven, const Ball& claimed);

  StoredValue file_;
  std::vector<StoredValue> rows_;
  std::vector<bool> has_claims_;
  std::vector<bool> taken_;
  std::vector<bool> compared_;
  Outcomes outcomes_;
  Outcomes earlier_;
  std::size_t narrow_misses_ = 0;
  std::mutex mutex_;
  Verification result_;
};

}  // namespace rhcert

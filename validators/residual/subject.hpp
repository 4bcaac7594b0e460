// A problem and a candidate, made ready for the proof.
#pragma once

#include "rhcert/problem/jump_field.hpp"
#include "rhcert/problem/mesh.hpp"
#include "rhcert/problem/panel_integral.hpp"

namespace rhcert {

inline constexpr std::size_t kMaxCandidateNodes = 50'000;

/// The candidate's density, changed by linear functions so that its signed values add to exactly
/// zero at every junction. The balls enclose that exact density. If the candidate is mirrored or
/// self-conjugate, so is it.
std::vector<Density> with_zero_sum(const Mesh& mesh, std::vector<Density> densities);

/// Bounds the Frobenius norm of each Chebyshev coefficient.
std::vector<UpperBound> coefficient_norms(const Density& density);
/// The sum of coefficients[k] x^k.
UpperBound horner(const std::vector<UpperBound>& coefficients, const UpperBound& x);

class Subject {
 public:
  /// Keeps a reference to the problem. Throws InputError for a malformed or oversized candidate.
  Subject(const Problem& problem, const Candidate& candidate);

  const Problem& problem() const { return field_.problem(); }
  const JumpField& field() const { return field_; }
  const Mesh& mesh() const { return mesh_; }
  const std::vector<Density>& densities() const { return densities_; }
  /// The panels up to here must be bounded. Any others are their mirror images, exactly.
  std::size_t distinct_panels() const { return distinct_panels_; }
  /// The earlier panel whose bounds this one has too, as its complex conjugate.
  std::optional<std::size_t> conjugate_source(std::size_t panel) const;
  /// The rows of G - I on a panel that are not exactly zero. Other columns of X drop out of
  /// X (G - I).
  const Columns& met_columns(std::size_t panel) const { return met_columns_[panel]; }
  /// Whether one panel's density times another's G - I may differ from zero.
  bool meets(std::size_t density_panel, std::size_t jump_panel) const;
  /// Bounds a panel's density on the filled Bernstein ellipse of this radius.
  UpperBound density_bound(std::size_t panel, const UpperBound& rho = UpperBound(1)) const {
    return horner(coefficient_norms_[panel], rho);
  }

  /// A guess at the supremum of Psi, on which no bound depends.
  const UpperBound& psi_guess() const { return psi_guess_; }
  long log2_tolerance() const { return log2_tolerance_; }
  long log2_tolerance(std::size_t panel) const {
    return log2_tolerance_ - log2_stretch(mesh_.panels()[panel]);
  }
  /// The accuracy at which Psi is wanted for the bounds on its inverse.
  long log2_shape_tolerance() const { return -12 - bits_ / 2; }
  /// The precisions for the density, for the geometry, and for bounds over wide boxes.
  Bits bits() const { return bits_; }
  Bits fine_bits() const { return fine_bits_; }
  Bits coarse_bits() const { return kCoarseBits + problem().guard_bits(); }

 private:
  long log2_tolerance_;
  Bits bits_;
  Bits fine_bits_;
  JumpField field_;
  Mesh mesh_;
  std::vector<Density> densities_;
  std::vector<std::vector<UpperBound>> coefficient_norms_;
  UpperBound psi_guess_{4};
  std::size_t distinct_panels_ = 0;
  bool self_conjugate_ = false;
  std::vector<Columns> met_columns_;
};

}  // namespace rhcert

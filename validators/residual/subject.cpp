#include "rhcert/validators/residual/subject.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "rhcert/ball/coarse_ball.hpp"
#include "rhcert/problem/cauchy.hpp"
#include "rhcert/problem/chebyshev.hpp"
#include "rhcert/problem/conjugation.hpp"
#include "rhcert/problem/mirror.hpp"

namespace rhcert {

namespace {

const Candidate& checked(const Problem& problem, const Candidate& candidate) {
  bool valid = candidate.densities.size() == candidate.panels.size();
  std::size_t nodes = 0;
  for (const Density& density : candidate.densities) {
    valid = valid && density.size() == problem.size() * problem.size() &&
            node_count(density) <= kMaxPanelNodes &&
            std::ranges::all_of(density,
                                [](const BallVector& entry) { return norm(entry).is_finite(); });
    nodes += node_count(density);
  }
  if (!valid || nodes > kMaxCandidateNodes) {
    throw InputError(
        fmt::format("the candidate must have finite coefficients for every panel and entry, "
                    "at most {} on a panel and {} in all",
                    kMaxPanelNodes, kMaxCandidateNodes));
  }
  return candidate;
}

double log2_size(const Candidate& candidate) {
  double size = -std::numeric_limits<double>::infinity();
  for (const Density& density : candidate.densities) {
    for (const BallVector& entry : density) size = std::max(size, norm(entry).log2());
  }
  return size;
}

/// The candidate's hint, within what the limit on precision allows.
long usable_tolerance(const Candidate& candidate) {
  const double finest = std::clamp(log2_size(candidate) - kMaxCandidateBits, -0x1p60, 0.0);
  return std::clamp(candidate.log2_tolerance, static_cast<long>(finest), 0L);
}

Bits density_bits(const Candidate& candidate, long log2_tolerance) {
  const double size = log2_size(candidate);
  // The residual cancels terms of the size of Psi (G - I), and both factors can be as large as v.
  const double bits = size + std::max(size, 0.0) -
                      static_cast<double>(log2_tolerance - log2_stretch(candidate.panels)) + 16;
  return static_cast<Bits>(std::clamp<double>(bits, 40, kMaxCandidateBits));
}

std::size_t most_nodes(const Candidate& candidate) {
  std::size_t most = 0;
  for (const Density& density : candidate.densities) most = std::max(most, node_count(density));
  return most;
}

Columns columns_met_by(const Jump& jump) {
  const std::vector<Expr> deviation = jump.deviation();
  Columns columns;
  for (std::size_t entry = 0; entry < deviation.size(); ++entry) {
    if (!deviation[entry].is_zero()) columns.set(entry / jump.size());
  }
  return columns;
}

template <class Built, class... Arguments>
Built built_at(Bits bits, const Arguments&... arguments) {
  const PrecisionScope scope(bits);
  return Built(arguments...);
}

}  // namespace

std::vector<UpperBound> coefficient_norms(const Density& density) {
  std::vector<UpperBound> norms(node_count(density));
  for (const BallVector& entry : density) {
    for (std::size_t k = 0; k < entry.size(); ++k)
      mag_hypot(norms[k].raw(), norms[k].raw(), entry[k].upper().raw());
  }
  return norms;
}

UpperBound horner(const std::vector<UpperBound>& coefficients, const UpperBound& x) {
  return majorant_at(coefficients, x);
}

// Proof: certificate.md, section 4.
std::vector<Density> with_zero_sum(const Mesh& mesh, std::vector<Density> densities) {
  densities = midpoints(std::move(densities));
  const bool symmetric = is_mirrored(mesh, densities);
  const bool self_conjugate = is_self_conjugate(mesh, densities);
  for (const Junction& junction : mesh.junctions()) {
    for (std::size_t entry = 0; entry < mesh.matrix_size() * mesh.matrix_size(); ++entry) {
      Ball defect;
      PanelEnd largest = junction.front();
      for (const PanelEnd& end : junction) {
        const BallVector& coefficients = densities[end.panel][entry];
        defect += end.side * chebyshev_end_value(coefficients, end.side);
        if (norm(densities[largest.panel][entry]) < norm(coefficients)) largest = end;
      }
      if (defect.is_zero()) continue;
      // Subtracts side * defect * (1 + side x) / 2, which vanishes at the panel's other end.
      BallVector& coefficients = densities[largest.panel][entry];
      coefficients.resize(std::max<std::size_t>(coefficients.size(), 2));
      coefficients[0] -= largest.side * ldexp(defect, -1);
      coefficients[1] -= ldexp(defect, -1);
    }
  }
  // The correction is not symmetric, but its image has zero sum too, and so has their mean.
  if (self_conjugate) densities = made_self_conjugate(mesh, std::move(densities));
  for (std::size_t panel = 0; symmetric && panel < mesh.size() / 2; ++panel) {
    Density& image = densities[mesh.size() / 2 + panel];
    image = mirrored(std::move(image), mesh.mirror_kind());
    for (std::size_t entry = 0; entry < image.size(); ++entry) {
      BallVector& own = densities[panel][entry];
      own.resize(std::max(own.size(), image[entry].size()));
      image[entry].resize(own.size());
      for (std::size_t k = 0; k < own.size(); ++k) own[k] = ldexp(own[k] + image[entry][k], -1);
    }
    image = mirrored(densities[panel], mesh.mirror_kind());
  }
  return densities;
}

Subject::Subject(const Problem& problem, const Candidate& candidate)
    : log2_tolerance_(usable_tolerance(checked(problem, candidate))),
      bits_(density_bits(candidate, log2_tolerance_)),
      fine_bits_(geometry_precision(problem, bits_, most_nodes(candidate))),
      field_(built_at<JumpField>(bits_ + problem.guard_bits() + kCoarseBits, problem)),
      mesh_(built_at<Mesh>(fine_bits_, problem, candidate.panels)) {
  const PrecisionScope scope(fine_bits_);
  densities_ = midpoints(candidate.densities);
  distinct_panels_ = is_mirrored(mesh_, densities_) ? mesh_.size() / 2 : mesh_.size();
  self_conjugate_ = is_self_conjugate(mesh_, densities_);
  densities_ = with_zero_sum(mesh_, std::move(densities_));
  for (const Density& density : densities_)
    coefficient_norms_.push_back(coefficient_norms(density));
  for (std::size_t panel = 0; panel < mesh_.size(); ++panel) {
    met_columns_.push_back(columns_met_by(problem.curves()[mesh_.panels()[panel].curve].jump));
    psi_guess_ = max(psi_guess_, min(UpperBound(4) * density_bound(panel),
                                     UpperBound::power_of_two(kMaxCandidateBits)));
  }
}

// Proof: certificate.md, section 5.
bool Subject::meets(std::size_t density_panel, std::size_t jump_panel) const {
  const Density& density = densities_[density_panel];
  for (std::size_t entry = 0; entry < density.size(); ++entry) {
    if (met_columns_[jump_panel][entry % mesh_.matrix_size()] &&
        !std::ranges::all_of(density[entry], &Ball::is_zero)) {
      return true;
    }
  }
  return false;
}

// Proof: certificate.md, section 5.
std::optional<std::size_t> Subject::conjugate_source(std::size_t panel) const {
  if (!self_conjugate_) return std::nullopt;
  const std::size_t source = mesh_.conjugate_of(panel);
  return source < panel && !meets(source, source) ? std::optional(source) : std::nullopt;
}

}  // namespace rhcert

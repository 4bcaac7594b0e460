// The small-norm argument: chi = Phi Psi^-1 has the jump I - W, where W = R (Psi+)^-1.
#include "rhcert/validators/certificate.hpp"

#include <fmt/format.h>

#include "rhcert/ball/cancellation.hpp"
#include "rhcert/ball/decimal.hpp"
#include "rhcert/ball/parallel.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/validators/regular/surgery.hpp"
#include "rhcert/validators/regular/values.hpp"
#include "rhcert/validators/residual/panel_bounds.hpp"

namespace rhcert {

/// Spectral norms of F Psi and its inverse, for one frame F.
struct FrameBounds {
  UpperBound frame_norm;
  /// Over the whole plane, by the maximum principle.
  UpperBound sup;
  UpperBound inverse_sup;
  /// On each panel: of F Psi-, and of the inverse of F Psi+.
  std::vector<UpperBound> minus_sups;
  std::vector<UpperBound> plus_inverse_sups;
};

namespace {

/// A heuristic. Stored certificates used 4, and half of that usually keeps within their radii.
constexpr double kGapSlack = 2;

// Proof: certificate.md, section 6.
FrameBounds bound_in_frame(const std::vector<SideBound>& sides, const Matrix& frame) {
  FrameBounds bounds{
      operator_norm(frame), operator_norm(frame), operator_norm(inverse(frame)), {}, {}};
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const UpperBound sup = sides[k].sup(frame);
    const UpperBound inverse_sup = sides[k].inverse_sup(frame);
    bounds.sup = max(bounds.sup, sup);
    bounds.inverse_sup = max(bounds.inverse_sup, inverse_sup);
    if (k % 2 == 0) {
      bounds.minus_sups.push_back(sup);
    } else {
      bounds.plus_inverse_sups.push_back(inverse_sup);
    }
  }
  return bounds;
}

/// By the argument principle, det Psi has as many zeros as the turns of its boundary values say.
/// Proof: certificate.md, section 6.
void require_no_zeros(const std::vector<SideBound>& sides) {
  Ball turns;
  for (std::size_t k = 0; k < sides.size(); ++k)
    turns += k % 2 == 0 ? -sides[k].turning() : sides[k].turning();
  turns /= 2 * Ball::pi();
  if (turns.upper() < LowerBound(1)) return;
  throw TooCoarse(turns.contains_zero()
                      ? "the candidate is not proven invertible on the contour"
                      : "the candidate's determinant has zeros: det G may have a non-zero index");
}

/// The norms of G - I on each gap of the mesh.
std::vector<PathNorms> bound_gaps(const Subject& subject) {
  const PrecisionScope scope(subject.coarse_bits());
  UpperBound length(subject.mesh().size() == 0 ? 1 : 0);
  for (std::size_t panel = 0; panel < subject.mesh().size(); ++panel)
    length += subject.mesh().chart(panel).length();
  const UpperBound tolerance = UpperBound::power_of_two(
      subject.log2_tolerance() - static_cast<long>(subject.psi_guess().log2()));
  // A mirror image has the same norms.
  const std::vector<Panel>& gaps = subject.mesh().gaps();
  const std::size_t images = subject.mesh().is_mirrored() ? gaps.size() / 2 : 0;
  std::vector<PathNorms> norms(gaps.size());
  parallel_for(gaps.size() - images, [&](std::size_t k) {
    norms[k] = subject.field().bound_along(gaps[k], {tolerance, tolerance * length, kGapSlack});
    if (images > 0) norms[images + k] = norms[k];
  });
  return norms;
}

}  // namespace

struct Certificate::Proof {
  Proof(Problem given_problem, Candidate given_candidate, const ValidationOptions& options)
      : problem(std::move(given_problem)),
        candidate(std::move(given_candidate)),
        subject(problem, candidate),
        gaps(bound_gaps(subject)),
        panels(bound_panels(subject, options)),
        cauchy_norm(Ball(problem.curves().size()).upper()) {
    bound_psi();
    if (!inverse_bound(std::vector<UpperBound>(problem.curves().size())).is_finite()) refuse();
    bound_values();
  }

  // Proof: certificate.md, section 3.
  void bound_psi() {
    const PrecisionScope scope(panels.side_bits);
    require_no_zeros(panels.sides);
    plain = bound_in_frame(panels.sides, Matrix::identity(problem.size()));
    Matrix gram = Matrix::identity(problem.size());
    for (const SideBound& side : panels.sides) gram += side.gram();
    frame = balancing_frame(gram);
    balanced = bound_in_frame(panels.sides, frame);

    for (const PathNorms& gap : gaps) tail += gap.scaled(plain.sup);
    residual = tail;
    weighted = tail.scaled(plain.inverse_sup);
    for (std::size_t panel = 0; panel < panels.residuals.size(); ++panel) {
      const Chart& chart = subject.mesh().chart(panel);
      const PathNorms norms =
          PathNorms::of_path(panels.residuals[panel].total(), chart.length(), chart.reach());
      residual += norms;
      weighted += norms.scaled(plain.plus_inverse_sups[panel]);
    }
  }

  /// A B = I + (an operator of norm at most eta), where B f = f + C-[f (Psi+)^-1] v is invertible.
  /// Proof: certificate.md, section 2.
  UpperBound inverse_bound(const FrameBounds& bounds,
                           const std::vector<UpperBound>& changes) const {
    const Mesh& mesh = subject.mesh();
    UpperBound defect;
    UpperBound density;
    for (std::size_t panel = 0; panel < mesh.size(); ++panel) {
      defect = max(defect, bounds.frame_norm * panels.residuals[panel].total() +
                               bounds.minus_sups[panel] * changes.at(mesh.panels()[panel].curve));
      density = max(density, min(bounds.frame_norm * subject.density_bound(panel),
                                 UpperBound(2) * bounds.sup));
    }
    for (std::size_t k = 0; k < gaps.size(); ++k)
      defect = max(defect, bounds.sup * (gaps[k].sup[0] + changes.at(mesh.gaps()[k].curve)));
    const UpperBound gain = cauchy_norm * bounds.inverse_sup;
    return (UpperBound(1) + gain * density) / (LowerBound(1) - gain * defect);
  }

  UpperBound inverse_bound(const std::vector<UpperBound>& changes) const {
    return min(inverse_bound(plain, changes), inverse_bound(balanced, changes));
  }

  // Proof: certificate.md, section 3.
  void bound_values() {
    const PrecisionScope scope(subject.fine_bits());
    drift = cauchy_norm * weighted.l2(0) / (LowerBound(1) - cauchy_norm * weighted.sup[0]);
    if (!drift.is_finite()) refuse();
    for (const std::size_t weight : {0, 1}) {
      chi_moments[weight] =
          (weighted.integral[weight] + drift * weighted.l2(weight)) / (2 * Ball::pi()).lower();
    }
    first_terms = expansion(2);
  }

  /// Bounds the integral of |weight| |chi+ - chi-| / (2 pi), where on_panel bounds the weight.
  /// Infinite where the jumps decay too slowly for it.
  // Proof: certificate.md, section 3.
  UpperBound chi_moment(const Expr& weight,
                        const std::function<UpperBound(const Chart&)>& on_panel) const {
    const PrecisionScope scope(subject.coarse_bits());
    const Mesh& mesh = subject.mesh();
    PathNorms norms;
    for (std::size_t panel = 0; panel < mesh.size(); ++panel) {
      const Chart& chart = mesh.chart(panel);
      norms += PathNorms::of_path(
          panels.residuals[panel].total() * plain.plus_inverse_sups[panel] * on_panel(chart),
          chart.length(), {});
    }
    const Problem magnified = with_jumps(problem, problem.size(), [&](const Jump& jump) {
      return Jump::identity(jump.size()) + scaled(weight, Jump(jump.size(), jump.deviation()));
    });
    if (magnified.curves().size() != problem.curves().size()) return UpperBound::infinity();
    const JumpField field(magnified);
    const PathGoal goal{norms.sup[0], norms.integral[0]};
    try {
      for (const Panel& gap : mesh.gaps())
        norms += field.bound_along(gap, goal).scaled(plain.sup * plain.inverse_sup);
    } catch (const Refusal&) {
      return UpperBound::infinity();
    }
    return (norms.integral[0] + drift * norms.l2(0)) / (2 * Ball::pi()).lower();
  }

  /// e_j, for the weight z^j.
  UpperBound chi_moment(std::size_t j) const {
    if (j < chi_moments.size()) return chi_moments.at(j);
    return chi_moment(pow(spectral_variable(), j),
                      [&](const Chart& chart) { return pow(chart.reach(), j); });
  }

  // Proof: certificate.md, section 3.
  std::vector<Matrix> expansion(std::size_t terms) const {
    const PrecisionScope scope(subject.fine_bits());
    std::vector<UpperBound> chi;
    std::vector<UpperBound> psi{UpperBound::power_of_two(0)};
    std::vector<Matrix> phi;
    for (std::size_t order = 1; order <= terms; ++order) {
      chi.push_back(chi_moment(order - 1));
      UpperBound error = chi.back();
      for (std::size_t k = 1; k < order; ++k) error += chi[k - 1] * psi[order - k];
      Matrix term = panels.psi.at_infinity(static_cast<int>(order));
      psi.push_back(norm(term));
      phi.push_back(term.widen(error));
    }
    return phi;
  }

  [[noreturn]] void refuse() const {
    throw TooCoarse(fmt::format(
        "the residual, at most {} ({} where the contour is cut off), is too large for a "
        "solution whose inverse reaches {}",
        to_decimal(residual.sup[0]), to_decimal(tail.sup[0]), to_decimal(plain.inverse_sup)));
  }

  Problem problem;
  Candidate candidate;
  Subject subject;
  std::vector<PathNorms> gaps;
  PanelBounds panels;
  /// Bounds C+ and C- on L2: each curve lies on one line or circle.
  UpperBound cauchy_norm;
  Matrix frame;
  FrameBounds plain;
  FrameBounds balanced;
  /// Of R on the gaps, of R, and of W.
  PathNorms tail;
  PathNorms residual;
  PathNorms weighted;
  /// Bounds the L2 norm of chi- - I.
  UpperBound drift;
  /// Bound the integrals of |z|^j |chi+ - chi-| / (2 pi).
  std::array<UpperBound, 2> chi_moments;
  std::vector<Matrix> first_terms;
};

Certificate validate(const Problem& problem, const Candidate& candidate,
                     const ValidationOptions& options) {
  report_progress("proving the solution");
  return Certificate(std::make_shared<const Certificate::Proof>(problem, candidate, options));
}

Certificate validate(std::shared_ptr<const Reduction> reduction, const Candidate& candidate) {
  Certificate certificate = validate(reduction->regular(), candidate);
  certificate.reduction_ = std::move(reduction);
  certificate.first_terms_ = certificate.expansion(2);
  return certificate;
}

const Problem& Certificate::problem() const { return proof_->problem; }
const Candidate& Certificate::candidate() const { return proof_->candidate; }
Bits Certificate::precision() const { return proof_->subject.fine_bits(); }
const Matrix& Certificate::phi1() const {
  return (reduction_ ? first_terms_ : proof_->first_terms)[0];
}
const Matrix& Certificate::phi2() const {
  return (reduction_ ? first_terms_ : proof_->first_terms)[1];
}

std::vector<Matrix> Certificate::expansion(std::size_t terms) const {
  const PrecisionScope scope(precision());
  const std::vector<Matrix> own = proof_->expansion(terms);
  return reduction_ ? reduction_->expansion_from(own) : own;
}

// Proof: certificate.md, section 3.
Matrix Certificate::at(const Ball& z) const {
  const PrecisionScope scope(precision());
  if (reduction_) return stated_value(*reduction_, regular(), z);
  UpperBound error;
  for (std::size_t curve = 0; curve < problem().curves().size(); ++curve) {
    const LowerBound distance = proof_->subject.mesh().shape(curve).distance(z);
    if (distance.is_zero()) {
      throw Refusal(
          fmt::format("z = {} lies on {}, where Phi has two values; move it off the contour",
                      estimate_text(z), problem().curves()[curve].name));
    }
    error = max(error, proof_->chi_moments[0] / distance);
  }
  Matrix psi = proof_->panels.psi.at(z);
  return psi.widen(error * operator_norm(psi));
}

// Proof: certificate.md, section 3.
Matrix Certificate::limit_at(const Expr& vertex) const {
  const PrecisionScope scope(precision());
  const Ball z = evaluate(vertex);
  const auto nearness = [&](const Chart& chart) { return UpperBound(1) / chart.distance(z); };
  Matrix psi = proof_->panels.psi.at(z);
  return psi.widen(proof_->chi_moment(1 / (spectral_variable() - vertex), nearness) *
                   operator_norm(psi));
}

UpperBound Certificate::inverse_bound() const {
  return inverse_bound_under(std::vector<UpperBound>(problem().curves().size()));
}
// Proof: certificate.md, section 2.
UpperBound Certificate::l2_error() const { return inverse_bound() * proof_->residual.l2(0); }
UpperBound Certificate::residual_bound() const { return proof_->residual.sup[0]; }
const std::vector<ResidualTerms>& Certificate::panel_residuals() const {
  return proof_->panels.residuals;
}
UpperBound Certificate::tail_residual() const { return proof_->tail.sup[0]; }
UpperBound Certificate::value_error() const { return proof_->chi_moments[0]; }
UpperBound Certificate::sup_norm() const { return proof_->plain.sup; }
UpperBound Certificate::inverse_sup_norm() const { return proof_->plain.inverse_sup; }

Certificate::Parts Certificate::parts() const {
  return {proof_->subject, proof_->panels, proof_->gaps, proof_->frame};
}

// Proof: certificate.md, section 2.
UpperBound Certificate::inverse_bound_under(const std::vector<UpperBound>& changes) const {
  return proof_->inverse_bound(changes);
}

// Proof: claim.md, section "Intervals of other problems".
UpperBound Certificate::value_error_under(const PathNorms& change) const {
  if (!inverse_bound_under(std::vector(problem().curves().size(), change.sup[0])).is_finite())
    return UpperBound::infinity();
  const UpperBound gain = proof_->plain.sup * proof_->plain.inverse_sup;
  const UpperBound sup = proof_->weighted.sup[0] + gain * change.sup[0];
  const UpperBound integral = proof_->weighted.integral[0] + gain * change.integral[0];
  return integral / ((LowerBound(1) - proof_->cauchy_norm * sup) * (2 * Ball::pi()).lower());
}

}  // namespace rhcert

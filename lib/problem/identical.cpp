#include "rhcert/problem/identical.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/reflection.hpp"

namespace rhcert {

namespace {

/// Visits each pair of shared nodes once. The formulas must outlive it.
class FormMatcher {
 public:
  bool operator()(const Expr& a, const Expr& b) {
    const Expr::Node& p = a.node();
    const Expr::Node& q = b.node();
    if (&p == &q || matched_.contains({&p, &q})) return true;
    // Two enclosures may stand for different points of one ball.
    if (p.kind != q.kind || p.kind == Expr::Kind::enclosure || p.value != q.value ||
        p.name != q.name || p.exponent != q.exponent || p.function != q.function ||
        p.external != q.external || !std::ranges::equal(p.operands, q.operands, std::ref(*this))) {
      return false;
    }
    matched_.emplace(&p, &q);
    return true;
  }

 private:
  std::set<std::pair<const Expr::Node*, const Expr::Node*>> matched_;
};

bool are_opposite(const Expr& a, const Expr& b) {
  return are_identical(-a, b) || are_identical(a, -b);
}

bool has_image_jump(const Jump& jump, const Jump& image, MirrorKind kind) {
  const Bindings turn{{"z", -spectral_variable()}};
  const auto off_diagonal = [&](const Expr& own, const Expr& other) {
    return kind == MirrorKind::sigma2 ? are_opposite(own, other) : are_identical(own, other);
  };
  return are_identical(substitute(jump(1, 1), turn), image(0, 0)) &&
         off_diagonal(substitute(jump(1, 0), turn), image(0, 1)) &&
         off_diagonal(substitute(jump(0, 1), turn), image(1, 0)) &&
         are_identical(substitute(jump(0, 0), turn), image(1, 1));
}

bool are_conjugate(const Expr& a, const Expr& b) {
  return a.rational() != nullptr && b.rational() != nullptr && conj(*a.rational()) == *b.rational();
}

bool has_conjugate_jump(const Jump& jump, const Jump& image) {
  const std::vector<Expr> entries = jump.deviation();
  const std::vector<Expr> images = image.deviation();
  try {
    return std::equal(entries.rbegin(), entries.rend(), images.begin(),
                      [](const Expr& own, const Expr& other) {
                        return are_identical(-conjugate_of(own, "z", spectral_variable()), other);
                      });
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool are_identical(const Expr& a, const Expr& b) { return FormMatcher()(a, b); }

bool are_identical(const Jump& a, const Jump& b) {
  FormMatcher same;
  return std::ranges::equal(a.entries(), b.entries(), std::ref(same));
}

bool are_identical(const Problem& a, const Problem& b) {
  FormMatcher same;
  const auto same_curve = [&](const Curve& p, const Curve& q) {
    bool result =
        p.from == q.from && p.to == q.to && p.inward == q.inward && same(p.shape, q.shape);
    for (std::size_t k = 0; result && k < a.size() * a.size(); ++k) {
      result = same(p.jump(k / a.size(), k % a.size()), q.jump(k / a.size(), k % a.size()));
    }
    return result;
  };
  return a.size() == b.size() && std::ranges::equal(a.vertices(), b.vertices(), std::ref(same)) &&
         std::ranges::equal(a.curves(), b.curves(), same_curve);
}

// Proof: certificate.md, section 5.
bool is_own_image(const Problem& problem, MirrorKind kind) {
  const std::vector<Curve>& curves = problem.curves();
  if (problem.size() != 2 || curves.size() % 2 != 0) return false;
  // Junctions must map to junctions, so each vertex has one image, whose own image it is.
  std::map<VertexId, VertexId> images;
  const auto pair_up = [&](VertexId a, VertexId b) {
    return images.emplace(a, b).first->second == b && images.emplace(b, a).first->second == a &&
           are_opposite(problem.vertices()[a], problem.vertices()[b]);
  };
  for (std::size_t k = 0; k < curves.size() / 2; ++k) {
    const Curve& curve = curves[k];
    const Curve& image = curves[curves.size() / 2 + k];
    const bool same_path =
        curve.to && image.to
            ? pair_up(*curve.to, *image.to) && are_identical(curve.shape, image.shape)
            : curve.is_ray() && image.is_ray() && are_opposite(curve.shape, image.shape);
    if (!same_path || curve.inward != image.inward || !pair_up(curve.from, image.from) ||
        !has_image_jump(curve.jump, image.jump, kind))
      return false;
  }
  return true;
}

// Proof: certificate.md, section 5.
std::vector<std::size_t> conjugate_curves(const Problem& problem) {
  const std::vector<Expr>& vertices = problem.vertices();
  const std::vector<Curve>& curves = problem.curves();
  // Junctions must map to junctions, so a vertex has exactly one conjugate.
  std::vector<VertexId> images;
  for (const Expr& vertex : vertices) {
    const auto is_image = [&](const Expr& other) { return are_conjugate(vertex, other); };
    if (std::ranges::count_if(vertices, is_image) != 1) return {};
    images.push_back(std::ranges::find_if(vertices, is_image) - vertices.begin());
  }
  std::vector<std::size_t> result;
  for (const Curve& curve : curves) {
    const auto is_image = [&](const Curve& other) {
      const bool same_path =
          curve.to ? other.to == images[*curve.to] && curve.shape.is_zero() && other.shape.is_zero()
                   : other.is_ray() && are_conjugate(curve.shape, other.shape);
      return same_path && other.from == images[curve.from] && other.inward == curve.inward;
    };
    if (problem.size() != 2 || std::ranges::count_if(curves, is_image) != 1) return {};
    const Curve& image = *std::ranges::find_if(curves, is_image);
    if (&curve < &image && !has_conjugate_jump(curve.jump, image.jump)) return {};
    result.push_back(&image - curves.data());
  }
  return result;
}

}  // namespace rhcert

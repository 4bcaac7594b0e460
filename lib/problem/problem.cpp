#include "rhcert/problem/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/identical.hpp"

namespace rhcert {

Expr spectral_variable() { return Expr::variable("z"); }

Jump::Jump(std::initializer_list<std::initializer_list<Expr>> rows) : size_(rows.size()) {
  for (const auto& row : rows) {
    if (row.size() != size_) throw InputError("a jump must be a square matrix");
    entries_.insert(entries_.end(), row.begin(), row.end());
  }
}

Jump::Jump(std::size_t size, std::vector<Expr> entries)
    : size_(size), entries_(std::move(entries)) {
  if (entries_.size() != size * size) throw InputError("a jump must be a square matrix");
}

Jump Jump::identity(std::size_t size) {
  std::vector<Expr> entries(size * size);
  for (std::size_t k = 0; k < size; ++k) entries[k * size + k] = 1;
  return {size, std::move(entries)};
}

std::vector<Expr> Jump::deviation() const {
  std::vector<Expr> result = entries_;
  for (std::size_t k = 0; k < size_; ++k) result[k * size_ + k] = (*this)(k, k) - 1;
  return result;
}

Jump operator*(const Jump& a, const Jump& b) {
  const std::size_t size = a.size();
  if (b.size() != size) throw InputError("jumps of different sizes cannot be multiplied");
  std::vector<Expr> entries(size * size);
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    for (std::size_t k = 0; k < size; ++k) {
      entries[entry] = entries[entry] + a(entry / size, k) * b(k, entry % size);
    }
  }
  return {size, std::move(entries)};
}

Problem::Problem(std::size_t size) : size_(size) {
  if (size < 1 || size > kMaxMatrixSize) {
    throw InputError(fmt::format("the matrix size must be from 1 to {}", kMaxMatrixSize));
  }
}

VertexId Problem::add_vertex(const Expr& point) {
  vertices_.push_back(point);
  return vertices_.size() - 1;
}

void Problem::add_curve(Curve curve) {
  mirrored_ = false;
  conjugates_.clear();
  const auto require = [&](bool condition, const std::string& cause) {
    if (!condition) throw InputError(curve.name + ": " + cause);
  };
  require(curve.jump.size() == size_, fmt::format("the jump must be {0} by {0}", size_));
  require(curve.from < vertices_.size() && curve.to.value_or(0) < vertices_.size(),
          "no such vertex");
  require(curve.to != curve.from, "the two ends must differ");
  require(curve.is_ray() || !curve.inward, "only a ray can be inward");
  require(curves_.size() < kMaxCurves, fmt::format("beyond the limit of {} curves", kMaxCurves));
  if (!std::ranges::all_of(curve.jump.deviation(), &Expr::is_zero))
    curves_.push_back(std::move(curve));
}

void Problem::add_segment(VertexId from, VertexId to, Jump jump, std::string name,
                          std::size_t group) {
  add_curve({from, to, 0, false, std::move(jump), std::move(name), group});
}

void Problem::add_arc(VertexId from, VertexId to, const Expr& angle, Jump jump, std::string name,
                      std::size_t group) {
  add_curve({from, to, tan(angle / 4), false, std::move(jump), std::move(name), group});
}

void Problem::add_ray(VertexId from, const Expr& direction, Jump jump, std::string name,
                      std::size_t group) {
  add_curve({from, std::nullopt, direction, false, std::move(jump), std::move(name), group});
}

void Problem::add_inward_ray(VertexId to, const Expr& direction, Jump jump, std::string name,
                             std::size_t group) {
  add_curve({to, std::nullopt, direction, true, std::move(jump), std::move(name), group});
}

void Problem::assert_mirrored(MirrorKind kind) {
  if (size_ != 2 || curves_.size() % 2 != 0)
    throw InputError("a mirrored problem has 2 by 2 jumps on pairs of curves");
  mirror_kind_ = kind;
  mirrored_ = is_own_image(*this, kind);
}

void Problem::assert_conjugate() { conjugates_ = conjugate_curves(*this); }

std::size_t Problem::original_of(std::size_t curve) const {
  if (mirrored_) curve %= curves_.size() / 2;
  return conjugates_.empty() ? curve : std::min(curve, conjugates_[curve]);
}

Problem Problem::with(const Bindings& values) const {
  Problem result = *this;
  result.conjugates_.clear();
  for (const auto& [name, value] : values)
    result.mirrored_ = result.mirrored_ && name != "z" && value.is_constant();
  for (Expr& vertex : result.vertices_) vertex = substitute(vertex, values);
  for (Curve& curve : result.curves_) {
    curve.shape = substitute(curve.shape, values);
    std::vector<Expr> entries;
    for (std::size_t entry = 0; entry < size_ * size_; ++entry) {
      entries.push_back(substitute(curve.jump(entry / size_, entry % size_), values));
    }
    curve.jump = Jump(size_, std::move(entries));
  }
  return result;
}

}  // namespace rhcert

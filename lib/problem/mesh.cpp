#include "rhcert/problem/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "rhcert/ball/errors.hpp"

namespace rhcert {

namespace {

double parameter_end(const Curve& curve) {
  return curve.is_ray() ? std::numeric_limits<double>::infinity() : 1;
}

void require_valid(const Problem& problem, const std::vector<Panel>& panels) {
  if (panels.size() > kMaxPanels)
    throw InputError(fmt::format("a candidate may have at most {} panels", kMaxPanels));
  Panel previous{0, 0, 0};
  for (const Panel& panel : panels) {
    const double earliest = panel.curve == previous.curve ? previous.last : 0;
    const bool valid = panel.curve >= previous.curve && panel.curve < problem.curves().size() &&
                       earliest <= panel.first && panel.first < panel.last &&
                       std::isfinite(panel.last) &&
                       panel.last <= parameter_end(problem.curves()[panel.curve]);
    if (!valid) throw InputError("the candidate's panels do not lie in order on the contour");
    previous = panel;
  }
}

/// Names a point: a vertex of the problem as (vertex, 0), and any other as (curve, t) with t > 0.
std::pair<std::size_t, double> point_key(const Curve& curve, std::size_t index, double t) {
  if (t == 0) return {curve.from, 0};
  if (t == 1 && curve.to) return {*curve.to, 0};
  return {index, t};
}

}  // namespace

Mesh::Mesh(const Problem& problem, std::vector<Panel> panels)
    : matrix_size_(problem.size()),
      mirror_kind_(problem.mirror_kind()),
      panels_(std::move(panels)) {
  require_valid(problem, panels_);
  for (const Curve& curve : problem.curves()) shapes_.emplace_back(problem, curve);
  std::map<std::pair<std::size_t, double>, std::size_t> known;
  for (std::size_t index = 0; index < size(); ++index) {
    const auto& [curve_index, first, last] = panels_[index];
    const Curve& curve = problem.curves()[curve_index];
    charts_.push_back(shapes_[curve_index].chart(first, last));
    auto& ends = junction_index_.emplace_back();
    for (const int side : {-1, 1}) {
      const double t = (side < 0) != curve.inward ? first : last;
      const auto [entry, is_new] =
          known.emplace(point_key(curve, curve_index, t), junctions_.size());
      if (is_new) junctions_.emplace_back();
      junctions_[entry->second].push_back({index, side});
      ends[side > 0 ? 1 : 0] = entry->second;
    }
  }
  find_gaps(problem);
  if (!problem.conjugates().empty()) find_conjugates(problem);
  mirrored_ = problem.is_mirrored() && size() % 2 == 0;
  for (std::size_t index = 0; mirrored_ && index < size() / 2; ++index) {
    const auto& [curve, first, last] = panels_[index];
    mirrored_ =
        panels_[size() / 2 + index] == Panel{curve + problem.curves().size() / 2, first, last};
  }
}

void Mesh::find_gaps(const Problem& problem) {
  auto panel = panels_.begin();
  for (std::size_t curve = 0; curve < problem.curves().size(); ++curve) {
    double covered = 0;
    for (; panel != panels_.end() && panel->curve == curve; ++panel) {
      if (covered < panel->first) gaps_.push_back({curve, covered, panel->first});
      covered = panel->last;
    }
    const double end = parameter_end(problem.curves()[curve]);
    if (covered < end) gaps_.push_back({curve, covered, end});
  }
}

void Mesh::find_conjugates(const Problem& problem) {
  for (const auto& [curve, first, last] : panels_) {
    const auto image = std::ranges::find(panels_, Panel{problem.conjugates()[curve], first, last});
    if (image == panels_.end()) return conjugates_.clear();
    conjugates_.push_back(image - panels_.begin());
  }
}

Mobius Mesh::transition(std::size_t from, std::size_t to) const {
  const Chart& target = charts_[to];
  Chart source = charts_[from];
  source.centre -= target.centre;
  return Mobius{1, 0, -target.bend, target.half} * source.map();
}

std::vector<std::size_t> Mesh::neighbours(std::size_t panel) const {
  std::vector<std::size_t> result;
  for (const int side : {-1, 1}) {
    for (const PanelEnd& end : junction_at({panel, side})) {
      if (std::ranges::find(result, end.panel) == result.end()) result.push_back(end.panel);
    }
  }
  return result;
}

}  // namespace rhcert

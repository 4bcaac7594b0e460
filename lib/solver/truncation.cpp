// Finds the parts of a contour on which the jump differs from I by more than a tolerance.
#include <algorithm>
#include <cmath>

#include "rhcert/ball/parallel.hpp"
#include "rhcert/solver/layout.hpp"

namespace rhcert {

namespace {

constexpr int kMaxProbes = 3000;
constexpr double kLongestRay = 0x1p200;
/// A cut-off is placed once the jump changes by no more than this many bits across it.
constexpr double kCutOffBits = 5;
/// A gap shorter than this share of a stretch beside it is not worth its two free ends.
constexpr double kLeastGap = 0.25;
/// A bound that halving improves by fewer bits than this, while it is this far above the values,
/// comes from cancellation.
constexpr double kSlowGain = 2.5;
constexpr double kHopelessExcess = 4;
/// So does one that halving improves by less than this, however near it is.
constexpr double kNoGain = 0.25;

class CurveScan {
 public:
  CurveScan(const JumpField& field, std::size_t curve, long log2_tolerance)
      : field_(field), curve_(curve), tolerance_(static_cast<double>(log2_tolerance)) {}

  std::vector<Panel> stretches() {
    const double end = field_.problem().curves()[curve_].is_ray() ? ray_end() : 1;
    scan(0, end, size_near(0, {curve_, 0, 0x1p-60}), size_near(end, {curve_, 1 - 0x1p-40, 1}));
    std::vector<Panel> joined;
    for (const Panel& part : parts_) {
      joined.push_back(part);
      for (; joined.size() > 1; joined.pop_back()) {
        Panel& before = joined[joined.size() - 2];
        const Panel& after = joined.back();
        if (after.first - before.last > kLeastGap * std::max(length(before), length(after))) break;
        before.last = after.last;
      }
    }
    return joined;
  }

  /// Closes a short gap at either end, if another curve's panels may come near that vertex.
  void reach_vertices(std::vector<Panel>& stretches, const std::vector<int>& ends) const {
    if (stretches.empty()) return;
    const Curve& curve = field_.problem().curves()[curve_];
    Panel& front = stretches.front();
    if (front.first > 0 && front.first < kLeastGap * length(front) && ends[curve.from] > 1 &&
        !is_singular(0)) {
      front.first = 0;
    }
    Panel& back = stretches.back();
    if (curve.to && back.last < 1 && 1 - back.last < kLeastGap * length(back) &&
        ends[*curve.to] > 1 && !is_singular(1)) {
      back.last = 1;
    }
  }

 private:
  static double length(const Panel& panel) { return panel.last - panel.first; }
  double size_at(double t) const {
    return norm(field_.deviation(curve_, field_.shape(curve_).point(t))).log2();
  }
  /// At a vertex the jump may have only a limit.
  double size_near(double t, const Panel& stub) const {
    const bool on_stub = t == stub.first || t == stub.last;
    return is_singular(t) && on_stub ? field_.bound_at_once(stub).log2() : size_at(t);
  }
  /// As coarsely as the proof will compute it.
  double provable_bound(double first, double last) const {
    const PrecisionScope scope(kCoarseBits + field_.problem().guard_bits());
    return field_.bound_at_once({curve_, first, last}).log2();
  }
  bool is_singular(double t) const { return size_at(t) == std::numeric_limits<double>::infinity(); }

  double ray_end() const {
    for (double end = 1; end < kLongestRay; end *= end < 1024 ? 2 : 16) {
      const auto tail = field_.bound_beyond(curve_, end);
      if (tail && tail->sup[0].log2() <= tolerance_ && tail->integral[0].log2() <= tolerance_ + 2)
        return end;
    }
    throw field_.unbounded_tail(curve_);
  }

  /// Far along a ray the integral of the jump counts, and not its size.
  double threshold(double t) const { return tolerance_ - std::log2(std::max(1.0, t / 8)); }

  /// `outer` is the bound on the part that this is half of.
  void scan(double first, double last, double first_size, double last_size,
            double outer = std::numeric_limits<double>::infinity()) {
    const double limit = threshold(last);
    const double larger = std::max(first_size, last_size);
    const double bound =
        larger <= limit ? provable_bound(first, last) : std::numeric_limits<double>::infinity();
    if (bound <= limit + 1) return;
    const double middle = (first + last) / 2;
    const double middle_size = size_at(middle);
    const double smallest = std::min({first_size, middle_size, last_size});
    const bool tiny = --probes_ < 0 || last - first < 0x1p-40 * last || last < 0x1p-70;
    const bool active = std::max(larger, middle_size) > limit;
    // Where G - I is small only by cancellation, boxes never show it, and a panel must.
    const bool cancels =
        !active &&
        outer - bound <
            (bound > std::max(larger, middle_size) + kHopelessExcess ? kSlowGain : kNoGain);
    if (tiny || cancels || (active && smallest > limit - kCutOffBits)) {
      if (active || cancels) parts_.push_back({curve_, first, last});
      return;
    }
    scan(first, middle, first_size, middle_size, bound);
    scan(middle, last, middle_size, last_size, bound);
  }

  const JumpField& field_;
  std::size_t curve_;
  double tolerance_;
  int probes_ = kMaxProbes;
  std::vector<Panel> parts_;
};

}  // namespace

std::vector<Panel> truncate_contour(const Problem& problem, long log2_tolerance) {
  // A jump whose formula cancels to G - I has no more relative accuracy than this allows.
  const PrecisionScope scope(kCoarseBits + problem.guard_bits() +
                             std::clamp<Bits>(-log2_tolerance, 0, 400) / 2);
  const JumpField field(problem);
  std::vector<std::vector<Panel>> stretches(problem.curves().size());
  parallel_for(stretches.size(), [&](std::size_t curve) {
    if (problem.original_of(curve) == curve)
      stretches[curve] = CurveScan(field, curve, log2_tolerance).stretches();
  });
  // How many ends of curves with panels lie at each vertex.
  std::vector<int> ends(problem.vertices().size());
  for (std::size_t curve = 0; curve < stretches.size(); ++curve) {
    if (stretches[problem.original_of(curve)].empty()) continue;
    ++ends[problem.curves()[curve].from];
    if (const auto to = problem.curves()[curve].to) ++ends[*to];
  }
  std::vector<Panel> panels;
  for (std::size_t curve = 0; curve < stretches.size(); ++curve) {
    CurveScan(field, curve, log2_tolerance).reach_vertices(stretches[curve], ends);
    for (const Panel& part : stretches[problem.original_of(curve)])
      panels.push_back({curve, part.first, part.last});
  }
  return panels;
}

}  // namespace rhcert

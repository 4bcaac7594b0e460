#include "rhcert/reports/study/contour_plot.hpp"

#include <algorithm>
#include <cmath>

#include "rhcert/problem/mesh.hpp"

namespace rhcert::study {

namespace {

constexpr int kStepsOfArc = 16;
constexpr std::size_t kBlack = 6;

std::vector<html::Point> trace(const Chart& chart, const Ball& origin) {
  const int steps = chart.bend.is_zero() ? 1 : kStepsOfArc;
  std::vector<html::Point> points;
  for (int k = 0; k <= steps; ++k) {
    const std::complex<double> z = (chart.point(Ball(2.0 * k / steps - 1)) - origin).estimate();
    points.push_back({z.real(), z.imag()});
  }
  return points;
}

}  // namespace

std::vector<html::Plot> contour_plots(const Problem& problem, const std::vector<Panel>& panels,
                                      const std::string& where) {
  const PrecisionScope scope(kCoarseBits + problem.guard_bits());
  const Mesh mesh(problem, panels);
  const auto group_of = [&](const Panel& part) { return problem.curves()[part.curve].group; };
  html::Plot whole{"The oriented contour at " + where, {"real part"}, {"imaginary part"}, {}, true};
  html::Plot first{"Its first scaled part, centred", whole.x, whole.y, {}, true};

  double reach = 0;
  Ball centre;
  std::vector<std::size_t> in_first;
  for (std::size_t k = 0; k < panels.size(); ++k) {
    reach = std::max(reach, mesh.chart(k).reach().estimate());
    if (group_of(panels[k]) != group_of(panels.front())) continue;
    in_first.push_back(k);
    centre += mesh.chart(k).centre;
  }
  for (const std::size_t k : in_first) {
    first.series.push_back(
        {"", trace(mesh.chart(k), centre / in_first.size()), html::Style::arrow, 0});
  }
  for (const Panel& gap : mesh.gaps()) {
    const CurveShape& shape = mesh.shape(gap.curve);
    const double ray_length =
        (reach > 0 ? reach / 4 : 1) / (2 * std::abs(shape.chart(0, 1).half.estimate()));
    const double last = std::isinf(gap.last) ? gap.first + ray_length : gap.last;
    whole.series.push_back({whole.series.empty() ? "cut off" : "",
                            trace(shape.chart(gap.first, last), 0), html::Style::dashed, kBlack});
  }
  for (std::size_t k = 0; k < panels.size(); ++k) {
    whole.series.push_back({k == 0 ? "pieces with n nodes each, in one colour for each stage" : "",
                            trace(mesh.chart(k), 0), html::Style::arrow,
                            group_of(panels[k]) % kBlack});
  }
  if (in_first.size() == panels.size()) return {whole};
  return {whole, first};
}

}  // namespace rhcert::study

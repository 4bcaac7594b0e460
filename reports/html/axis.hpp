// The range and the tick marks of one axis of a plot.
#pragma once

#include "rhcert/reports/html/plot.hpp"

namespace rhcert::html {

/// The position of a value along an axis: itself, or its log10. Not finite if it has none.
double coordinate(Scale scale, double value);

/// In coordinates.
struct Range {
  double low;
  double high;

  double span() const { return high - low; }
};

/// A range with a margin around these coordinates, of positive length even if there are none.
Range range_around(Scale scale, const std::vector<double>& coordinates);

struct Tick {
  double coordinate;
  /// SVG markup.
  std::string label;
};

std::vector<Tick> ticks(Scale scale, const Range& range);

}  // namespace rhcert::html

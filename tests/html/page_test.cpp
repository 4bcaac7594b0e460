#include "rhcert/reports/html/page.hpp"

#include <cmath>
#include <random>

#include "rhcert/reports/html/axis.hpp"
#include "rhcert/reports/html/escape.hpp"
#include "support/support.hpp"

using namespace rhcert;
using namespace rhcert::html;
using testing::mentions;

TEST_CASE("markup and broken bytes in text stay text") {
  CHECK(escape("<a href=\"x\">&'") == "&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
  CHECK(escape("\u03BE \U0001D6F7") == "\u03BE \U0001D6F7");
  CHECK(escape("a\x01\xC0\xBC\xE2\x82") == "a\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
  CHECK(percent_encode("a #\"<\xCE") == "a%20%23%22%3C%CE");

  const std::string text = "<script>";
  Page page(text);
  page.verdict(Verdict::fails, text, text);
  page.heading(text);
  page.list({text});
  page.table({{text}, {text}});
  page.figure({text, {text}, {text}, {{text, {{1, 2}}}}}, text, text);
  page.reproduction(text);
  CHECK(page.html().find(text) == std::string::npos);
  CHECK(mentions(page.html(), "<div id=\"verdict\" class=\"fails\"><strong>&lt;script&gt;"));
}

TEST_CASE("a point with no place on a logarithmic axis leaves a gap") {
  const Series series{"", {{0, 1}, {1, 10}, {2, 0}, {3, 10}, {4, 1}, {5, NAN}}, Style::line};
  const std::string svg = to_svg({"gap", {"x"}, {"y", Scale::log}, {series}});
  CHECK(mentions(svg, "M111.8 336.1L250.9 57.9M529.1 57.9L668.2 336.1\""));
  CHECK(mentions(to_svg({"empty", {"x"}, {"y"}}), "nothing to show"));
}

TEST_CASE("every range gets a few ticks that lie inside it") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int trial = 0; trial < 500; ++trial) {
    const Scale scale = trial % 2 == 0 ? Scale::linear : Scale::decades;
    const double low = unit(random) * std::pow(10, 250 * unit(random));
    const double high = low + std::abs(low) * std::pow(10, 20 * unit(random));
    const Range range = range_around(scale, {low, high});
    REQUIRE((range.low < low && high < range.high));
    const std::vector<Tick> marks = ticks(scale, range);
    REQUIRE((!marks.empty() && marks.size() <= 9));
    for (const Tick& tick : marks) REQUIRE(tick.coordinate <= range.high);
  }
}

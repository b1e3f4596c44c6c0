#include "app/report/figures/chart.hpp"

#include <gtest/gtest.h>

#include "app/report/render/ticks.hpp"

namespace ising_holes::report {
namespace {

Panel panel_of(const std::string& x_label, const std::vector<Mark>& marks) {
  Panel panel;
  panel.x.label = x_label;
  panel.traces.push_back({"", Style::points, black, marks});
  return panel;
}

TEST(Chart, ASharedAxisShowsTheMarksOfEveryPanelOnItAndOfNoOther) {
  const Figure figure = draw(
      "", {panel_of("T", {{100, 1}}), panel_of("", {{1, 1}, {6, 2}}), panel_of("N", {{6, 1}})});
  const std::vector<Panel>& panels = std::get<Chart>(figure.content).panels;
  for (const Panel& panel : {panels[1], panels[2]}) {
    const Range range = panel.x.range.value_or(Range{});
    EXPECT_DOUBLE_EQ(range.low, 0.75);
    EXPECT_DOUBLE_EQ(range.high, 6.25);
  }
}

TEST(Chart, ALineThroughOneMarkIsDrawnAsAPoint) {
  const Figure figure = draw("", {{{"x"}, {"y"}, {{"exact", Style::line, 0, {{1, 2}}}}}});
  EXPECT_EQ(std::get<Chart>(figure.content).panels[0].traces[0].style, Style::open_points);
}

TEST(Ticks, OfALogarithmicAxisAreRound) {
  using Labels = std::vector<std::string>;
  const auto labels = [](double low, double high, bool counts = false) {
    Labels all;
    for (const Tick& tick : logarithmic_ticks({"", true, Range{low, high}, counts}, 7))
      all.push_back(tick.label);
    return all;
  };
  EXPECT_EQ(labels(145, 2400), (Labels{"200", "500", "1000", "2000"}));
  EXPECT_EQ(labels(0.9, 350), (Labels{"1", "3", "10", "30", "100", "300"}));
  EXPECT_EQ(labels(3e-6, 0.02), (Labels{"10^{−5}", "10^{−4}", "10^{−3}", "10^{−2}"}));
  EXPECT_EQ(labels(3.7, 17, true), (Labels{"4", "8", "16"}));
  EXPECT_EQ(labels(290, 1160), Labels{});
  EXPECT_LE(labels(1e-300, 1e300).size(), 8U);
}

}  // namespace
}  // namespace ising_holes::report

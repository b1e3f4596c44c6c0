#include "app/report/figures/chart.hpp"

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace ising_holes::report

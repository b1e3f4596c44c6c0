#include "app/report/figures/collapse_figures.hpp"

#include <gmock/gmock.h>

#include <set>

#include "tests/report/figure_parts.hpp"

namespace ising_holes::report {
namespace {

analysis::ScaledPoint scaled_point(std::int64_t spacing, std::int64_t strips,
                                   double error_of_heat = 0.1) {
  return {.group = {Model{spacing, 4, 4}, {strips, strips}},
          .x = -1,
          .energy = {{0.25, 0.01}},
          .specific_heat = {{0.5, error_of_heat}},
          .binder = {0.6, 0.001}};
}

Figure figure_of(const std::vector<analysis::ScaledPoint>& points) {
  return collapse_figure(points, {1, {{{-5, 0}, {0, 0.2}}, {{-5, -1.5}, {0, 0.5}}}});
}

TEST(CollapseFigure, EightModelsHaveEightColoursAndOneSymbolForOneSize) {
  std::vector<analysis::ScaledPoint> points;
  for (std::int64_t spacing = 1; spacing <= 8; ++spacing)
    points.push_back(scaled_point(spacing, 4));
  const std::vector<Panel> panels = panels_of(figure_of(points));
  std::set<std::string> colours;
  for (const Trace& trace : panels.at(2).traces) {
    colours.insert(rgb_of(trace.colour));
    EXPECT_EQ(trace.shape, 0);
    EXPECT_EQ(trace.marks.at(0).y, 0.6);
  }
  EXPECT_EQ(colours.size(), 8U);
  EXPECT_EQ(trace_labelled(panels[0], "N = 3").colour, panels[2].traces[2].colour);
}

TEST(CollapseFigure, MoreSizesThanSymbolsShareThemAndTheLegendSaysSo) {
  std::vector<analysis::ScaledPoint> points;
  for (std::int64_t strips = 1; strips <= 11; ++strips) points.push_back(scaled_point(6, strips));
  const std::vector<Panel> panels = panels_of(figure_of(points));
  std::set<std::pair<Style, std::optional<int>>> symbols;
  for (const Trace& trace : panels.at(2).traces) symbols.emplace(trace.style, trace.shape);
  EXPECT_EQ(symbols.size(), 10U);
  EXPECT_EQ(trace_labelled(panels[0], "{/:Italic p} = 10 to 11").style, Style::open_points);
}

TEST(CollapseFigure, ASpecificHeatThatSaysNothingOfTheCurveIsLeftOut) {
  const Figure figure = figure_of({scaled_point(3, 4, 5), scaled_point(6, 4)});
  EXPECT_THAT(figure.note, testing::HasSubstr("left out"));
  const Panel heat = panels_of(figure).at(1);
  EXPECT_TRUE(heat.traces.at(1).marks.empty());
  EXPECT_EQ(heat.traces.at(2).marks.size(), 1U);
  EXPECT_THAT(figure_of({scaled_point(6, 4)}).note, testing::Not(testing::HasSubstr("left out")));
}

}  // namespace
}  // namespace ising_holes::report

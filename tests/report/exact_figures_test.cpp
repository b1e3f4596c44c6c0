#include "app/report/figures/exact_figures.hpp"

#include <cmath>

#include "app/report/figures/label.hpp"
#include "tests/report/figure_parts.hpp"

namespace ising_holes::report {
namespace {

TEST(ExactFigure, TheTitleHasWhatTheCurvesShareAndTheLegendWhatSetsThemApart) {
  ExactCurves data{Ordinate::energy, {Unit::absolute, {1, 2}}, {.decoupled = true}, true};
  data.curves = {{Model{3, 2, 2}, Size{2, 4, Boundary::open}, {}, {{1, -2}}},
                 {Model{3, 4, 2}, {}, BondKind::string, {{2, -1}}}};
  const Figure figure = exact_figure(data);
  const Panel& panel = panels_of(figure).at(0);
  EXPECT_EQ(figure.title, "N = 3, n = 2, J = 1, J′ = 1; decoupled");
  EXPECT_EQ(legend_of(panel), (Labels{"m = 2, 2×4 open, all bonds", "m = 4, string"}));
  EXPECT_EQ(panel.y.label, "energy {/:Italic e} per site");
  EXPECT_EQ(drawn(panel.traces[1], &Mark::y), Numbers{-1});
}

TEST(ExactFigure, OnlyADivergingSpikeRunsOffTheTop) {
  ExactCurves data{Ordinate::specific_heat, {Unit::absolute, {1, 2}}};
  data.curves = {{.marks = {{1, 0.5}, {1.5001, 9}, {2, 1}}}};
  const auto top = [&] { return panels_of(exact_figure(data))[0].y.range.value_or(Range{}).high; };
  EXPECT_GT(top(), 9);
  data.curves[0].spike = 1.5;
  EXPECT_GT(top(), 1);
  EXPECT_LT(top(), 1.2);
}

TEST(CriticalFigure, TheParameterWithTheMostValuesIsTheAxisAndTheOthersMakeCurves) {
  std::vector<CriticalValues> models;
  for (const std::int64_t length : {2, 3}) {
    for (const std::int64_t spacing : {4, 1, 2})
      models.push_back(
          {Model{spacing, 4, length}, static_cast<double>(10 * length + spacing), 0.1, {3, 0.7}});
  }
  const Figure figure = critical_figure(models);
  const std::vector<Panel>& panels = panels_of(figure);
  ASSERT_EQ(panels.size(), 3U);
  EXPECT_EQ(panels[2].x.label, "string spacing {/:Italic N}");
  const Trace& longer = trace_labelled(panels[0], "n = 3, {/:Italic T}_c");
  EXPECT_EQ(drawn(longer, &Mark::x), (Numbers{1, 2, 4}));
  EXPECT_EQ(drawn(longer, &Mark::y), (Numbers{31, 32, 34}));
}

TEST(CriticalFigure, PairedModelsAreOneCurveAndNoRoundedPeakHasNoPanel) {
  const Figure figure = critical_figure(
      {{Model{3, 2, 2}, 1.5, 0.2, {NAN, NAN}}, {Model{3, 4, 4}, 1.6, 1e-4, {NAN, NAN}}});
  const std::vector<Panel>& panels = panels_of(figure);
  ASSERT_EQ(panels.size(), 2U);
  EXPECT_EQ(legend_of(panels[0]), Labels{"{/:Italic T}_c"});
  EXPECT_EQ(panels[1].x.label, "strip width {/:Italic m} = {/:Italic n}");
  EXPECT_TRUE(panels[1].y.logarithmic);
}

TEST(CrossoverFigure, OnlyASpikeHasAHeightAndTheLineHasTheExactAmplitude) {
  const exact::Peak rounded{2.6, 0.7};
  const exact::Peak spike{2.01, 0.9};
  const Marks marks{{0.01, 1}, {0.1, 0.5}};
  const CrossoverCurves model{
      Model{6, 4, 4},
      {.tc = 2, .amplitude = 0.125, .velocity = 6, .mass_slope = 10},
      {{{2, 12}, rounded, {}, {rounded}, 0.6}, {{8, 48}, spike, rounded, {spike, rounded}, 0.8}},
      {{{}, rounded}, {spike, rounded}},
      {marks, marks},
      marks,
      {marks, marks},
      {marks, marks}};
  const Figure figure = crossover_figure({model});
  const std::vector<Panel>& panels = panels_of(figure);
  EXPECT_EQ(legend_of(panels.at(0)), (Labels{"2×12", "8×48", "infinite"}));
  EXPECT_GT(panels[0].x.range.value_or(Range{}).high, 1.3);
  const std::vector<Trace>& heights = panels.at(2).traces;
  EXPECT_EQ(drawn(heights.at(0), &Mark::x), Numbers{8});
  EXPECT_EQ(drawn(heights.at(1), &Mark::y), (Numbers{0.6, 0.8}));
  EXPECT_EQ(drawn(heights.at(2), &Mark::y), (Numbers{0.8 + 0.125 * std::log(0.25), 0.8}));

  // Several models are named once each, and the size of one is not given to all.
  CrossoverCurves other = model;
  other.geometry = Model{3, 4, 4};
  const Figure both = crossover_figure({other, model});
  EXPECT_EQ(legend_of(panels_of(both).at(0)),
            (Labels{"N = 3", "N = 6", "{/:Italic p} = 2, 8", "infinite"}));
  EXPECT_EQ(legend_of(panels_of(both).at(1)).at(2), "{/:Italic p} = 8");
  EXPECT_EQ(legend_of(panels_of(both).at(2)), legend_of(panels[2]));
}

TEST(ParameterAxis, NamesWhatIsEqualToItAndListsWhatElseGoesInStep) {
  const std::vector<Geometry> models{Model{3, 8, 8}, Model{3, 12, 12}, Model{6, 4, 4}};
  const Axis axis = ParameterAxis(models).axis;
  EXPECT_EQ(Label(axis.label).plain(), "strip width m = n (from left to right, N = 6, 3, 3)");
  EXPECT_TRUE(axis.counts);
}

TEST(Lines, OfTwoLabelsTakeTheirColourFromOneAndTheirDashesFromTheOther) {
  std::vector<TwiceLabelled> curves;
  for (const char* model : {"a", "b", "c"}) {
    for (const char* size : {"1", "2"}) curves.push_back({model, size, {{1, 1}, {2, 2}}});
  }
  const Panel panel{.traces = lines_of(curves)};
  EXPECT_EQ(legend_of(panel), (Labels{"a", "b", "c", "1", "2"}));
  EXPECT_EQ(panel.traces.at(5).colour, trace_labelled(panel, "c").colour);
  EXPECT_EQ(panel.traces.at(5).style, trace_labelled(panel, "2").style);
  EXPECT_NE(panel.traces.at(4).style, panel.traces.at(5).style);
}

TEST(ExactCorrelationFigure, TheSlopeStandsOnlyBesideACriticalCurveAndTheAxisStopsAtThreeDecades) {
  std::vector<CorrelationCurve> curves{{Model{}, {}, 2, false, {{1, 0.5}, {16, 1e-9}}}};
  const Abscissa abscissa{Unit::tc, {1, 2}};
  const Panel hot = panels_of(exact_correlation_figure(curves, {}, abscissa)).at(0);
  EXPECT_EQ(legend_of(hot), Labels{"T/T_c = 2"});
  EXPECT_EQ(hot.y.range.value_or(Range{}).low, 1e-3);

  curves.push_back({Model{}, {}, 1, true, {{1, 0.7}, {16, 0.4}}});
  const OrderCurves order{Model{}, 1, {{2, 0}}, {{1.001, 1e6}, {2, 3}}, {{2, 2}}};
  const Figure figure = exact_correlation_figure(curves, {order}, abscissa);
  const Numbers slope = drawn(trace_labelled(panels_of(figure).at(0), "slope −1/4"), &Mark::y);
  EXPECT_DOUBLE_EQ(slope.at(0) / slope.at(1), 2);
  EXPECT_DOUBLE_EQ(panels_of(figure).at(2).y.range.value_or(Range{}).high, 3 * 1.3);
}

}  // namespace
}  // namespace ising_holes::report

#include "app/report/figures/study_figures.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/quantities.hpp"
#include "app/report/figures/lattice_figures.hpp"
#include "tests/report/figure_parts.hpp"

namespace ising_holes::report {
namespace {

/// Results that are made up, with T_c = 2. Every estimate of a point is 1 +- 0.25, and every exact
/// value 0.5.
class StudyFigures : public testing::Test {
 protected:
  analysis::Point& add_point(const Size& size, double temperature, const Model& model = {6, 4, 4}) {
    const analysis::Estimate estimate{1, 0.25};
    const std::size_t quantities = analysis::quantity_table().size();
    analysis::Point& point = results.points.emplace_back();
    point.group = {model, size, "swendsen-wang"};
    point.temperature = temperature;
    point.beta = 1 / temperature;
    point.reason = analysis::Reason::none;
    point.estimates.energy = point.estimates.specific_heat = estimate;
    point.estimates.quantities.values.assign(quantities, estimate);
    point.estimates.reasons.resize(quantities);
    point.exact = {0.5, 0.5, 0.5, 0.5};
    point.exact_quantities.assign(quantities, 0.5);
    return point;
  }

  static void make_unconverged(analysis::Point& point) {
    point.reason = analysis::Reason::too_short;
  }

  /// A curve through T_c on which c = beta, with a spike of this height.
  void add_curve(const Size& size, double height, analysis::PeakKind kind) {
    analysis::Curve& curve = results.curves.emplace_back();
    curve.group = {Model{6, 4, 4}, size, "swendsen-wang"};
    curve.segments.emplace_back();
    for (const double beta : {0.4, 0.6}) {
      const std::vector<analysis::Estimate> values(analysis::quantity_table().size(), {beta, 0.01});
      curve.segments[0].push_back({beta, {values}});
    }
    curve.maxima = {{2, height, 2, height + 0.01, kind}};
  }

  [[nodiscard]] PlottedModel plotted(std::size_t model = 0) const {
    return plotted_model(results, split_by_model(results.points).at(model),
                         exact::CriticalPoint{2, 0.125, 6, 1}, false);
  }

  analysis::Results results;
};

TEST_F(StudyFigures, AnUnconvergedPointIsGreyAndHasNoPull) {
  add_point({2, 12}, 1);
  make_unconverged(add_point({2, 12}, 4));
  const Figure figure = comparison_figure(plotted(), Ordinate::energy, {.lattices = {{}}});
  const std::vector<Panel>& panels = panels_of(figure);
  EXPECT_EQ(figure.name, "energy");
  EXPECT_EQ(panels.at(0).critical, 2);
  EXPECT_EQ(drawn(trace_labelled(panels[0], "2×12"), &Mark::x), Numbers{1});
  EXPECT_EQ(drawn(trace_labelled(panels[0], "not converged"), &Mark::x), Numbers{4});
  EXPECT_EQ(drawn(panels.at(1).traces.at(0), &Mark::y), Numbers{2});
}

TEST_F(StudyFigures, ALatticeWithoutASmoothCurveJoinsTheExactValuesOfItsPoints) {
  add_point({2, 12}, 1);
  add_point({4, 24}, 1);
  const Figure figure = comparison_figure(plotted(), Ordinate::specific_heat,
                                          {exact::Formula::printed, {{{1, 7}}, {}}});
  const Panel& panel = panels_of(figure).at(0);
  EXPECT_EQ(legend_of(panel), (Labels{"2×12", "4×24", "as printed"}));
  EXPECT_EQ(drawn(panel.traces.at(1), &Mark::y), Numbers{7});
  EXPECT_EQ(drawn(panel.traces.at(3), &Mark::y), Numbers{0.5});
}

TEST_F(StudyFigures, TheLegendNamesTheInfiniteCurvesThatAreDrawn) {
  add_point({2, 12}, 1);
  const Figure figure =
      comparison_figure(plotted(), Ordinate::specific_heat,
                        {exact::Formula::corrected, {{}}, {{1, 0.6}}, {{1, 0.4}}});
  EXPECT_EQ(legend_of(panels_of(figure).at(0)), (Labels{"2×12", "exact", "infinite", "decoupled"}));
}

TEST_F(StudyFigures, ACaptionSpeaksOnlyOfWhatIsDrawn) {
  using testing::HasSubstr;
  add_point({2, 12}, 1).exact = {NAN, NAN, NAN, NAN};
  const auto caption = [&](const Marks& infinite) {
    return comparison_figure(plotted(), Ordinate::specific_heat,
                             {.lattices = {{}}, .infinite = infinite})
        .caption;
  };
  for (const char* part : {"exact curve", "dashed", "dotted", "pulls", "vertical line", "bar"})
    EXPECT_THAT(caption({}), testing::Not(HasSubstr(part)));
  add_point({2, 12}, 4);
  for (const char* part : {"exact curve", "dashed", "pulls", "vertical line"})
    EXPECT_THAT(caption({{1, 0.6}, {4, 0.2}}), HasSubstr(part));
}

TEST_F(StudyFigures, TheFreeEnergyIsDrawnOnlyIfAPointHasOne) {
  analysis::Point& point = add_point({2, 12}, 1);
  EXPECT_EQ(compared_quantities(plotted()).size(), 2U);
  point.free_energy = {-2, 0.1};
  EXPECT_EQ(compared_quantities(plotted()).back(), Ordinate::free_energy);
}

TEST_F(StudyFigures, TheKindsAreThoseThatTheLargestConvergedLatticeHas) {
  add_point({2, 2}, 1, {});
  make_unconverged(add_point({4, 4}, 1, {}));
  const PlottedModel model = plotted();
  const PlottedSeries* series = series_by_kind(model);
  ASSERT_NE(series, nullptr);
  EXPECT_EQ(series->label, "2×2");
  EXPECT_EQ(legend_of(panels_of(kinds_figure(model, *series, {})).at(0)),
            (Labels{"horizontal bonds", "strings", "exact"}));
}

TEST_F(StudyFigures, CorrelationsAreThoseOfATorusAndStandClearOfTheirNoise) {
  for (const Size& size : {Size{2, 8}, Size{4, 8, Boundary::open_vertical}}) {
    analysis::Point& point = add_point(size, 1);
    point.estimates.string_correlations = {{0.5, 0.01}, {0.1, 0.01}, {0.02, 0.01}};
    point.exact_string_correlations = {0.5, 0.1, 0.01};
  }
  const PlottedModel model = plotted();
  const ShownCorrelations shown = shown_correlations(model).value_or(ShownCorrelations{});
  ASSERT_NE(shown.series, nullptr);
  const Figure figure = correlation_figure(model, shown, {{}}, {{1, 0.7}, {16, 0.3}});
  const Panel& panel = panels_of(figure).at(0);
  EXPECT_THAT(figure.title, testing::EndsWith("2×8"));
  EXPECT_EQ(drawn(panel.traces.at(0), &Mark::x), (Numbers{1, 2}));
  EXPECT_EQ(drawn(trace_labelled(panel, "slope −1/4"), &Mark::y), (Numbers{0.6, 0.3}));
}

TEST_F(StudyFigures, OnlyATorusOfAspectOneHasTheUniversalCumulantAndTheNoteCountsWhatIsLeftOut) {
  add_point({2, 12}, 1);
  make_unconverged(add_point({2, 12}, 4));
  const auto binder = [&] { return magnetic_figures(plotted()).at(2); };
  EXPECT_EQ(legend_of(panels_of(binder()).at(0)), (Labels{"2×12", "universal on a torus"}));
  EXPECT_THAT(binder().note, testing::HasSubstr("its chain is unconverged (1 in all)"));
  for (analysis::Point& point : results.points) point.group.size.strings = 6;
  EXPECT_EQ(legend_of(panels_of(binder()).at(0)), Labels{"2×6"});
}

TEST_F(StudyFigures, ARoundedPeakIsNotAmongTheHeightsOfTheSpikes) {
  for (const std::int64_t strips : {2, 4, 8}) {
    add_point({strips, 6 * strips}, 2);
    add_curve({strips, 6 * strips}, static_cast<double>(strips),
              strips == 2 ? analysis::PeakKind::rounded : analysis::PeakKind::spike);
  }
  const Figure figure = peaks_figure(plotted()).value_or(Figure{});
  EXPECT_EQ(drawn(trace_labelled(panels_of(figure).at(0), "simulated"), &Mark::x), (Numbers{4, 8}));
}

TEST_F(StudyFigures, TheWindowsStandAgainstTheirHalfWidth) {
  add_point({2, 12}, 1);
  EXPECT_FALSE(spike_figure(plotted()));
  analysis::Scaling& scaling = results.scalings.emplace_back();
  scaling.geometry = Model{6, 4, 4};
  scaling.windows = {{{2, 12}, 1, 3, {1, 0.25}, 0.5}, {{4, 24}, 1.5, 2.5, {1, 0.25}, 1}};
  const Figure figure = spike_figure(plotted()).value_or(Figure{});
  EXPECT_EQ(drawn(trace_labelled(panels_of(figure).at(0), "simulated"), &Mark::x),
            (Numbers{0.5, 0.25}));
  EXPECT_EQ(drawn(panels_of(figure).at(1).traces.at(0), &Mark::y), (Numbers{2, 0}));
}

TEST_F(StudyFigures, EachModelShowsItsLargestLatticeAgainstTheReducedTemperature) {
  add_point({2, 6}, 1, {3, 4, 4});
  add_point({4, 12}, 3, {3, 4, 4});
  add_point({2, 12}, 1);
  const Figure figure = models_figure({plotted(0), plotted(1)}, {{}, {}});
  const Panel& panel = panels_of(figure).at(0);
  EXPECT_EQ(legend_of(panel), (Labels{"N = 3, 4×12", "N = 6, 2×12"}));
  EXPECT_EQ(drawn(panel.traces.at(0), &Mark::x), Numbers{1.5});
}

TEST(AnswerFigure, HasAPanelForEachQuantityThatDependsOnTheModel) {
  std::vector<analysis::Answer> answers;
  for (const std::int64_t spacing : {1, 3}) {
    EXPECT_FALSE(answer_figure(answers));
    for (const char* quantity : {"tc", "nu"})
      answers.push_back({{Model{spacing, 4, 4}}, quantity, NAN, {2, 0.1}, 1.9});
  }
  const Figure figure = answer_figure(answers).value_or(Figure{});
  ASSERT_EQ(panels_of(figure).size(), 1U);
  EXPECT_EQ(legend_of(panels_of(figure)[0]), (Labels{"simulated", "exact"}));
  EXPECT_EQ(drawn(panels_of(figure)[0].traces.at(0), &Mark::x), (Numbers{1, 3}));
  EXPECT_EQ(drawn(panels_of(figure)[0].traces.at(1), &Mark::y), (Numbers{1.9, 1.9}));

  // A line could not show the exact value where only one model has an answer.
  answers.push_back({{Model{3, 4, 4}}, "amplitude", NAN, {0.2, 0.1}, 0.25});
  const Figure wider = answer_figure(answers).value_or(Figure{});
  const Trace& exact = panels_of(wider).at(1).traces.at(1);
  EXPECT_EQ(exact.style, Style::open_points);
  EXPECT_EQ(drawn(exact, &Mark::y), Numbers{0.25});
}

TEST(SpinsFigure, ItsNoteSaysIfItShowsOnlyACorner) {
  Snapshot snapshot{{Model{}, {1, 2}}, 2, {{1, -1}}};
  EXPECT_THAT(spins_figure(snapshot).note, testing::Not(testing::HasSubstr("corner")));
  snapshot.group.size.strings = 3;
  EXPECT_THAT(spins_figure(snapshot).note, testing::HasSubstr("a corner of 1 rows and 2 columns"));
}

}  // namespace
}  // namespace ising_holes::report

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/comparison/collapse.hpp"
#include "app/api/exact/collapse.hpp"
#include "app/api/run.hpp"
#include "app/plan/planner.hpp"
#include "app/report/render/page.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/study/study_file.hpp"
#include "exact/collapse.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

using analysis::Reason;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

StudyResults run_collapse(const test::Scratch& folder, const std::string& text) {
  RunOptions options{.folder = folder / "out"};
  options.analysis.report = false;
  return std::get<StudyResults>(run_study(study::parse_study(text, "collapse"), options));
}

std::vector<std::string> cautions_of(const StudyResults& ended) {
  std::vector<std::string> texts;
  for (const auto& [group, text] : report::collapse_cautions(ended.results)) texts.push_back(text);
  return texts;
}

TEST(ScaledStudies, EachSizeHasItsOwnTemperaturesAndTheyShareTc) {
  const std::string keys =
      "model = {N = 1, m = 0, n = 1}\nlattice.strips = [4, 8]\nsimulation.sweeps = 10\n";
  const study::Study study = study::parse_study(
      keys + "temperature = {unit = 'scaled', from = -0.3, to = 0.15, step = 0.15}", "s");
  EXPECT_THAT(study.scans[0].temperatures, ElementsAre(-0.3, -0.15, 0, 0.15));
  const auto chains = study::chains_of(study);
  ASSERT_EQ(chains.size(), 8U);
  const double tc = 2 / std::asinh(1.0);
  EXPECT_NEAR(chains[3].temperature, tc * (1 + 0.3 / (4 * 2 * std::asinh(1.0))), 1e-11);
  EXPECT_NEAR(chains[7].temperature, tc * (1 + 0.3 / (8 * 2 * std::asinh(1.0))), 1e-11);
  const auto at_tc =
      study::chains_of(study::parse_study(keys + "temperature = {unit = 'tc', values = 1}", "s"));
  EXPECT_EQ(chains[1].spec.beta, at_tc[0].spec.beta);
  EXPECT_EQ(chains[5].spec.beta, at_tc[1].spec.beta);
  EXPECT_EQ(study::parse_study(study::to_toml(study), "s").scans[0].temperatures,
            study.scans[0].temperatures);
  EXPECT_THAT(
      [&] { study::parse_study(keys + "temperature = {unit = 'scaled', values = 8}", "s"); },
      testing::ThrowsMessage<InputError>(HasSubstr("at 4x4, where T = 0 is at x = 7.05")));
}

TEST(ScaledStudies, TheirCuresKeepTheChainsThatAreStored) {
  const test::Scratch folder;
  const StudyResults first =
      run_collapse(folder,
                   "model = {N = 1, m = 0, n = 1}\nlattice.strips = [8]\nsimulation.sweeps = 500\n"
                   "temperature = {unit = 'scaled', values = [-2, 0.5]}");
  ASSERT_TRUE(first.next);
  const StudyResults second =
      run_collapse(folder, next_study_text(first.next.value_or(plan::NextStudy{})));
  EXPECT_THAT(report::warning_texts(second.results.warnings), testing::IsEmpty());
  ASSERT_EQ(second.results.collapse.points.size(), 2U);
  for (std::size_t i = 0; i < 2; ++i)
    EXPECT_EQ(second.results.points[i].beta, first.results.points[i].beta);
  EXPECT_EQ(second.results.collapse.points[0].x, 0.5);
  EXPECT_EQ(second.results.collapse.points[1].x, -2);
}

TEST(ScaledStudies, SlowTheFigureLeavesOutWithACautionWhatHasNoPlaceOnItsCurves) {
  const test::Scratch folder;
  const StudyResults ended = run_collapse(folder, R"(
temperature = {unit = "scaled", values = [-2, -1, -30]}
simulation = {sweeps = 4000, thermalization = 200}
[cells]
stairs = "o-o-o\n| | |\no o-o-\n| | |\no-o o-\n| | |\n"
ladders = "##\n##\n..\n"
[[scan]]
model = {N = 1, m = 0, n = 1}
lattice.sizes = [[6, 6], [8, 8], [6, 12]]
[[scan]]
model = {N = 1, m = 0, n = 1}
lattice = {sizes = [[6, 6]], boundary = "open"}
[[scan]]
model.cell = ["lieb", "stairs"]
lattice.sizes = [[4, 4]]
[[scan]]
model.cell = "ladders"
lattice.sizes = [[2, 8]]
temperature = {unit = "absolute", values = [2]}
)");
  const analysis::Collapse& collapse = ended.results.collapse;
  EXPECT_EQ(collapse.points.size(), 8U);
  std::vector<Reason> reasons;
  for (const auto& left_out : collapse.left_out) reasons.push_back(left_out.cause.reason);
  EXPECT_THAT(reasons, testing::UnorderedElementsAre(
                           Reason::collapse_needs_tc, Reason::collapse_needs_tori,
                           Reason::collapse_is_sheared, Reason::collapse_of_one_aspect,
                           Reason::collapse_far_from_tc, Reason::collapse_far_from_tc,
                           Reason::collapse_far_from_tc, Reason::collapse_far_from_tc));
  EXPECT_THAT(cautions_of(ended), Contains(HasSubstr("leaves out 6x12 (aspect 0.5).")));

  const StudyFigures figures = figures_of(ended);
  const auto figure = std::ranges::find(figures.overview, "collapse", &report::Figure::name);
  ASSERT_NE(figure, figures.overview.end());
  const auto& panels = std::get<report::Chart>(figure->content).panels;
  ASSERT_EQ(panels.size(), 3U);
  std::multiset<int> colours;
  std::set<std::optional<int>> shapes;
  for (const report::Trace& trace : panels[2].traces) {
    EXPECT_EQ(trace.marks.size(), 2U);
    colours.insert(trace.colour);
    shapes.insert(trace.shape);
  }
  EXPECT_EQ(colours.size(), 3U);
  EXPECT_EQ(std::set(colours.begin(), colours.end()).size(), 2U);
  EXPECT_EQ(shapes.size(), 3U);
}

TEST(ScaledStudies, PointsFarFromTcAndAMissingFigureHaveCautionsThatThePageCounts) {
  const test::Scratch folder;
  const StudyResults ended =
      run_collapse(folder,
                   "model = {N = 1, m = 0, n = 1}\nlattice.strips = [8]\nsimulation.sweeps = 8000\n"
                   "temperature = {unit = 'scaled', values = [-20, -12, -9, -2]}");
  EXPECT_THAT(cautions_of(ended),
              ElementsAre(HasSubstr("only to |x| = 8, so it leaves out 3 points of 8x8."),
                          HasSubstr("has no figure")));
  EXPECT_THAT(report::to_html(ended.results, {}), HasSubstr("\"#warnings\">2 cautions<"));
  EXPECT_TRUE(analysis::collapse_of(ended.results, false, 8).left_out.empty());
}

TEST(ScaledStudies, UnconvergedPointsHaveACautionAndAreCountedUnderTheFigure) {
  const test::Scratch folder;
  StudyResults ended =
      run_collapse(folder,
                   "model = {N = 1, m = 0, n = 1}\nlattice.strips = [8]\nsimulation.sweeps = 8000\n"
                   "temperature = {unit = 'scaled', values = [-3, -2, -1]}");
  ended.results.points[0].reason = Reason::too_short;
  ended.results.collapse = analysis::collapse_of(ended.results, true, 8);
  EXPECT_THAT(cautions_of(ended),
              ElementsAre(HasSubstr("converged chains, so it leaves out 1 point of 8x8.")));
  EXPECT_THAT(collapse_with_exact(ended.results.collapse.points).value_or(report::Figure{}).note,
              HasSubstr("unconverged or incomplete (1 in all)"));
}

TEST(ScaledStudies, SmallSizesAreNotWarnedThatTheyGiveNoTc) {
  const auto warnings = [](const std::string& temperatures) {
    const test::Scratch folder;
    const std::string text =
        "model = {N = 1, m = 0, n = 1}\nlattice.strips = [2, 4, 8]\nsimulation.sweeps = 8000\n"
        "temperature = " +
        temperatures;
    return report::warning_texts(run_collapse(folder, text).results.warnings);
  };
  const auto has_no_tc = Contains(HasSubstr("does not give Tc"));
  EXPECT_THAT(warnings("{unit = 'tc', values = [0.95, 1, 1.05, 1.1]}"), has_no_tc);
  EXPECT_THAT(warnings("{unit = 'scaled', values = [-1, -0.5, 0, 0.5]}"), testing::Not(has_no_tc));
}

TEST(ScaledStudies, AspectsAreJudgedOnTheModelsThatTheFigureShows) {
  const test::Scratch folder;
  const StudyResults ended = run_collapse(folder, R"(
temperature = {unit = "scaled", values = [-2, -1]}
simulation.sweeps = 8000
[[scan]]
model = {N = 1, m = 0, n = 1}
lattice.sizes = [[4, 4]]
[[scan]]
model = {N = 1, m = 0, n = 2}
lattice.sizes = [[4, 16], [6, 24]]
)");
  EXPECT_THAT(cautions_of(ended), ElementsAre(HasSubstr("leaves out 4x4 (aspect 1)")));
  EXPECT_TRUE(analysis::collapse_of(ended.results, true, 1).left_out.empty());
}

TEST(ScaledStudies, OfAspectsWithEqualNumbersOfPointsTheOneNearestOneIsDrawn) {
  const auto drawn = [](const std::vector<double>& aspects) {
    std::vector<analysis::ScaledPoint> points;
    points.reserve(aspects.size());
    for (const double aspect : aspects)
      points.push_back({.aspect = aspect, .energy = {{0.2, 0.01}, 0.2, 0.2}});
    return analysis::of_commonest_aspect(points).aspect;
  };
  EXPECT_EQ(drawn({0.5, 0.5, 1, 1, 2, 2}), 1);
  EXPECT_EQ(drawn({0.5, 0.5, 0.95, 1.02}), 1.02);
  EXPECT_EQ(drawn({0.5, 0.5, 0.5, 1, 1}), 0.5);
}

TEST(Page, AFigureLinksOnlyToACaptionOfWhichAllIsTrueOfIt) {
  const test::Scratch folder;
  const StudyResults ended =
      run_collapse(folder,
                   "model = {N = 1, m = 0, n = 1}\nlattice.strips = [4]\nsimulation.sweeps = 2000\n"
                   "temperature.values = [4]");
  const std::string page =
      report::to_html(ended.results, {.overview = {{"a", "Heat. Dotted.", "", ""},
                                                   {"b", "Heat.", "", ""},
                                                   {"c", "Heat. Barred.", "", ""},
                                                   {"d", "Heat. Dotted. Lined.", "", ""}}});
  EXPECT_THAT(page, HasSubstr("<figcaption><span>Heat. </span>"));
  EXPECT_THAT(page, HasSubstr("#figure-b\">The caption is above.</a> <span>Barred. </span>"));
  EXPECT_THAT(page, HasSubstr("#figure-a\">The caption is above.</a> <span>Lined. </span>"));
}

TEST(PlannedCollapse, SlowItsPointsFallOnTheUniversalEnergyWithinTheirErrors) {
  const plan::PlannedStudy planned =
      plan::plan_study({&plan::question_named("collapse"),
                        {Model{6, 4, 4}, Model{2, 1, 2}, Pattern("##\n#.\n", "corner")},
                        4,
                        1,
                        false,
                        1.5e-9});
  const test::Scratch folder;
  const analysis::Results results = run_collapse(folder, planned.text).results;
  EXPECT_THAT(report::warning_texts(results.warnings), testing::IsEmpty());
  EXPECT_TRUE(results.collapse.left_out.empty());
  analysis::ChiSquared own_lattices;
  const auto lattices =
      analysis::split_by(std::span(results.collapse.points), &analysis::ScaledPoint::group);
  ASSERT_EQ(lattices.size(), 3U);
  for (std::size_t i = 0; i < lattices.size(); ++i) {
    const auto points = lattices[i];
    EXPECT_GE(points.size(), 8U);
    EXPECT_EQ(points.front().x, 2.5);
    EXPECT_EQ(points.back().x, -5);
    double squared_distance = 0;
    for (const analysis::ScaledPoint& point : points) {
      own_lattices += {std::pow(analysis::pull(point.energy.estimate, point.energy.exact), 2), 1};
      squared_distance +=
          std::pow(point.energy.exact - exact::universal_state(point.x, 1).energy, 2);
    }
    EXPECT_LT(std::sqrt(squared_distance / static_cast<double>(points.size())),
              planned.designs[i].design.expected.at(0).error);
  }
  EXPECT_GT(own_lattices.p_value(), 5e-4);
  EXPECT_LT(own_lattices.p_value(), 1 - 5e-4);
}

TEST(Plans, TemperaturesHaveNoMoreDigitsThanTheirNeighboursAskFor) {
  EXPECT_THAT(plan::rounded_between_neighbours({1.7431, 0, 0.99237, 1, 1.01389, 1.2931}),
              ElementsAre(0, 0.992, 1, 1.014, 1.3, 1.74));
}

}  // namespace
}  // namespace ising_holes::api

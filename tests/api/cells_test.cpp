#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "app/api/run.hpp"
#include "app/plan/planner.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/report/tables/verdict_text.hpp"
#include "app/study/study_file.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr const char* ladders = "##\n##\n..\n";
/// The square lattice without every third bond of its rows, in a staircase.
constexpr const char* staircase = "o-o-o\n| | |\no o-o-\n| | |\no-o o-\n| | |\n";

/// A study of one cell that has been run, with its figures.
class StudyOfCell {
 public:
  StudyOfCell(const std::string& drawing, const std::string& keys) {
    RunOptions options{.folder = folder_ / "out"};
    options.analysis.report = false;
    const std::string text = fmt::format(
        "model.cell = \"\"\"\n{}\"\"\"\nsimulation.thermalization = 200\n{}", drawing, keys);
    const auto ended = std::get<StudyResults>(run_study(study::parse_study(text, "cell"), options));
    results = ended.results;
    const StudyFigures drawn = figures_of(ended, {});
    EXPECT_THAT(drawn.omissions, testing::IsEmpty());
    for (const report::Figure& figure : drawn.by_model.at(0).second) {
      figures.push_back(figure.name);
      captions += figure.caption;
      const auto* chart = std::get_if<report::Chart>(&figure.content);
      if (chart == nullptr) continue;
      marks_tc |= chart->panels[0].critical.has_value();
      for (const report::Trace& trace : chart->panels[0].traces) labels.push_back(trace.label);
    }
    for (const analysis::Answer& answer : results.answers) answers.push_back(answer.quantity);
    for (const analysis::Scaling& scaling : results.scalings) {
      for (const auto& limit : scaling.extrapolations) limits.push_back(limit.quantity);
    }
  }

  analysis::Results results;
  std::vector<std::string> answers, limits, figures, labels;
  std::string captions;
  bool marks_tc = false;

 private:
  test::Scratch folder_;
};

/// A square of spins with a hole in it.
std::string large_cell(std::size_t side) {
  std::string drawing;
  for (std::size_t row = 0; row < side; ++row) drawing += std::string(side, '#') + '\n';
  drawing[side + 2] = '.';
  return drawing;
}

plan::PlannedStudy plan_for_cell(std::string_view question, const Geometry& geometry) {
  return plan::plan_study({&plan::question_named(question), {geometry}, 5, 1, false, 1.5e-9});
}

TEST(StudiesOfCells, SlowOneWithoutATransitionHasItsRoundedPeakAndItsVerdict) {
  const StudyOfCell study(ladders,
                          "lattice.sizes = [[1, 16], [2, 32]]\nsimulation.sweeps = "
                          "8000\ntemperature = {from = 1.1, to = 2.3, count = 13}\n");
  EXPECT_EQ(study.results.verdict.outcome, analysis::Outcome::agree);
  EXPECT_THAT(study.answers,
              testing::ElementsAre("rounded_peak_temperature", "rounded_peak_specific_heat"));
  for (const analysis::Answer& answer : study.results.answers)
    EXPECT_LT(std::abs(analysis::pull(answer.estimate, answer.exact)), 4);
  EXPECT_THAT(study.limits, testing::IsEmpty());
  EXPECT_THAT(report::warning_texts(study.results.warnings), testing::IsEmpty());
  EXPECT_THAT(report::verdict_scope(study.results), HasSubstr("There is no Tc for this cell"));
  EXPECT_THAT(study.figures, testing::IsSupersetOf(
                                 {"specific-heat", "heat-by-kind", "binder", "lattice", "spins"}));
  EXPECT_FALSE(study.marks_tc);
  EXPECT_THAT(study.captions, Not(testing::ContainsRegex("Tc|strip|string")));
}

TEST(StudiesOfCells, SlowOnlyAnUnshearedOneUsesUniversalValues) {
  const std::string keys =
      "lattice.strips = [7, 14, 28]\nsimulation.sweeps = 8000\ntemperature = {unit = 'tc', from = "
      "0.98, to = 1.02, count = 7}\n";
  for (const bool is_sheared : {false, true}) {
    const StudyOfCell study(is_sheared ? staircase : "###\n#.#\n###\n", keys);
    ASSERT_EQ(
        exact::Solution(study.results.points[0].group.geometry).critical().required().skew != 0,
        is_sheared);
    EXPECT_THAT(study.answers, Contains("tc"));
    const auto has = [](const std::vector<std::string>& names, const char* name) {
      return std::ranges::count(names, name) > 0;
    };
    EXPECT_NE(has(study.limits, "tc_fixed_xi"), is_sheared);
    EXPECT_NE(has(study.limits, "velocity"), is_sheared);
    EXPECT_NE(has(study.figures, "collapse"), is_sheared);
    EXPECT_NE(has(study.labels, "universal on a torus"), is_sheared);
    EXPECT_EQ(study.captions.find("0.61069") == std::string::npos, is_sheared);
    const auto& limits = study.results.scalings.at(0).extrapolations;
    const auto binder =
        std::ranges::find(limits, "binder_at_tc", &analysis::Extrapolation::quantity);
    ASSERT_NE(binder, limits.end());
    EXPECT_EQ(std::isnan(binder->exact), is_sheared);
  }
}

TEST(StudiesOfCells, SlowOneThatIsOutOfReachOrSlowRunsAndSaysWhatWasNotTested) {
  for (const auto& [cells, cause] : {std::pair(12, "is out of reach"),
                                     std::pair(6, "would take much longer than the simulation")}) {
    const StudyOfCell study(
        large_cell(64),
        fmt::format("lattice = {{sizes = [[{0}, {0}]], boundary = 'open'}}\nsimulation.sweeps = "
                    "2000\ntemperature.values = [4]\n",
                    cells));
    EXPECT_TRUE(study.results.points.at(0).is_ok());
    EXPECT_EQ(study.results.verdict.outcome, analysis::Outcome::inconclusive);
    EXPECT_THAT(report::warning_texts(study.results.warnings), Contains(HasSubstr(cause)));
    EXPECT_THAT(study.figures, Contains("specific-heat"));
    EXPECT_THAT(study.labels, Not(Contains("exact")));
  }
}

TEST(StudiesOfCells, SlowAPartOfTheCalibrationOfAnswersPasses) {
  const calibration::Findings findings = calibration::cell_answers(0.025);
  EXPECT_GT(findings.size(), 6U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

TEST(PlansForCells, SlowEachHoldsItsDrawing) {
  for (const char* drawing : {staircase, ladders, "##\n#.\n"}) {
    const Geometry geometry(Pattern(drawing, "my \"own\" cell"), 1, 0.9);
    const auto critical = exact::Solution(geometry).critical();
    const bool has_skew = critical && critical->skew != 0;
    for (const plan::Question& question : plan::questions()) {
      if (question.needs_spike && !geometry.has_transition()) continue;
      if (question.name == "collapse" && has_skew) continue;
      const plan::PlannedStudy planned = plan_for_cell(question.name, geometry);
      const auto chains = study::chains_of(study::parse_study(planned.text, "plan"));
      EXPECT_EQ(chains.at(0).spec.geometry(), geometry);
      EXPECT_EQ(to_string(chains.at(0).spec.geometry()), to_string(geometry));
      if (question.name == "crossover" && has_skew) {
        EXPECT_THAT(planned.designs[0].design.note, HasSubstr("rules out the universal value"));
      }
    }
  }
}

TEST(PlansForCells, AQuestionThatNoTimeWouldAnswerSaysWhy) {
  const auto expect_refusal = [](const char* question, const Geometry& geometry,
                                 const char* words) {
    EXPECT_THAT([&] { plan_for_cell(question, geometry); },
                testing::ThrowsMessage<InputError>(HasSubstr(words)));
  };
  expect_refusal("crossover", Pattern(ladders), "`crossover` needs a Tc");
  expect_refusal("amplitude", Pattern(ladders), "`amplitude` needs a Tc");
  expect_refusal("collapse", Pattern(ladders), "`collapse` needs a Tc");
  expect_refusal("collapse", Pattern(staircase), "do not fall on the universal curves");
  expect_refusal("specific-heat", Pattern("#.\n..\n"), "has no bonds");
  expect_refusal("free-energy", Pattern(large_cell(256)), "out of reach");
  expect_refusal("crossover", {Pattern("o-o~\n: |\no~o-\n| :\n"), 1, 1, 0.01}, "act as sheared");
}

}  // namespace
}  // namespace ising_holes::api

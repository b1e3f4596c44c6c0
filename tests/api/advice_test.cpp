#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "analysis/comparison/answers.hpp"
#include "app/api/run.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/report/tables/verdict_text.hpp"
#include "exact/solution.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

using testing::HasSubstr;

/// A study that has been run, and that can take the advice it gets.
class AdvisedStudy {
 public:
  explicit AdvisedStudy(const std::string& text) { run({.text = text}); }

  /// Expects a warning with these words, runs next.toml, and expects that no warning is left.
  void expect_cure(const std::string& words) {
    ASSERT_THAT(warnings(), testing::Contains(HasSubstr(words)));
    run({next_study_file(latest)});
    EXPECT_THAT(warnings(), testing::IsEmpty());
    EXPECT_FALSE(latest.next);
  }

  /// The same for the windows on the square tori of 3 to 48 spins a side. With their own seed they
  /// are the one correct study in 1000 whose chi^2 is too small. Errors that are too large would
  /// get that warning with a second seed too.
  void expect_cure_but_for_chance(const std::string& words) {
    ASSERT_THAT(warnings(), testing::Contains(HasSubstr(words)));
    const std::string next = test::contents(next_study_file(latest));
    run({.text = next});
    EXPECT_THAT(warnings(), testing::Each(HasSubstr("chi^2 is suspiciously small")));
    run({.text = next, .overrides = {"simulation.seed=2"}});
    EXPECT_THAT(warnings(), testing::IsEmpty());
    EXPECT_FALSE(latest.next);
  }

  [[nodiscard]] std::vector<std::string> warnings() const {
    return report::warning_texts(latest.results.warnings);
  }
  [[nodiscard]] std::vector<std::string> answers() const {
    std::vector<std::string> names;
    for (const analysis::Answer& answer : latest.results.answers) names.push_back(answer.quantity);
    return names;
  }
  /// The further work of next.toml, over that so far.
  [[nodiscard]] double growth() const {
    return latest.next ? latest.next->more_updates / latest.next->updates_so_far : NAN;
  }

  StudyResults latest;

 private:
  void run(const StudySource& source) {
    RunOptions options{.folder = folder_ / "out"};
    options.analysis.report = false;
    latest = std::get<StudyResults>(run_study(read_study(source), options));
  }

  test::Scratch folder_;
};

std::string study_of(const Model& model, std::int64_t thermalization = 200) {
  return fmt::format("model = {{N = {}, m = {}, n = {}}}\nsimulation.thermalization = {}\n",
                     model.string_spacing, model.strip_width, model.string_length, thermalization);
}

std::string scan_of(const Size& size, std::vector<double> temperatures, std::int64_t sweeps) {
  for (double& value : temperatures) value = 1 / value;
  return fmt::format(
      "[[scan]]\nlattice.sizes = [[{}, {}]]\ntemperature = {{unit = 'beta', values = [{}]}}\n"
      "simulation.sweeps = {}\n",
      size.strips, size.strings, fmt::join(temperatures, ", "), sweeps);
}

constexpr Model square_lattice{1, 0, 1};

AdvisedStudy square_at(std::int64_t side, const std::vector<double>& temperatures,
                       std::int64_t sweeps, std::int64_t thermalization = 200) {
  return AdvisedStudy(study_of(square_lattice, thermalization) +
                      scan_of({side, side}, temperatures, sweeps));
}

AdvisedStudy windows_about(double centre, const Model& model, const Size& smallest, double widest,
                           std::int64_t sweeps) {
  const double middle = centre * exact::critical_point(model).tc;
  std::string text = study_of(model);
  for (const std::int64_t factor : {1, 2, 4}) {
    const double delta = widest / static_cast<double>(factor);
    text += scan_of({factor * smallest.strips, factor * smallest.strings},
                    {middle * (1 - delta), middle * (1 + delta)}, sweeps);
  }
  return AdvisedStudy(text);
}

AdvisedStudy two_sizes(const Model& model, const Size& smaller,
                       const std::vector<double>& temperatures, std::int64_t sweeps) {
  return AdvisedStudy(study_of(model) + scan_of(smaller, temperatures, sweeps) +
                      scan_of({2 * smaller.strips, 2 * smaller.strings}, temperatures, sweeps));
}

TEST(Advice, MoreSweepsCureAShortChain) {
  square_at(16, {2.27}, 1200).expect_cure("too few independent");
}

TEST(Advice, MoreSweepsCureRareExcitations) {
  square_at(4, {1.5}, 3000).expect_cure("It needs about");
}

TEST(Advice, AFrozenPointIsNotToldToRunLonger) {
  const AdvisedStudy alone = square_at(4, {0.2}, 3000);
  EXPECT_THAT(alone.warnings(), testing::ElementsAre(HasSubstr("No practical number")));
  EXPECT_FALSE(alone.latest.next);

  AdvisedStudy beside_another = square_at(4, {0.2, 3}, 5000);
  EXPECT_EQ(beside_another.growth(), 0);
  beside_another.expect_cure("No practical number");
  EXPECT_EQ(beside_another.latest.results.points.size(), 1U);
}

TEST(Advice, ALongerThermalizationCuresADrift) {
  square_at(64, {2.27}, 8000, 0).expect_cure("thermalization was short");
}

TEST(Advice, TemperaturesBetweenCureAGapInTheFreeEnergy) {
  square_at(16, {3, HUGE_VAL}, 5000).expect_cure("overlap too little");
}

TEST(Advice, SlowLargerSizesGiveTc) {
  two_sizes({3, 2, 3}, {1, 2}, {1.45, 1.55, 1.65, 1.75}, 20'000).expect_cure("does not give Tc");
}

TEST(Advice, SlowTemperaturesAboutTcGiveIt) {
  two_sizes(square_lattice, {32, 32}, {2.31, 2.34, 2.37}, 10'000).expect_cure("do not enclose Tc");
}

// Two temperatures without overlap, where no size has a curve, may be a window or just two points.
// Scaling does not take them for a search for Tc, so there is no such answer and no warning.
TEST(Advice, SlowTwoDistantTemperaturesAreNotToldToFindTc) {
  const AdvisedStudy study = two_sizes(square_lattice, {32, 32}, {2.0, 2.6}, 10'000);
  const analysis::Results& results = study.latest.results;
  EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree);
  EXPECT_EQ(results.verdict.points, 4U);
  for (const analysis::Curve& curve : results.curves)
    EXPECT_THAT(curve.segments, testing::IsEmpty());
  EXPECT_THAT(results.scalings, testing::IsEmpty());
  EXPECT_THAT(results.answers, testing::IsEmpty());
  EXPECT_THAT(study.warnings(), testing::IsEmpty());
}

TEST(Advice, SlowWindowsAboutTcGiveTheAmplitude) {
  windows_about(1.03, square_lattice, {32, 32}, 0.1, 8000).expect_cure("windows about Tc");
}

TEST(Advice, SlowWindowsThatCrossAreNotToldToFindTc) {
  const AdvisedStudy study = windows_about(1, {6, 4, 4}, {2, 12}, 0.03, 6000);
  ASSERT_GE(study.latest.results.scalings.at(0).sizes.size(), 2);
  EXPECT_THAT(study.answers(), testing::ElementsAre("amplitude"));
  EXPECT_THAT(study.warnings(), testing::IsEmpty());
}

TEST(Advice, SlowNarrowerWindowsGiveTheAmplitude) {
  windows_about(1, square_lattice, {16, 16}, 0.2, 6000).expect_cure_but_for_chance("is biased");
}

TEST(Advice, SlowNarrowerWindowsGiveTheAmplitudeOfALatticeWithHoles) {
  windows_about(1, {3, 2, 3}, {4, 8}, 0.2, 20'000).expect_cure("is biased");
}

TEST(Advice, SlowACureHoldsInTheStudysUnitAndWithItsFactor) {
  AdvisedStudy study(R"(model = { N = 6, m = 4, n = 4 }
lattice.strips = [2, 4]
temperature = { unit = "tc", from = 0.96, to = 1.04, count = 5 }
simulation = { sweeps = 10_000, sweeps_factor = 0.1 })");
  study.expect_cure("does not give Tc");
  EXPECT_THAT(study.answers(), testing::Contains("tc"));
}

TEST(Advice, SlowTheGapThatIsBlamedIsTheOneAtTc) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1, j_vertical = 160, j_horizontal = 160 }
lattice.strips = [30, 150]
temperature = { values = [340, 360, 380, 460, 480] }
simulation = { sweeps = 4000, thermalization = 400, algorithm = "wolff" })");
  EXPECT_THAT(study.warnings(),
              testing::Contains(HasSubstr("150x150 are too far apart at Tc: 360 and 380")));
}

TEST(Advice, SlowAGapFarFromTcIsNotBlamed) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1, j_vertical = 160, j_horizontal = 160 }
lattice.strips = [30, 150]
temperature = { from = 200, to = 500, count = 16 }
simulation = { sweeps = 4000, thermalization = 400, algorithm = "wolff" })");
  EXPECT_THAT(study.warnings(), testing::Contains(HasSubstr("150x150 are too far apart at Tc")));
  EXPECT_THAT(study.warnings(), testing::Each(testing::Not(HasSubstr("460 and 480"))));
}

TEST(Advice, SlowWindowsNeedTori) {
  AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1 }
lattice.boundary = "open"
temperature.unit = "tc"
simulation = { sweeps = 30_000, correlations = false }
scan = [
  { lattice.sizes = [[4, 4]], temperature.values = [0.9, 1.1] },
  { lattice.sizes = [[8, 8]], temperature.values = [0.95, 1.05] },
  { lattice.sizes = [[16, 16]], temperature.values = [0.975, 1.025] },
])");
  study.expect_cure_but_for_chance("Windows need tori");
  EXPECT_THAT(study.answers(), testing::Contains("amplitude"));
}

TEST(Advice, SlowAStarvedWindowGetsSweepsAndNothingElseChanges) {
  AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1 }
temperature.unit = "tc"
simulation = { thermalization = 200, correlations = false, sweeps = 8000 }
scan = [
  { lattice.sizes = [[12, 12]], temperature.values = [0.8, 1.2], simulation.sweeps = 500 },
  { lattice.sizes = [[24, 24]], temperature.values = [0.9, 1.1], simulation.sweeps = 500 },
  { lattice.sizes = [[48, 48]], temperature.values = [0.95, 1.05] },
  { lattice.sizes = [[96, 96]], temperature.values = [0.975, 1.025] },
])");
  EXPECT_THAT(study.warnings(), testing::Contains(HasSubstr("More sweeps there cure this too")));
  EXPECT_LT(study.growth(), 0.5);
  study.expect_cure("the windows of 12x12 and 24x24");
  EXPECT_EQ(study.latest.results.points.size(), 8U);
  EXPECT_THAT(study.answers(), testing::Contains("amplitude"));
}

TEST(Advice, SlowAWindowWithARareKindOfBondIsCuredByLittleMoreWork) {
  AdvisedStudy study(R"(model = { N = 3, m = 2, n = 2, j_horizontal = 0.01 }
temperature.unit = "tc"
simulation = { thermalization = 200, correlations = false }
scan = [
  { lattice.sizes = [[314, 1]], temperature.values = [0.728, 1.272], simulation.sweeps = 5210 },
  { lattice.sizes = [[628, 2]], temperature.values = [0.864, 1.136], simulation.sweeps = 12_000 },
  { lattice.sizes = [[1256, 4]], temperature.values = [0.932, 1.068], simulation.sweeps = 17_000 },
  { lattice.sizes = [[2512, 8]], temperature.values = [0.966, 1.034], simulation.sweeps = 5500 },
  { lattice.sizes = [[5024, 16]], temperature.values = [0.983, 1.017], simulation.sweeps = 6120 },
])");
  EXPECT_LT(study.growth(), 0.05);
  study.expect_cure("314x1");
  EXPECT_THAT(study.answers(), testing::Contains("amplitude"));
}

TEST(Advice, SlowAPartOfTheCalibrationPasses) {
  for (const calibration::Finding& finding : calibration::advice(0.06))
    EXPECT_TRUE(finding.passes) << finding.text;
}

TEST(Answers, SlowAPartOfTheCalibrationPasses) {
  const calibration::Findings findings = calibration::answers(0.02);
  EXPECT_GT(findings.size(), 5U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

TEST(Withheld, SlowOpenLatticesGiveNoExponentAndSayWhy) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1 }
lattice = { sizes = [[3, 3], [6, 6], [12, 12]], boundary = "open" }
temperature = { unit = "tc", values = [0.85, 0.9, 0.95, 1.0, 1.05] }
simulation.sweeps = 30_000)");
  EXPECT_THAT(study.answers(), testing::Each(testing::Not(testing::EndsWith("nu"))));
  EXPECT_THAT(report::withheld_sentences(study.latest.results),
              testing::Contains(HasSubstr("nu and gamma/nu. Exponents need tori")));
}

TEST(Withheld, SlowStacksGiveNoExponentEither) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1 }
lattice = { sizes = [[2, 2], [6, 6], [12, 12]], boundary = "open-vertical" }
temperature = { unit = "tc", values = [0.85, 0.9, 0.95, 1.0, 1.05] }
simulation.sweeps = 150_000)");
  EXPECT_THAT(study.answers(), testing::Each(testing::Not(testing::EndsWith("nu"))));
  EXPECT_THAT(report::withheld_sentences(study.latest.results), testing::Not(testing::IsEmpty()));
}

TEST(Withheld, TheRoundedPeakOfTooSmallALatticeHasACaution) {
  const AdvisedStudy study(R"(model = { N = 3, m = 4, n = 8 }
lattice.sizes = [[2, 8]]
temperature = { from = 1.6, to = 2.3, count = 8 }
simulation.sweeps = 10_000)");
  EXPECT_THAT(study.answers(), testing::IsEmpty());
  EXPECT_THAT(report::withheld_sentences(study.latest.results),
              testing::ElementsAre(HasSubstr("2x8 is too small")));
}

TEST(Withheld, SlowOpenCrossingsThatStartBelowSixCellsGiveNoTc) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1 }
lattice = { sizes = [[4, 4], [8, 8], [16, 16]], boundary = "open" }
temperature = { unit = "tc", values = [0.85, 0.9, 0.95, 1.0, 1.05, 1.1] }
simulation.sweeps = 30_000)");
  EXPECT_THAT(study.latest.results.scalings.at(0).cautions,
              testing::Contains(
                  testing::Field(&analysis::Caution::reason, analysis::Reason::small_open_sizes)));
  EXPECT_THAT(study.answers(), testing::Not(testing::Contains("tc")));
}

/// Strips that are far enough apart for a small lattice to show their rounded peak.
AdvisedStudy rounded_peak_with(std::string_view boundary) {
  return AdvisedStudy(fmt::format(R"(model = {{ N = 8, m = 2, n = 8 }}
lattice = {{ sizes = [[2, 12]], boundary = "{}" }}
temperature = {{ from = 1.3, to = 2.2, count = 10 }}
simulation.sweeps = 10_000)",
                                  boundary));
}

std::vector<analysis::Reason> reasons_for_withholding(const analysis::Results& results) {
  std::vector<analysis::Reason> reasons;
  for (const auto& [group, quantity, caution] : results.withheld) reasons.push_back(caution.reason);
  return reasons;
}

TEST(Withheld, SlowTheRoundedPeakNeedsATorus) {
  const AdvisedStudy study = rounded_peak_with("open");
  EXPECT_THAT(study.answers(), testing::IsEmpty());
  EXPECT_EQ(reasons_for_withholding(study.latest.results),
            std::vector(2, analysis::Reason::peak_needs_torus));
}

TEST(Withheld, SlowTheRoundedPeakMustMatchOneExactMaximum) {
  const AdvisedStudy study = rounded_peak_with("periodic");
  ASSERT_THAT(study.answers(), testing::Contains("rounded_peak_temperature"));
  const analysis::ReweightedPeak rounded = study.latest.results.curves.at(0).maxima.at(0);
  analysis::ReweightedPeak unnamed = rounded;
  unnamed.kind = analysis::PeakKind::unknown;
  for (const auto& maxima : {std::vector{rounded, rounded}, std::vector{unnamed}}) {
    analysis::Results results = study.latest.results;
    results.curves[0].maxima = maxima;
    results.answers = {};
    results.withheld = {};
    analysis::add_answers(results);
    EXPECT_THAT(results.answers, testing::IsEmpty());
    EXPECT_EQ(reasons_for_withholding(results),
              std::vector(2, maxima.size() > 1 ? analysis::Reason::split_peak
                                               : analysis::Reason::unmatched_peak));
  }
}

TEST(PeakNames, SlowAStudyNamesAMaximumAsCrossoverDoes) {
  const AdvisedStudy study(R"(model = { N = 1, m = 0, n = 1, j_vertical = 0.025 }
lattice.sizes = [[48, 48]]
temperature = { from = 0.55, to = 0.8, step = 0.025 }
simulation.sweeps = 20_000)");
  const analysis::Curve& curve = study.latest.results.curves.at(0);
  const exact::Solution solution(curve.group.geometry);
  const auto spike = solution.named_peaks(std::vector{solution.crossover({48, 48})})[0].spike;
  ASSERT_EQ(curve.maxima.size(), 1U);
  EXPECT_EQ(curve.maxima[0].kind, analysis::PeakKind::spike);
  EXPECT_NEAR(curve.maxima[0].exact_temperature, spike.value_or(exact::Peak{}).temperature, 1e-4);
}

TEST(PeakNames, SlowALoneBumpBelowTcIsNotTheRoundedPeak) {
  const AdvisedStudy study(R"(model = { N = 2, m = 16, n = 100 }
lattice.sizes = [[1, 4]]
temperature = { from = 0.5, to = 1.2, count = 11 }
simulation.sweeps = 20_000)");
  EXPECT_THAT(study.latest.results.curves.at(0).maxima,
              testing::ElementsAre(
                  testing::Field(&analysis::ReweightedPeak::kind, analysis::PeakKind::other)));
  EXPECT_THAT(study.answers(), testing::IsEmpty());
}

}  // namespace
}  // namespace ising_holes::api

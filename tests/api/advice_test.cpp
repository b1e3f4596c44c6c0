#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "app/api/run.hpp"
#include "app/report/tables/reasons.hpp"
#include "exact/solution.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

/// A study of one model that takes the advice it gets.
class AdvisedStudy {
 public:
  AdvisedStudy(const Model& model, const std::vector<analysis::Addition>& scans,
               std::int64_t thermalization = 200)
      : model_(model), thermalization_(thermalization) {
    add(scans);
  }

  /// Expects a warning with these words, follows it, and expects that no warning is left.
  void expect_cure(const std::string& words, bool replaces_scans = false) {
    const analysis::Results before = results();
    ASSERT_THAT(report::warning_texts(before.warnings),
                testing::Contains(testing::HasSubstr(words)));
    if (replaces_scans) sweeps_.clear();
    for (const analysis::Warning& warning : before.warnings) {
      add(warning.additions);
      thermalization_ = std::max(thermalization_, warning.thermalization);
    }
    EXPECT_THAT(report::warning_texts(results().warnings), testing::IsEmpty());
  }

  [[nodiscard]] analysis::Results results() const {
    std::string text = fmt::format(
        "model = {{N = {}, m = {}, n = {}}}\nsimulation.thermalization = {}\n",
        model_.string_spacing, model_.strip_width, model_.string_length, thermalization_);
    for (const auto& [point, sweeps] : sweeps_) {
      text += fmt::format(
          "[[scan]]\nlattice.sizes = [[{}, {}]]\ntemperature = {{unit = 'beta', values = "
          "[{}]}}\nsimulation.sweeps = {}\n",
          point.first.strips, point.first.strings, 1 / point.second, sweeps);
    }
    const test::Scratch folder;
    RunOptions options{.folder = folder / "out"};
    options.analysis.report = false;
    return std::get<StudyResults>(run_study(read_study({.text = text}), options)).results;
  }

 private:
  void add(const std::vector<analysis::Addition>& scans) {
    for (const auto& [size, temperatures, sweeps] : scans) {
      for (const double temperature : temperatures) {
        // An added temperature may be a stored one that has been through 1 / beta.
        const auto stored = std::ranges::find_if(sweeps_, [&, own = size](const auto& point) {
          return point.first.first == own && std::abs(point.first.second / temperature - 1) < 1e-9;
        });
        std::int64_t& length =
            stored != sweeps_.end() ? stored->second : sweeps_[{size, temperature}];
        length = std::max(length, sweeps);
      }
    }
  }

  Model model_;
  std::int64_t thermalization_;
  std::map<std::pair<Size, double>, std::int64_t> sweeps_;
};

constexpr Model square_lattice{1, 0, 1};

std::vector<analysis::Addition> windows_about(double centre, const Model& model,
                                              const Size& smallest, double widest,
                                              std::int64_t sweeps) {
  const double middle = centre * exact::critical_point(model).tc;
  std::vector<analysis::Addition> scans;
  for (const std::int64_t factor : {1, 2, 4}) {
    const double delta = widest / static_cast<double>(factor);
    scans.push_back({{factor * smallest.strips, factor * smallest.strings},
                     {middle * (1 - delta), middle * (1 + delta)},
                     sweeps});
  }
  return scans;
}

TEST(Advice, MoreSweepsCureAShortChain) {
  AdvisedStudy(square_lattice, {{{16, 16}, {2.27}, 1200}}).expect_cure("too few independent");
}

TEST(Advice, MoreSweepsCureRareExcitations) {
  AdvisedStudy(square_lattice, {{{4, 4}, {1.5}, 3000}}).expect_cure("It needs about");
}

TEST(Advice, AFrozenPointIsNotToldToRunLonger) {
  const analysis::Results results = AdvisedStudy(square_lattice, {{{4, 4}, {0.2}, 3000}}).results();
  EXPECT_THAT(report::warning_texts(results.warnings),
              testing::ElementsAre(testing::HasSubstr("No practical number")));
}

TEST(Advice, ALongerThermalizationCuresADrift) {
  AdvisedStudy(square_lattice, {{{64, 64}, {2.27}, 8000}}, 0)
      .expect_cure("thermalization was short");
}

TEST(Advice, TemperaturesBetweenCureAGapInTheFreeEnergy) {
  AdvisedStudy(square_lattice, {{{16, 16}, {3, HUGE_VAL}, 5000}}).expect_cure("overlap too little");
}

TEST(Advice, SlowLargerSizesGiveTc) {
  const std::vector temperatures{1.45, 1.55, 1.65, 1.75};
  AdvisedStudy({3, 2, 3}, {{{1, 2}, temperatures, 20'000}, {{2, 4}, temperatures, 20'000}})
      .expect_cure("does not give Tc");
}

TEST(Advice, SlowTemperaturesAboutTcGiveIt) {
  const std::vector temperatures{2.31, 2.34, 2.37};
  AdvisedStudy(square_lattice, {{{32, 32}, temperatures, 10'000}, {{64, 64}, temperatures, 10'000}})
      .expect_cure("does not give Tc");
}

// Two temperatures without overlap, where no size has a curve, may be a window or just two points.
// Scaling does not take them for a search for Tc, so there is no such answer and no warning.
TEST(Advice, SlowTwoDistantTemperaturesAreNotToldToFindTc) {
  const std::vector temperatures{2.0, 2.6};
  const analysis::Results results = AdvisedStudy(square_lattice, {{{32, 32}, temperatures, 10'000},
                                                                  {{64, 64}, temperatures, 10'000}})
                                        .results();
  EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree);
  EXPECT_EQ(results.verdict.points, 4U);
  for (const analysis::Curve& curve : results.curves)
    EXPECT_THAT(curve.segments, testing::IsEmpty());
  EXPECT_THAT(results.scalings, testing::IsEmpty());
  EXPECT_THAT(results.answers, testing::IsEmpty());
  EXPECT_THAT(report::warning_texts(results.warnings), testing::IsEmpty());
}

TEST(Advice, SlowWindowsAboutTcGiveTheAmplitude) {
  AdvisedStudy(square_lattice, windows_about(1.03, square_lattice, {32, 32}, 0.1, 8000))
      .expect_cure("centre them", true);
}

TEST(Advice, SlowWindowsThatCrossAreNotToldToFindTc) {
  const analysis::Results results =
      AdvisedStudy({6, 4, 4}, windows_about(1, {6, 4, 4}, {2, 12}, 0.03, 6000)).results();
  ASSERT_GE(results.scalings.at(0).sizes.size(), 2);
  EXPECT_THAT(results.answers,
              testing::ElementsAre(testing::Field(&analysis::Answer::quantity, "amplitude")));
  EXPECT_THAT(report::warning_texts(results.warnings), testing::IsEmpty());
}

TEST(Advice, SlowNarrowerWindowsGiveTheAmplitude) {
  AdvisedStudy(square_lattice, windows_about(1, square_lattice, {16, 16}, 0.2, 6000))
      .expect_cure("multiply their sides", true);
}

// The cure is sides 16 times as long, so this takes ten times as long as the test above.
TEST(Advice, SlowNarrowerWindowsGiveTheAmplitudeOfALatticeWithHoles) {
  AdvisedStudy({3, 2, 3}, windows_about(1, {3, 2, 3}, {4, 8}, 0.2, 20'000))
      .expect_cure("multiply their sides", true);
}

}  // namespace
}  // namespace ising_holes::api

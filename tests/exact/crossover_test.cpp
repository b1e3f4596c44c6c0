#include "exact/crossover.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "model/error.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

Crossover square_crossover(const Model& model, std::int64_t strips) {
  return crossover(model, size_at_aspect(critical_point(model), strips, 1));
}

/// Counts maxima on an even grid, with none of the search's refinements.
int maxima_between(const Model& model, const Size& size, double from, double to) {
  const auto c = [&](int i) {
    return torus(model, size, 1 / (from + (to - from) * i / 200)).specific_heat;
  };
  int count = 0;
  double left = c(0), middle = c(1);
  for (int i = 2; i <= 200; ++i) {
    const double right = c(i);
    if (middle > left && middle > right) ++count;
    left = middle, middle = right;
  }
  return count;
}

TEST(Crossover, MatchesTheReferenceTableSlow) {
  for (const auto& row : test::reference_table("peaks.csv")) {
    SCOPED_TRACE(to_string(row.model()) + " at " + to_string(row.size()));
    const Peak peak = crossover(row.model(), row.size()).peak;
    EXPECT_NEAR(peak.temperature / row["peak_temperature"], 1, 2e-8);
    EXPECT_NEAR(peak.specific_heat / row["peak_specific_heat"], 1, 1e-10);
  }
}

TEST(Crossover, ReportsTheRoundedPeakBesideTheSpike) {
  const Crossover found = crossover({6, 4, 4}, {8, 48});
  EXPECT_NEAR(found.peak.temperature, 1.5853569, 1e-7);
  EXPECT_NEAR(found.specific_heat_at_tc, 0.843359, 1e-6);
  const std::vector<Peak> rounded = rounded_peaks({6, 4, 4});
  ASSERT_EQ(rounded.size(), 1);
  EXPECT_NEAR(found.other.value_or(Peak{}).temperature, rounded[0].temperature, 1e-5);
  EXPECT_FALSE(crossover({}, {8, 8}).other);
}

TEST(Crossover, FindsAllThreeMaximaOfAHugeTorusSlow) {
  const Model model{3, 16, 16};
  const Crossover found = square_crossover(model, 100'000);
  ASSERT_GT(found.size.strings, 1'000'000'000);
  ASSERT_EQ(found.maxima.size(), 3);
  EXPECT_EQ(found.peak.temperature, found.maxima[1].temperature);
  EXPECT_EQ(found.other.value_or(Peak{}).temperature, found.maxima[2].temperature);
  for (const Peak& peak : found.maxima) {
    for (const double shift : {-1e-7, 1e-7}) {
      EXPECT_LE(torus(model, found.size, (1 + shift) / peak.temperature).specific_heat,
                peak.specific_heat + 1e-14);
    }
  }
}

TEST(Crossover, SlopesTendToTheAmplitudeSlow) {
  for (const Model& model : {Model{6, 4, 4}, Model{2, 3, 200}, Model{3, 128, 8}}) {
    const std::vector tori{square_crossover(model, 100'000), square_crossover(model, 200'000),
                           square_crossover(model, 800'000)};
    const LogSlopes slopes = log_slopes(tori).value_or(LogSlopes{});
    EXPECT_NEAR(slopes.at_tc / critical_point(model).amplitude, 1, 1e-5);
    // The peak lies 1 / strips from T_c on a sloping background, which a tiny amplitude feels.
    EXPECT_NEAR(slopes.peak / critical_point(model).amplitude, 1, 3e-3);
  }
}

TEST(Crossover, SlopesNeedTwoNumbersOfStrips) {
  EXPECT_FALSE(log_slopes({}));
  EXPECT_FALSE(log_slopes(std::vector{crossover({}, {4, 4}), crossover({}, {4, 8})}));
}

TEST(Crossover, SpikeFirstStandsApartAtItsOnsetSlow) {
  const Model model{3, 16, 16};
  const CriticalPoint critical = critical_point(model);
  const SpikeOnset onset = spike_onset(model, 1);
  ASSERT_EQ(onset.kind, SpikeOnset::Kind::appears);
  const Size size = onset.size.value_or(Size{});
  const double reach =
      critical.tc * (1 + 4 / (critical.mass_slope * static_cast<double>(size.strips)));
  EXPECT_EQ(maxima_between(model, size, critical.tc, reach), 1);
  EXPECT_EQ(maxima_between(model, size_at_aspect(critical, size.strips - 1, 1), critical.tc, reach),
            0);
}

TEST(Crossover, SaysWhyThereIsNoOnsetSlow) {
  EXPECT_EQ(spike_onset({}, 1).kind, SpikeOnset::Kind::single_peak);
  EXPECT_EQ(spike_onset({3, 32, 32}, 1).kind, SpikeOnset::Kind::beyond_limits);
  EXPECT_FALSE(spike_onset({3, 16, 200}, 1).size);
}

TEST(Crossover, RefusesWhatHasNoPeak) {
  EXPECT_THAT(
      [] {
        crossover({}, {1, 1});
      },
      testing::ThrowsMessage<InputError>(testing::HasSubstr("no maximum")));
  EXPECT_THROW(spike_onset({}, 0), InputError);
}

}  // namespace
}  // namespace ising_holes::exact

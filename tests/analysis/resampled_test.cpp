#include "analysis/resampled.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/calibration/tally.hpp"

namespace ising_holes::test {
namespace {

using analysis::Reason;
using analysis::Resampled;

analysis::Source blocks_of(std::vector<double> shares) {
  return std::make_shared<analysis::Blocks>(analysis::Blocks{std::move(shares)});
}

TEST(Resampled, AMeanHasItsStandardErrorWithStudentsFactor) {
  // The data are 1, 2, 4 and 9.
  const auto [value, error] =
      Resampled(4, blocks_of({0.25, 0.25, 0.25, 0.25}), {5.0, 14.0 / 3, 4.0, 7.0 / 3}).estimate();
  EXPECT_NEAR(value, 4, 1e-14);
  EXPECT_NEAR(error, std::sqrt(38.0 / 3 / 4) * std::sqrt(3), 1e-14);
}

TEST(Resampled, AVarianceLosesItsBias) {
  // The data are 0, 1 and 5, whose squared deviations sum to 14.
  const analysis::Source thirds = blocks_of({1.0 / 3, 1.0 / 3, 1.0 / 3});
  const Resampled mean(2, thirds, {3, 2.5, 0.5});
  const Resampled square(26.0 / 3, thirds, {13, 12.5, 0.5});
  EXPECT_NEAR((square - mean * mean).unbiased().value(), 14.0 / 2, 1e-13);
}

TEST(Resampled, AMeanOfUnequalBlocksHasNoBias) {
  // The blocks are {6}, {1, 1} and {2, 3, 5}.
  EXPECT_NEAR(Resampled(3, blocks_of({1.0 / 6, 2.0 / 6, 0.5}), {2.4, 4.0, 8.0 / 3}).bias(), 0,
              1e-14);
}

TEST(Resampled, ErrorsOfOneSourceCancelAndThoseOfTwoAddInQuadrature) {
  const Resampled a = Resampled::with_error(10, 0.3);
  const Resampled b = Resampled::with_error(20, 0.4);
  EXPECT_NEAR((a + b).estimate().error, 0.5, 1e-12);
  EXPECT_NEAR((a + b - a).estimate().error, 0.4, 1e-12);
  EXPECT_NEAR(covariance(a + b, 2 * a), 0.18, 1e-12);
  EXPECT_NEAR((a + b).merged_except({}).estimate().error, 0.5, 1e-12);
  EXPECT_NEAR((a / b).estimate().error, 0.5 * std::hypot(0.03, 0.02), 1e-5);
}

TEST(Resampled, AListKeepsItsEstimatesItsReasonsAndTheCorrelationsOfWhatIsNormal) {
  const auto source = std::make_shared<analysis::Blocks>(analysis::Blocks{std::vector(4, 0.25)});
  const Resampled a(0, source, {1, -1, 0, 0});
  const Resampled b(0, source, {0, 0, 1, -1});
  const std::vector values{a, Resampled(), b.resting_on({3, Reason::rare_bonds}), a + b};
  EXPECT_EQ(estimates_of(values)[3].error, (a + b).estimate().error);
  EXPECT_EQ(reasons_of(values)[2], Reason::rare_bonds);
  const analysis::ErrorCorrelations errors = correlations_of(values, *source);
  EXPECT_EQ(errors.members, (std::vector<std::size_t>{0, 3}));
  EXPECT_NEAR(errors.matrix.at(1), std::sqrt(0.5), 1e-12);
  EXPECT_DOUBLE_EQ(errors.matrix.at(1), correlation(a + b, a));
  EXPECT_EQ(correlation(a, 1), 0);
}

TEST(Resampled, WhatDerivesFromAValueWithoutAnErrorInheritsItsReason) {
  const Resampled rare = Resampled::with_error(1, 0.01).resting_on({3, Reason::rare_bonds});
  const Resampled derived = log(Resampled::with_error(5, 0.1) / rare);
  EXPECT_EQ(derived.reason(), Reason::rare_bonds);
  EXPECT_EQ(derived.estimate().value, std::log(5));
  EXPECT_TRUE(std::isnan(derived.estimate().error));
}

TEST(Resampled, ARootOrADivisorMustStandClearOfZero) {
  EXPECT_EQ(sqrt(Resampled::with_error(1, 0.19)).reason(), Reason::none);
  EXPECT_EQ(sqrt(Resampled::with_error(1, 0.21)).reason(), Reason::near_zero);
  EXPECT_EQ(sqrt(Resampled::with_error(-1, 0.01)).reason(), Reason::near_zero);
  EXPECT_EQ((1 / Resampled::with_error(-1, 0.3)).reason(), Reason::divisor_near_zero);
}

TEST(Tally, DoesNotPassOnTooFewErrors) {
  calibration::Pulls pulls;
  EXPECT_FALSE(pulls.finding("").passes);
  for (int i = 0; i < 100; ++i) pulls.add({i % 2 == 0 ? 1.0 : -1.0, 1}, 0);
  EXPECT_TRUE(pulls.finding("").passes);
  pulls.add({0, analysis::undefined}, 0);
  EXPECT_FALSE(pulls.finding("").passes);
  EXPECT_TRUE(pulls.finding("", {.least_share = 0.9}).passes);
}

TEST(Tally, AllowsForChanceOnlyInAPartOfACalibration) {
  const auto passes = [](int count, double mean, double width, double effort) {
    calibration::Pulls pulls;
    for (int i = 0; i < count; ++i) pulls.add({mean + (i % 2 == 0 ? width : -width), 1}, 0);
    return pulls
        .finding("", {.mean = 0.4,
                      .least_width = 0.7,
                      .most_width = 1.2,
                      .chance = calibration::chance_at(effort)})
        .passes;
  };
  EXPECT_TRUE(passes(100, 0.45, 0.65, 0.5));
  EXPECT_TRUE(passes(100, 0.35, 0.75, 1));
  EXPECT_FALSE(passes(100, 0.45, 1, 1));
  EXPECT_FALSE(passes(100, 0, 0.65, 1));
  EXPECT_FALSE(passes(70, 0, 1, 1));
  EXPECT_TRUE(calibration::rate_finding("", 6, 100, 0.05, calibration::chance_at(0.5)).passes);
  EXPECT_FALSE(calibration::rate_finding("", 6, 100, 0.05, calibration::chance_at(1)).passes);
}

}  // namespace
}  // namespace ising_holes::test

#include "analysis/jackknife.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ising_holes::test {
namespace {

using analysis::Jackknife;

TEST(Jackknife, OfAMeanIsItsStandardError) {
  // The data are 1, 2, 4 and 9.
  const auto estimate = Jackknife(4, std::vector{5.0, 14.0 / 3, 4.0, 7.0 / 3}).estimate();
  EXPECT_NEAR(estimate.value, 4, 1e-14);
  EXPECT_NEAR(estimate.error, std::sqrt(38.0 / 3 / 4) * std::sqrt(3),
              1e-14);  // With Student's factor.
}

TEST(Jackknife, RemovesTheBiasOfAVariance) {
  // The data are 0, 1 and 5, whose squared deviations sum to 14.
  EXPECT_NEAR(Jackknife(14.0 / 3, std::vector{4.0, 6.25, 0.25}).estimate().value, 14.0 / 2, 1e-14);
}

TEST(Jackknife, LeavesAMeanOfUnequalBlocksAlone) {
  // The blocks are {6}, {1, 1} and {2, 3, 5}.
  const Jackknife mean(3, std::vector{2.4, 4.0, 8.0 / 3}, std::vector{1.0, 2.0, 3.0});
  EXPECT_NEAR(mean.estimate().value, 3, 1e-14);
}

TEST(Jackknife, HasNoErrorFromOneBlock) {
  EXPECT_TRUE(std::isnan(Jackknife(1, std::vector{1.0}).estimate().error));
}

}  // namespace
}  // namespace ising_holes::test

#include "app/report/sampling.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace ising_holes::report {
namespace {

TEST(Sampling, StraightLinesStayWithinAPixelOfANarrowPeak) {
  const auto peak = [](double x) { return 1 / (1 + std::pow((x - 1.2345) / 0.02, 2)); };
  const std::vector<Mark> marks = sample_curve(peak, {1, 2}, false, std::nullopt);
  EXPECT_LT(marks.size(), 300U);
  for (std::size_t i = 1; i < marks.size(); ++i) {
    EXPECT_NEAR(peak((marks[i - 1].x + marks[i].x) / 2), (marks[i - 1].y + marks[i].y) / 2,
                1.0 / 300);
  }
}

TEST(Sampling, FollowsASpikeFarNarrowerThanAPixelButNeverLandsOnIt) {
  const auto spike = [](double x) {
    return std::max(0.0, -std::log(std::abs(x / 1.5 - 1) / 1e-6));
  };
  const double top = std::ranges::max(sample_curve(spike, {1, 2}, false, 1.5), {}, &Mark::y).y;
  EXPECT_NEAR(top, std::log(1e-6 / closest_approach), 1e-4);
}

}  // namespace
}  // namespace ising_holes::report

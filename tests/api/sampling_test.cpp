#include "app/api/exact/sampling.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/curves.hpp"

namespace ising_holes::api {
namespace {

using report::Mark;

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

TEST(Sampling, TheFrozenPartOfACurveHasTheExactFreeEnergy) {
  const Model model{2, 1, 2, 1, 0.5};
  const Size size{1, 2};
  const std::vector<Mark> marks =
      exact_marks(exact::Solution(model), {size}, report::Ordinate::free_energy,
                  {Unit::absolute, {0.01, 0.05}});
  for (const Mark& mark : {marks.front(), marks[marks.size() / 4], marks.back()})
    EXPECT_NEAR(mark.y, exact::finite_lattice(model, size, 1 / mark.x).free_energy, 1e-10);
}

}  // namespace
}  // namespace ising_holes::api

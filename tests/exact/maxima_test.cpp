#include "exact/maxima.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace ising_holes::exact {
namespace {

std::vector<double> even_grid(double from, double step, int count) {
  std::vector<double> grid(count);
  for (int i = 0; i < count; ++i) grid[i] = from + step * i;
  return grid;
}

TEST(Maxima, FindsEachMaximumAndNeitherEnd) {
  const auto curve = [](double x) { return std::cos(x); };
  const auto brackets = bracket_maxima(curve, even_grid(0.5, 0.4, 45), 1e-12);
  ASSERT_EQ(brackets.size(), 2);
  EXPECT_NEAR(locate_maximum(curve, brackets[0]).x, 2 * std::numbers::pi, 1e-7);
  EXPECT_NEAR(locate_maximum(curve, brackets[1]).x, 4 * std::numbers::pi, 1e-7);
}

TEST(Maxima, TellsANewbornMaximumFromAShoulder) {
  const auto grid = even_grid(-1.93, 0.25, 16);
  const auto newborn = [](double x) { return x * x * x - 3e-4 * x; };
  const auto brackets = bracket_maxima(newborn, grid, 1e-12);
  ASSERT_EQ(brackets.size(), 1);
  EXPECT_NEAR(locate_maximum(newborn, brackets[0]).x, -0.01, 1e-8);
  EXPECT_TRUE(bracket_maxima([](double x) { return x * x * x + 3e-4 * x; }, grid, 1e-12).empty());
}

TEST(Maxima, IgnoresRipplesBelowTheProminence) {
  const auto curve = [](double x) { return 1e-13 * std::sin(5 * x); };
  EXPECT_TRUE(bracket_maxima(curve, even_grid(0, 0.1, 50), 1e-12).empty());
  EXPECT_EQ(bracket_maxima(curve, even_grid(0, 0.1, 50), 1e-14).size(), 4);
}

TEST(Maxima, LocatesAMaximumWhoseBracketHoldsAValleyToo) {
  const auto curve = [](double x) { return x * x * x - 3 * x; };
  EXPECT_NEAR(locate_maximum(curve, {-3, {-0.8, curve(-0.8)}, 1.95}).x, -1, 1e-7);
}

}  // namespace
}  // namespace ising_holes::exact

#include "analysis/scaling/fits.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ising_holes::test {
namespace {

/// The limit of y(L) by a fit to a + b / L + c / L^2, with errors of 0.001.
analysis::Estimate fitted_limit(const std::vector<double>& lengths, double (*y)(double)) {
  std::vector<analysis::FitPoint> points;
  points.reserve(lengths.size());
  for (const double l : lengths) {
    points.push_back({{1, 1 / l, 1 / (l * l)}, analysis::Resampled::with_error(y(l), 1e-3)});
  }
  const analysis::Fit fit = fit_sizes(points);
  const auto value_of = [&](std::size_t i) { return points[i].value; };
  return (analysis::weighted_sum(fit.weights, value_of) + fit.systematic).estimate();
}

TEST(Fits, TwoLengthsGiveTheLineThroughThem) {
  const auto limit = fitted_limit({4, 8}, [](double l) { return 2 + 3 / l; });
  EXPECT_NEAR(limit.value, 2, 1e-12);
  EXPECT_NEAR(limit.error, std::sqrt(5.0) * 1e-3, 1e-12);  // Of 2 y(8) - y(4).
}

TEST(Fits, FindTheNextTerm) {
  EXPECT_NEAR(fitted_limit({4, 8, 16, 32}, [](double l) { return 1 - 2 / l + 5 / (l * l); }).value,
              1, 1e-9);
}

TEST(Fits, TheErrorCoversATermThatIsNotFitted) {
  const auto limit =
      fitted_limit({4, 8, 16}, [](double l) { return 2 + 1 / l + 30 / (l * l * l); });
  EXPECT_GT(std::abs(limit.value - 2), 0.01);
  EXPECT_LT(std::abs(limit.value - 2), limit.error);
}

}  // namespace
}  // namespace ising_holes::test

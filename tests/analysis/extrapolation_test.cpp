#include "analysis/extrapolation.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ising_holes::test {
namespace {

using analysis::SizeLaw;

std::vector<analysis::AtLength> at_lengths(const std::vector<double>& lengths,
                                           double (*y)(double)) {
  std::vector<analysis::AtLength> data;
  data.reserve(lengths.size());
  for (const double length : lengths) data.push_back({length, {y(length), 1e-3}});
  return data;
}

TEST(Extrapolation, TwoLengthsGiveTheLineThroughThem) {
  const auto limit =
      fit_sizes(at_lengths({4, 8}, [](double l) { return 2 + 3 / l; }), SizeLaw::limit).estimate;
  EXPECT_NEAR(limit.value, 2, 1e-12);
  EXPECT_NEAR(limit.error, std::sqrt(5.0) * 1e-3, 1e-12);  // Of 2 y(8) - y(4).
}

TEST(Extrapolation, FitsTheNextTerm) {
  const auto data =
      at_lengths({4, 8, 16, 32}, [](double l) { return 0.5 * std::log(l) + 1 - 2 / l; });
  EXPECT_NEAR(fit_sizes(data, SizeLaw::log_slope).estimate.value, 0.5, 1e-9);
}

TEST(Extrapolation, FitsTheTermOfOpenEdges) {
  const auto data = at_lengths(
      {4, 8, 16, 32}, [](double l) { return 0.5 * std::log(l) + 1 - (2 + 3 * std::log(l)) / l; });
  EXPECT_NEAR(fit_sizes(data, SizeLaw::log_slope_edges).estimate.value, 0.5, 1e-8);
}

TEST(Extrapolation, TheErrorCoversATermThatIsNotFitted) {
  const auto limit =
      fit_sizes(at_lengths({4, 8, 16}, [](double l) { return 2 + 1 / l + 30 / (l * l * l); }),
                SizeLaw::limit)
          .estimate;
  EXPECT_GT(std::abs(limit.value - 2), 0.01);
  EXPECT_LT(std::abs(limit.value - 2), limit.error);
}

}  // namespace
}  // namespace ising_holes::test

#include <gmock/gmock.h>

#include <cmath>

#include "tests/analysis/sources.hpp"

namespace ising_holes::test {
namespace {

analysis::Scaling scale_square(const std::vector<Size>& sizes, std::int64_t sweeps) {
  std::vector<analysis::Simulation> simulations;
  for (const Size& size : sizes) {
    for (const double temperature : {2.16, 2.22, 2.28, 2.34, 2.42, 2.5}) {
      simulations.push_back(
          simulation_of({}, size, 1 / temperature, simulate({{}, size, 1 / temperature}, sweeps)));
    }
  }
  return analyze(simulations).scalings.at(0);
}

TEST(Scaling, SlowFindsTheCriticalPointOfTheSquareLattice) {
  const analysis::Scaling scaling = scale_square({{8, 8}, {16, 16}, {32, 32}}, 50'000);
  EXPECT_THAT(scaling.cautions, testing::IsEmpty());
  ASSERT_EQ(scaling.extrapolations.size(), 6U);
  for (const analysis::Extrapolation& limit : scaling.extrapolations) {
    EXPECT_LT(std::abs(pull(limit.estimate, limit.exact)), 4) << limit.quantity;
  }
  EXPECT_EQ(scaling.extrapolations[0].quantity, "tc_binder");
  EXPECT_NEAR(scaling.extrapolations[0].exact, 2 / std::log(1 + std::sqrt(2)), 1e-12);
  EXPECT_LT(scaling.extrapolations[0].estimate.error, 0.005);
}

TEST(Scaling, SaysWhenSizesAreTooSmallTooLongOrOfAnotherShape) {
  using testing::HasSubstr;
  EXPECT_THAT(scale_square({{2, 8}, {3, 3}, {4, 16}}, 3000).cautions,
              testing::IsSupersetOf({HasSubstr("too small"), HasSubstr("too elongated"),
                                     HasSubstr("leaves out 3x3")}));
}

}  // namespace
}  // namespace ising_holes::test

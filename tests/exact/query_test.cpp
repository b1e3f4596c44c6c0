#include "exact/query.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

Query query_of(const Model& model, double temperature, Unit unit = Unit::absolute) {
  return {model, std::nullopt, temperature, unit, {}};
}

TEST(Query, SquareLatticeHasOnsagersConstantsToFiftyDigits) {
  // 2 / ln(1 + sqrt 2), -sqrt 2, and -T_c (ln 2 / 2 + 2 Catalan / pi).
  const StateNumbers state = solve(query_of({}, 1, Unit::tc), 50);
  EXPECT_EQ(solve_critical({}, 50).tc.text, "2.269185314213021968114490810306572475725981585504");
  EXPECT_EQ(state.energy.text, "-1.4142135623730950488016887242096980785696718753769");
  EXPECT_EQ(state.free_energy.text, "-2.1096511446082073984589336306583998053115685061066");
  EXPECT_EQ(state.specific_heat.value, INFINITY);
  EXPECT_EQ(state.specific_heat.text, "");
}

TEST(Query, SlowMoreDigitsConfirmFewer) {
  for (const double temperature : {0.05, 1 + 1e-12, 1e6}) {
    const Query query = query_of({2, 3, 2, 1, 0.5}, temperature, Unit::tc);
    EXPECT_THAT(solve(query, 80).specific_heat.text,
                testing::StartsWith(solve(query, 40).specific_heat.text.substr(0, 37)));
  }
}

TEST(Query, OnlyTheDoubleNearestTcIsCritical) {
  const Model model{3, 2, 3, 1, 0.5};
  const double tc = critical_point(model).tc;
  EXPECT_EQ(solve(query_of(model, tc)).specific_heat.value, INFINITY);
  EXPECT_EQ(solve(query_of(model, 1, Unit::tc)).specific_heat.value, INFINITY);
  EXPECT_LT(solve(query_of(model, std::nextafter(tc, 0))).specific_heat.value, 40);
}

TEST(Query, PerSiteCountsTheHoles) {
  Query query = query_of({6, 4, 4}, 2);
  const double per_spin = solve(query).energy.value;
  query.per_site = true;
  EXPECT_NEAR(solve(query).energy.value, per_spin * 33 / 48, 1e-14);
}

TEST(Query, GivesTheDigitsOfNumbersBeyondADouble) {
  const CriticalNumbers numbers = solve_critical({1, 3000, 3000}, 10);
  EXPECT_EQ(numbers.velocity.value, INFINITY);
  EXPECT_THAT(numbers.velocity.text, testing::EndsWith("e+793"));
}

TEST(Query, SaysWhyAResultIsOutOfReach) {
  EXPECT_THAT(
      [] {
        solve(query_of({30'000, 1, 1}, 2), 50);
      },
      testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("N above 20000")));
  EXPECT_THAT([] { solve(query_of({}, 1e-3), 20); },
              testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("lost to rounding")));
}

TEST(Query, RefusesInvalidArguments) {
  EXPECT_THROW(solve(query_of({}, 0)), InputError);
  EXPECT_THROW(solve(query_of({}, 1), max_digits + 1), InputError);
  EXPECT_THROW(specific_heat(query_of({}, 1), 0), InputError);
}

}  // namespace
}  // namespace ising_holes::exact

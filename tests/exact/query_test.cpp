#include "exact/lattice_solution.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

StateNumbers solve_infinite(const Model& model, double temperature, Unit unit = Unit::absolute,
                            int digits = 0) {
  return Solution(model).solve({std::nullopt, temperature, unit}, digits);
}

TEST(Query, SquareLatticeHasOnsagersConstantsToFiftyDigits) {
  // 2 / ln(1 + sqrt 2), -sqrt 2, and -T_c (ln 2 / 2 + 2 Catalan / pi).
  const StateNumbers state = solve_infinite({}, 1, Unit::tc, 50);
  EXPECT_EQ(Solution(Model{}).solve_critical(50).tc.text,
            "2.269185314213021968114490810306572475725981585504");
  EXPECT_EQ(state.energy.text, "-1.4142135623730950488016887242096980785696718753769");
  EXPECT_EQ(state.free_energy.text, "-2.1096511446082073984589336306583998053115685061066");
  EXPECT_EQ(state.specific_heat.value, INFINITY);
  EXPECT_EQ(state.specific_heat.text, "");
}

TEST(Query, SlowMoreDigitsConfirmFewer) {
  for (const double temperature : {0.05, 1 + 1e-12, 1e6}) {
    const auto heat = [&](int digits) {
      return solve_infinite({2, 3, 2, 1, 0.5}, temperature, Unit::tc, digits).specific_heat.text;
    };
    EXPECT_THAT(heat(80), testing::StartsWith(heat(40).substr(0, 37)));
  }
}

TEST(Query, OnlyTheDoubleNearestTcIsCritical) {
  const Model model{3, 2, 3, 1, 0.5};
  const double tc = critical_point(model).tc;
  EXPECT_EQ(solve_infinite(model, tc).specific_heat.value, INFINITY);
  EXPECT_EQ(solve_infinite(model, 1, Unit::tc).specific_heat.value, INFINITY);
  EXPECT_LT(solve_infinite(model, std::nextafter(tc, 0)).specific_heat.value, 40);
}

TEST(Query, PerSiteCountsTheHoles) {
  const Solution solution(Model{6, 4, 4});
  Conditions conditions{std::nullopt, 2};
  const double per_spin = solution.solve(conditions).energy.value;
  conditions.per_site = true;
  EXPECT_NEAR(solution.solve(conditions).energy.value, per_spin * 33 / 48, 1e-14);
}

TEST(Query, GivesTheDigitsOfNumbersBeyondADouble) {
  const CriticalNumbers numbers = Solution(Model{1, 3000, 3000}).solve_critical(10);
  EXPECT_EQ(numbers.velocity.value, INFINITY);
  EXPECT_THAT(numbers.velocity.text, testing::EndsWith("e+793"));
}

TEST(Query, SaysWhyAResultIsOutOfReach) {
  EXPECT_THAT(
      [] {
        solve_infinite({30'000, 1, 1}, 2, Unit::absolute, 50);
      },
      testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("N above 20000")));
  EXPECT_THAT([] { solve_infinite({}, 1e-3, Unit::absolute, 20); },
              testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("lost to rounding")));
}

TEST(Query, RefusesInvalidArguments) {
  EXPECT_THROW(solve_infinite({}, 0), InputError);
  EXPECT_THROW(solve_infinite({}, 1, Unit::absolute, max_digits + 1), InputError);
  EXPECT_THROW((void)Solution(Model{}).specific_heat({std::nullopt, 1}, 0), InputError);
}

TEST(Solution, ItsCriticalPointFollowsTheGeometry) {
  const Solution square(Model{}), stronger(Model{1, 0, 1, 2, 2}), holes(Model{6, 4, 4});
  for (const Solution& solution : {square, square, stronger, square, holes, stronger}) {
    EXPECT_EQ(solution.critical().required().tc, solution.solve_critical(0).tc.value);
  }
}

TEST(Solution, SlowHasNoCriticalPointWhereThatIsOutOfReach) {
  const Attempt<CriticalPoint> critical = Solution(Model{20'001, 100'000, 100'000}).critical();
  EXPECT_FALSE(critical);
  EXPECT_THAT(critical.why_not, testing::HasSubstr("out of reach for N above 20000"));
  EXPECT_TRUE(Solution(Model{}).critical());
}

TEST(Attempt, HoldsAValueOrTheReasonForNone) {
  EXPECT_EQ(attempt([] { return 3; }).required(), 3);
  const Attempt<int> refused = attempt([]() -> int { throw AccuracyError("too cold"); });
  EXPECT_FALSE(refused);
  EXPECT_EQ(refused.why_not, "too cold");
  EXPECT_THAT([&] { return refused.required(); },
              testing::ThrowsMessage<AccuracyError>(testing::StrEq("too cold")));
}

TEST(Attempt, LetsInvalidInputThrough) {
  EXPECT_THROW((void)Solution(Model{0, 0, 1}).critical(), InputError);
}

}  // namespace
}  // namespace ising_holes::exact

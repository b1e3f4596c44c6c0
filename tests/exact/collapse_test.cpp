#include "exact/collapse.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numbers>

#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

struct UniversalValue {
  double x;
  double energy;
  double specific_heat;
};

/// At aspect 1, from an independent program, to four decimals.
constexpr std::array<UniversalValue, 6> universal_values{{{-5.5, 0.0080, -1.6578},
                                                          {-3.5, 0.0488, -0.9911},
                                                          {-1.5, 0.2036, 0.2175},
                                                          {-0.5, 0.2581, 0.4535},
                                                          {0.5, 0.0385, 0.0978},
                                                          {1.5, 0.0024, -0.4585}}};

TEST(Collapse, TheUniversalValuesAreTheKnownOnes) {
  for (const auto& [x, energy, specific_heat] : universal_values) {
    EXPECT_NEAR(universal_state(x, 1).energy, energy, 6e-5) << x;
    EXPECT_NEAR(universal_state(x, 1).specific_heat, specific_heat, 6e-5) << x;
  }
}

TEST(Collapse, TheUniversalEnergyHasTheIntegralLn2AtAnyAspect) {
  for (const double aspect : {0.3, 1.0, 2.5}) {
    // The curve has a kink at 0, so Simpson's rule takes each side by itself.
    constexpr int intervals = 60;
    double integral = 0;
    for (const double side : {-1.0, 1.0}) {
      const double step = std::asinh(40.0) / intervals;
      for (int i = 0; i <= intervals; ++i) {
        const double weight = i == 0 || i == intervals ? 1 : 2 + 2 * (i % 2);
        const double scale = 0.5 * std::max(1.0, aspect);
        integral += weight * step / 3 * scale * std::cosh(i * step) *
                    universal_state(side * scale * std::sinh(i * step), aspect).energy;
      }
    }
    EXPECT_NEAR(integral, std::numbers::ln2, 1e-4) << aspect;
  }
}

TEST(Collapse, BothQuantitiesAreContinuousAtTc) {
  const Solution solution(Model{6, 4, 4});
  const ScaledState at_tc = scaled_state(solution, {4, 24}, 0);
  // The infinite lattice is interpolated at the first of these, and solved at the second.
  for (const double x : {1e-9, -1e-4}) {
    EXPECT_NEAR(scaled_state(solution, {4, 24}, x).energy, at_tc.energy, 10 * std::abs(x));
    EXPECT_NEAR(scaled_state(solution, {4, 24}, x).specific_heat, at_tc.specific_heat,
                10 * std::abs(x));
  }
}

TEST(Collapse, ToriOfEveryKindOfCellCloseInOnTheUniversalCurves) {
  for (const Geometry& geometry :
       {Geometry(Model{6, 4, 4}), Geometry(Model{3, 12, 12}), Geometry(Pattern("##\n#.\n"))}) {
    const Solution solution(geometry);
    const CriticalPoint critical = solution.critical().required();
    // The distance falls as 1 / strips.
    for (const std::int64_t strips : {16, 128}) {
      const Size size = size_at_aspect(critical, strips, 1);
      for (const UniversalValue& known : universal_values) {
        const ScaledState own = scaled_state(solution, size, known.x);
        const ScaledState limit = universal_state(known.x, aspect_of(critical, size));
        EXPECT_NEAR(own.energy, limit.energy, 0.2 / static_cast<double>(strips));
        EXPECT_NEAR(own.specific_heat, limit.specific_heat, 2 / static_cast<double>(strips));
      }
    }
  }
}

TEST(Collapse, AScaledTemperatureNeedsASizeAndMustLeaveTPositive) {
  const Solution square{Geometry()};
  const CriticalPoint critical = square.critical().required();
  const double temperature = square.solve({Size{8, 3}, -2.5, Unit::scaled}).temperature.value;
  EXPECT_NEAR(temperature / critical.tc, 1 + 2.5 / (8 * 2 * std::asinh(1.0)), 1e-14);
  EXPECT_EQ(scaled_temperature(critical, {8, 3}, temperature), -2.5);
  EXPECT_THROW((void)square.solve({std::nullopt, 1, Unit::scaled}), InputError);
  EXPECT_THAT(
      [&] {
        return square.solve({Size{2, 2}, 4, Unit::scaled});
      },
      testing::ThrowsMessage<InputError>(testing::HasSubstr("T = 0 is at x = 3.525")));
}

}  // namespace
}  // namespace ising_holes::exact

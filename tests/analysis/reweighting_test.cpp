#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "analysis/reweighting/smooth_curve.hpp"
#include "analysis/thresholds.hpp"
#include "tests/analysis/sources.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::test {
namespace {

const Model incommensurate{2, 1, 2, 1, 1 / std::numbers::sqrt2};
constexpr Size tiny{1, 3};

analysis::Results analyze_tiny(const std::vector<double>& betas, std::size_t length,
                               std::uint64_t seed = 0) {
  std::vector<analysis::Simulation> simulations;
  simulations.reserve(betas.size());
  seed *= betas.size();
  for (const double beta : betas) {
    simulations.push_back(simulation_of(incommensurate, tiny, beta,
                                        boltzmann(incommensurate, tiny, beta, length, ++seed)));
  }
  return analyze(simulations);
}

TEST(Reweighting, CurvesMeetEnumerationBetweenTheTemperatures) {
  const analysis::Results results = analyze_tiny({0.1, 0.3, 0.5, 0.7}, 50'000);
  ASSERT_EQ(results.curves.size(), 1U);
  ASSERT_EQ(results.curves[0].segments.size(), 1U);
  ASSERT_GT(results.curves[0].segments[0].size(), 30U);
  const std::vector<Level> levels = enumerate(incommensurate, tiny);
  for (const analysis::CurvePoint& point : results.curves[0].segments[0]) {
    const Averages exact = averages(incommensurate, tiny, levels, point.beta);
    EXPECT_LT(std::abs(pull(point.quantities["energy"], exact.energy)), 4.5) << point.beta;
    EXPECT_LT(std::abs(pull(point.quantities["specific_heat"], exact.specific_heat)), 4.5)
        << point.beta;
    EXPECT_LT(std::abs(pull(point.quantities["binder"], exact.binder)), 4.5) << point.beta;
    EXPECT_LT(std::abs(pull(point.quantities["abs_magnetization"], exact.abs_magnetization)), 4.5);
    EXPECT_LT(std::abs(pull(point.quantities["susceptibility"], exact.susceptibility)), 4.5);
  }
}

TEST(Reweighting, SlowPullsOfTheCurveAndPeakHaveUnitWidth) {
  std::vector<double> heat;
  std::vector<double> place;
  std::vector<double> height;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const analysis::Curve curve = analyze_tiny({0.25, 0.5, 0.8}, 5000, seed).curves.at(0);
    const analysis::CurvePoint& between = curve.segments.at(0).at(6);
    const analysis::ReweightedPeak peak =
        curve.specific_heat_peak().value_or(analysis::ReweightedPeak{});
    heat.push_back(pull(between.quantities["specific_heat"],
                        exact::torus(incommensurate, tiny, between.beta).specific_heat));
    place.push_back(pull(peak.temperature.estimate(), peak.exact_temperature));
    height.push_back(pull(peak.height.estimate(), peak.exact_height));
  }
  expect_unit_pulls(heat, "curve");
  expect_unit_pulls(place, "peak temperature");
  expect_unit_pulls(height, "peak height");
}

analysis::OfBeta with_noise(double (*curve)(double), double error) {
  return [=](double beta) { return analysis::Resampled::with_error(curve(beta), error); };
}

TEST(SmoothCurve, ReproducesAPolynomialOfDegreeFive) {
  const analysis::SmoothCurve fit(with_noise([](double x) { return 2 + x - std::pow(x, 5); }, 1e-6),
                                  {0.5, 2});
  EXPECT_NEAR(fit.value(0.8).value(), 2.8 - std::pow(0.8, 5), 1e-12);
  EXPECT_NEAR(fit.slope(0.8).value(), 1 - 5 * std::pow(0.8, 4), 1e-12);
  EXPECT_LT(fit.p_value_of_cubic(), analysis::threshold::misfit_p_value);
}

TEST(SmoothCurve, IsWidenedUntilTheCurveShowsMoreDetail) {
  const auto range_within = [](double most) {
    const auto kinked = with_noise([](double x) { return x * x * x + std::max(0.0, x - 2); }, 1e-6);
    const auto fit = analysis::widest_smooth_curve(kinked, {0.9, 1.1}, {0.5, most});
    return fit ? fit->range() : analysis::BetaRange{};
  };
  EXPECT_EQ(range_within(1.8).low, 0.5);
  EXPECT_EQ(range_within(1.8).high, 1.8);
  EXPECT_THAT(range_within(5).high, testing::AllOf(testing::Gt(1.7), testing::Lt(2.01)));
}

TEST(SmoothCurve, IsWidenedPastARangeThatChanceCouldHaveFailed) {
  const auto ripple = [](double x) { return std::exp(-std::pow((x - 1) / 0.03, 2)); };
  const analysis::BetaRange least{0.9, 1.1};
  const auto p_value = [&](double error) {
    return analysis::SmoothCurve(with_noise(ripple, error), least).p_value_of_cubic();
  };
  double error = 1e-6;
  while (p_value(error) < 1e-3) error *= 1.01;
  ASSERT_LT(p_value(error), analysis::threshold::fit_p_value);
  const auto fit = analysis::widest_smooth_curve(with_noise(ripple, error), least, {0.5, 1.5});
  EXPECT_EQ(fit ? fit->range().high : 0, 1.5);
}

// The ripples of the raw curve would split this peak, and make the error of its place too large.
TEST(Reweighting, SlowPullsOfABroadPeakOnALargeLatticeHaveUnitWidth) {
  const Model model{8, 2, 8};
  const Size size{2, 16};
  std::vector<double> place;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    std::vector<analysis::Simulation> simulations;
    for (int step = 0; step < 12; ++step) {
      const double beta = 0.4 + 0.035 * step;
      simulations.push_back(simulation_of(
          model, size, beta,
          simulate(
              {.model = model, .size = size, .beta = beta, .seed = seed, .thermalization = 100},
              6000)));
    }
    const analysis::Curve curve = analyze(simulations).curves.at(0);
    EXPECT_LE(curve.maxima.size(), 1U) << seed;
    for (const analysis::ReweightedPeak& peak : curve.maxima)
      place.push_back(pull(peak.temperature.estimate(), peak.exact_temperature));
  }
  EXPECT_GE(place.size(), 40U);
  expect_unit_pulls(place, "peak temperature");
}

TEST(Reweighting, SlowTemperaturesAtAnyDistanceAreDataOnOneCurve) {
  const analysis::Results apart = analyze_tiny({0, 0.15, 0.3, 0.45, 0.6, 0.8}, 20'000);
  const double exact_peak = apart.curves.at(0)
                                .specific_heat_peak()
                                .value_or(analysis::ReweightedPeak{})
                                .exact_temperature;
  for (const double distance : {0x1p-52, 1e-14, 1e-11, 1e-8, 1e-5}) {
    const analysis::Results results =
        analyze_tiny({0, 1e-20, 0.15, 0.3, 0.3 * (1 + distance), 0.3 * (1 + 2 * distance), 0.45,
                      0.6, 0.8, 0.8 * (1 + distance)},
                     20'000);
    EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree) << distance;
    EXPECT_GE(results.verdict.free_energy.degrees, 5);
    const auto peak =
        results.curves.at(0).specific_heat_peak().value_or(analysis::ReweightedPeak{});
    EXPECT_NEAR(peak.exact_temperature, exact_peak, 1e-6) << distance;
    EXPECT_LT(std::abs(pull(peak.temperature.estimate(), exact_peak)), 4) << distance;
  }
}

TEST(Reweighting, TwoTemperaturesARoundingErrorApartMakeNoCurve) {
  const analysis::Results results = analyze_tiny({0.5, std::nextafter(0.5, 1)}, 5000);
  EXPECT_THAT(results.curves, testing::IsEmpty());
  EXPECT_THAT(results.warnings, testing::IsEmpty());
}

TEST(Reweighting, PoorOverlapLeavesAGapThatTheFreeEnergyDoesNotCross) {
  std::vector<analysis::Simulation> simulations;
  for (const double beta : {0.0, 0.05, 0.40, 0.42}) {
    simulations.push_back(simulation_of({}, {16, 16}, beta, simulate({{}, {16, 16}, beta}, 5000)));
  }
  const analysis::Results results = analyze(simulations);
  EXPECT_EQ(results.curves.at(0).segments.size(), 2U);
  EXPECT_THAT(reasons_in(results), testing::Contains(analysis::Reason::free_energy_ends));
  EXPECT_TRUE(std::isnan(results.points[1].free_energy.value));
  EXPECT_LT(std::abs(pull(results.points[2].free_energy, results.points[2].exact.free_energy)),
            4.5);
}

TEST(Reweighting, TheFreeEnergyNeedsAWayFromInfiniteTemperature) {
  EXPECT_TRUE(std::isnan(analyze_tiny({0.4, 0.5}, 5000).points[0].free_energy.value));
  const analysis::Point near = analyze_tiny({0.02, 0.2}, 20'000).points[0];
  EXPECT_LT(std::abs(pull(near.free_energy, near.exact.free_energy)), 4.5);
}

TEST(Reweighting, SlowPeakMeetsTheReferenceTable) {
  const Model model{3, 2, 3, 1, 0.5};
  const Size size{8, 12};
  std::vector<analysis::Simulation> simulations;
  for (const double temperature : {1.07, 1.10, 1.13, 1.16}) {
    simulations.push_back(simulation_of(model, size, 1 / temperature,
                                        simulate({model, size, 1 / temperature}, 30'000)));
  }
  const analysis::ReweightedPeak peak =
      analyze(simulations).curves.at(0).specific_heat_peak().value_or(analysis::ReweightedPeak{});
  int rows = 0;
  for (const ReferenceRow& row : reference_table("peaks.csv")) {
    if (row.model() != model || row.size() != size) continue;
    ++rows;
    EXPECT_LT(std::abs(pull(peak.temperature.estimate(), row["peak_temperature"])), 4);
    EXPECT_LT(std::abs(pull(peak.height.estimate(), row["peak_specific_heat"])), 4);
    EXPECT_NEAR(peak.exact_temperature, row["peak_temperature"], 1e-6);
  }
  EXPECT_EQ(rows, 1);
}

}  // namespace
}  // namespace ising_holes::test

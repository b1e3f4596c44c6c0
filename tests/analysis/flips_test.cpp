#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "sim/recorder.hpp"
#include "sim/series_evaluator.hpp"
#include "sim/wolff.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::analysis {
namespace {

Results with_flips(sim::ChainSpec spec, std::int64_t sweeps, const std::vector<double>& betas) {
  spec.flips = true;
  spec.colourings = false;
  std::vector<Simulation> simulations;
  for (const double beta : betas) {
    spec.beta = beta;
    simulations.push_back(calibration::simulate_point(spec, sweeps));
  }
  return analyze(simulations);
}

PointAnalysis cold_square(double beta) {
  const sim::ChainSpec spec{.size = {16, 16}, .beta = beta, .colourings = false, .flips = true};
  return analyze_point(calibration::simulate_point(spec, 20'000).samples);
}

bool has_control(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::count(names, name) > 0;
}

TEST(FlipControls, SlowShrinkTheErrorsOfPointsAndCurvesForBothAlgorithms) {
  for (const sim::Algorithm algorithm : {sim::Algorithm::swendsen_wang, sim::Algorithm::wolff}) {
    const Results results = with_flips(
        {.model = {3, 12, 12}, .size = {1, 80}, .algorithm = algorithm}, 12'000, {0.6, 0.61});
    EXPECT_EQ(results.verdict.outcome, Outcome::agree);
    EXPECT_GT(results.verdict.controls.degrees, 10);
    // The variances fall by a factor of about 10, and each ratio of errors is known to 10%.
    const Estimates& point = results.points[0].estimates;
    EXPECT_LT(point.energy.error, 0.45 * point.energy_plain.error);
    EXPECT_LT(point.specific_heat.error, 0.45 * point.specific_heat_plain.error);
    const std::vector<CurvePoint>& curve = results.curves.at(0).segments.at(0);
    EXPECT_LT(curve[curve.size() / 2].quantities["energy"].error, 0.45 * point.energy_plain.error);
  }
}

TEST(FlipControls, SlowLeaveAShortChainItsMagneticControls) {
  const auto error = [](bool flips) {
    const sim::ChainSpec spec{
        .model = {6, 4, 4}, .size = {4, 24}, .beta = 0.638, .improved = true, .flips = flips};
    const Estimates point =
        analyze_point(calibration::simulate_point(spec, 8000).samples).estimates;
    return point.quantities["magnetization_squared"].error;
  };
  // The spins are the same. Without its own controls, this error would be 1.3 to 1.6 times as
  // large.
  EXPECT_LT(error(true), 1.2 * error(false));
}

TEST(FlipControls, AClassThatIsTooRareIsLeftOut) {
  // A pair with six broken bonds is expected about 60 times, and a spin with four 1700 times.
  const PointAnalysis point = cold_square(1);
  EXPECT_TRUE(has_control(point.estimates.controls.names, "control_flips_single_4"));
  EXPECT_FALSE(has_control(point.estimates.controls.names, "control_flips_pair_6"));
}

TEST(FlipControls, AreNotUsedWhereTheyWouldPredictAllThatTheChainHasSeen) {
  const PointAnalysis point = cold_square(1);
  ASSERT_EQ(point.reason, Reason::none);
  EXPECT_FALSE(point.estimates.improved);
  EXPECT_TRUE(cold_square(0.6).estimates.improved);
}

TEST(FlipControls, TheErrorsOfLongStringsHoldThoughLittleButRoundingIsLeft) {
  const Point point = with_flips({.model = {2, 3, 100}, .size = {2, 30}}, 6000, {0.6}).points[0];
  for (const char* name : {"energy_string", "specific_heat_string"}) {
    const Estimate estimate = point.estimates.quantities[name];
    EXPECT_LT(estimate.error, 1e-4 * std::abs(estimate.value));
    EXPECT_LT(std::abs(pull(estimate, point.exact_value(name))), 4);
  }
}

TEST(FlipControls, SlowTheErrorsOfStringsHoldWhereAWholeStripSeldomFlips) {
  // The two strips are opposed in one sample of 3700, so a third of these chains never see it.
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Point point =
        with_flips({.model = {5, 11, 6, 1, 2.4}, .size = {2, 45}, .seed = seed}, 12'000, {0.69})
            .points[0];
    ASSERT_TRUE(point.estimates.improved);
    for (const char* name : {"energy_string", "specific_heat_string"})
      EXPECT_LT(std::abs(pull(point.estimates.quantities[name], point.exact_value(name))), 4);
  }
}

TEST(FlipControls, SlowExposeAChainAtTheWrongTemperature) {
  // The spins are those of one temperature, and the identities those of another.
  sim::ChainSpec spec{.model = {3, 8, 8},
                      .size = {2, 40},
                      .beta = 0.6,
                      .algorithm = sim::Algorithm::wolff,
                      .improved = true,
                      .flips = true};
  sim::ChainSpec claimed = spec;
  claimed.beta *= 1.01;  // That moves the energy by a third of its spread, or by 20 errors.
  sim::Wolff update(spec, sim::chosen_kernels());
  sim::SeriesEvaluator evaluator(claimed);
  sim::Recorder recorder(evaluator.series());
  std::vector<Measurement> measurements(10'000);
  std::vector<NamedSeries> series = evaluator.series();
  for (std::int64_t sweep = 1; sweep <= spec.thermalization; ++sweep)
    update.sweep(sweep, 1, nullptr, nullptr);
  for (std::int64_t i = 0; i < std::ssize(measurements); ++i) {
    update.sweep(spec.thermalization + 1 + i, 1, &measurements[i], nullptr);
    recorder.record(i, evaluator.evaluate(i, measurements[i], {}, &update.count_flips(1)), &series);
  }
  const Samples samples{spec.model,          spec.size, claimed.beta,
                        spec.thermalization, 1,         {series_of(measurements, series)}};
  EXPECT_LT(analyze({{samples, "wolff", 1 / claimed.beta}}).verdict.controls.p_value(), 1e-6);
}

TEST(FlipControls, SlowAPartOfTheCalibrationPasses) {
  for (const calibration::Finding& finding : calibration::flips(0.01))
    EXPECT_TRUE(finding.passes) << finding.text;
}

}  // namespace
}  // namespace ising_holes::analysis

#include <gtest/gtest.h>

#include <cmath>

#include "tests/analysis/sources.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::test {
namespace {

const sim::ChainSpec near_tc{{3, 2, 3, 1, 0.8}, {2, 4}, 0.7};

TEST(ControlVariates, ShrinkTheErrorsAndLeaveThePlainEstimatesAlone) {
  analysis::Samples samples = calibration::simulate_point(near_tc, 30'000).samples;
  const analysis::Estimates improved = estimate(samples);
  samples.replicas[0].named.clear();
  const analysis::Estimates plain = estimate(samples);
  EXPECT_TRUE(improved.improved);
  EXPECT_FALSE(plain.improved);
  EXPECT_NEAR(improved.energy_plain.value, plain.energy.value, 1e-12);
  EXPECT_NEAR(improved.specific_heat_plain.error, plain.specific_heat.error, 1e-12);
  // The variances fall by a factor of 2.5 to 5, and each ratio of errors is known to 7%.
  for (const char* name :
       {"energy", "specific_heat", "abs_magnetization", "susceptibility", "binder"}) {
    EXPECT_LT(improved.quantities[name].error, 0.8 * plain.quantities[name].error) << name;
  }
  EXPECT_NEAR(improved.quantities["specific_heat_horizontal"].value +
                  improved.quantities["specific_heat_strip"].value +
                  improved.quantities["specific_heat_string"].value,
              improved.specific_heat.value, 1e-12);
}

TEST(ControlVariates, AreNotUsedInAShortChain) {
  EXPECT_FALSE(estimate(calibration::simulate_point(near_tc, 1800).samples).improved);
}

TEST(ControlVariates, SlowHalveTheVarianceOfTheEnergyInAChainOf2500Sweeps) {
  const Model model{6, 4, 4};
  sim::ChainSpec spec{.model = model,
                      .size = {2, 12},
                      .beta = 1 / (1.01 * exact::critical_point(model).tc),
                      .thermalization = 100};
  const double energy = exact::torus(model, spec.size, spec.beta).energy;
  double improved = 0;
  double plain = 0;
  // The ratio is about 0.35, and 300 chains fix it to 10%.
  for (; spec.seed <= 300; ++spec.seed) {
    const analysis::Estimates estimates = estimate(calibration::simulate_point(spec, 2500).samples);
    if (estimates.convergence != analysis::Convergence::converged) continue;
    improved += std::pow(estimates.energy.value - energy, 2);
    plain += std::pow(estimates.energy_plain.value - energy, 2);
  }
  RecordProperty("ratio", std::to_string(improved / plain));
  EXPECT_LT(improved, 0.5 * plain);
}

TEST(ControlVariates, AShortReplicaWithoutSeriesTakesNothingFromALongOne) {
  analysis::Samples samples = calibration::simulate_point(near_tc, 30'000, 2).samples;
  samples.replicas[1].length = 0;
  const analysis::Estimates alone = estimate(samples);
  samples.replicas[1].length = 1000;
  samples.replicas[1].named.clear();
  const analysis::Estimates mixed = estimate(samples);
  EXPECT_TRUE(mixed.improved);
  // Each error is known to 5%, and the two are correlated.
  EXPECT_NEAR(mixed.string_correlations.at(0).error / alone.string_correlations.at(0).error, 1,
              0.2);
  for (const char* name : {"specific_heat", "xi2_horizontal"}) {
    EXPECT_NEAR(mixed.quantities[name].error / alone.quantities[name].error, 1, 0.2) << name;
    EXPECT_LT(std::abs(pull(mixed.quantities[name], alone.quantities[name].value)), 2) << name;
  }
}

TEST(ControlVariates, SlowCarryTheirGainIntoTheCurvesWithErrorsThatHold) {
  std::vector<double> heat;
  std::vector<double> free_energy;
  double improved_variance = 0;
  double plain_variance = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    std::vector<analysis::Simulation> simulations;
    for (const double beta : {0.0, 0.2, 0.4}) {
      simulations.push_back(calibration::simulate_point(
          {.model = near_tc.model, .size = {1, 3}, .beta = beta, .seed = seed}, 8000));
    }
    const auto between = [](const analysis::Results& results) {
      return results.curves.at(0).segments.at(0).at(20);
    };
    const analysis::Results improved = analyze(simulations);
    for (analysis::Simulation& simulation : simulations)
      simulation.samples.replicas[0].named.clear();
    const analysis::Estimate estimate = between(improved).quantities["specific_heat"];
    heat.push_back(
        pull(estimate, exact::torus(near_tc.model, {1, 3}, between(improved).beta).specific_heat));
    free_energy.push_back(
        pull(improved.points[0].free_energy, improved.points[0].exact.free_energy));
    improved_variance += std::pow(estimate.error, 2);
    plain_variance += std::pow(between(analyze(simulations)).quantities["specific_heat"].error, 2);
  }
  expect_unit_pulls(heat, "curve");
  expect_unit_pulls(free_energy, "free energy");
  EXPECT_GT(plain_variance, 1.5 * improved_variance);
}

}  // namespace
}  // namespace ising_holes::test

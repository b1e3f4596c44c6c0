#include "analysis/estimates.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/analysis/sources.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/support/enumeration.hpp"

namespace ising_holes::test {
namespace {

using analysis::Convergence;
using analysis::Estimates;

TEST(Estimates, FindTheAutocorrelationTimeAndErrorsOfAr1) {
  constexpr double length = 400'000;
  for (const double memory : {0.0, 0.5, 0.9, 0.98}) {
    const Estimates estimates = estimate_ar1({ar1(memory, static_cast<std::size_t>(length), 1)});
    const double tau = (1 + memory) / (2 * (1 - memory));
    const double tau_of_squares = (1 + memory * memory) / (2 * (1 - memory * memory));
    // The window is 6 tau, or 3 to 4 of the 16384 bins; Madras and Sokal give the noise from that.
    const double tau_noise =
        std::sqrt(2 * (2 * std::max(6 * tau, 4 * length / 16384) + 1) / length);
    const double error_noise = 1 / std::sqrt(2.0 * static_cast<double>(estimates.blocks - 1));
    EXPECT_EQ(estimates.convergence, Convergence::converged);
    EXPECT_NEAR(estimates.tau_energy / tau, 1, 4 * tau_noise) << memory;
    EXPECT_NEAR(estimates.energy.error / (2 * ar1_spread / ar1_spins * std::sqrt(2 * tau / length)),
                1, 4 * error_noise);
    EXPECT_NEAR(estimates.specific_heat.error / (ar1_heat * std::sqrt(4 * tau_of_squares / length)),
                1, 4 * error_noise);
  }
}

TEST(Estimates, SlowPullsOfAr1HaveUnitWidth) {
  std::vector<double> energy;
  std::vector<double> heat;
  std::vector<double> tau;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Estimates estimates =
        estimate_ar1({ar1(0.7, 4000, 2 * seed), ar1(0.7, 3000, 2 * seed + 1)});
    energy.push_back(pull(estimates.energy, 0));
    heat.push_back(pull(estimates.specific_heat, ar1_heat));
    tau.push_back(analysis::pull({estimates.tau_energy, estimates.tau_energy_error}, 1.7 / 0.6));
  }
  // A low tau comes with a low error, as a low variance does. Its relative error is 10% here, which
  // shifts the mean of its pulls by about as much.
  expect_unit_pulls(tau, "tau", 0.15);
  expect_unit_pulls(energy, "energy");
  expect_unit_pulls(heat, "specific heat");
}

TEST(Estimates, CountTauInSweeps) {
  const Measurements series = ar1(0.5, 10'000, 1);
  EXPECT_DOUBLE_EQ(estimate_ar1({series}, 100'000, 7).tau_energy,
                   7 * estimate_ar1({series}).tau_energy);
}

TEST(Estimates, CallTauABoundWhereMeasurementsAreTooSparseToResolveIt) {
  const Estimates sparse = estimate_ar1({ar1(0, 10'000, 1)}, 1000, 100);
  EXPECT_TRUE(sparse.tau_is_bound);
  EXPECT_EQ(sparse.dropped, 0);
  EXPECT_FALSE(estimate_ar1({ar1(0, 10'000, 1)}).tau_is_bound);
  EXPECT_FALSE(estimate_ar1({ar1(0.8, 10'000, 1)}, 100'000, 100).tau_is_bound);
}

TEST(Estimates, LoseNoDigitsToALargeMean) {
  Measurements series = ar1(0, 5000, 1);
  const Estimates centred = estimate_ar1({series});
  for (Measurement& measurement : series) measurement.string *= 2;
  // Each block's mean is rounded in proportion to its distance from 0, in spreads. Sums of squares
  // would lose the square of that: 3e-3.
  const double distance = ar1_spins / 2 / ar1_spread;
  EXPECT_NEAR(estimate_ar1({series}).specific_heat.value / centred.specific_heat.value, 1,
              0x1p-52 * distance * static_cast<double>(centred.blocks));
}

TEST(Estimates, MeetEnumerationInEveryQuantity) {
  const Model model{2, 1, 2, 1, 0.6};
  const Size size{2, 1};
  const Averages exact = averages(model, size, enumerate(model, size), 0.5);
  const Estimates found =
      estimate(simulation_of(model, size, 0.5, boltzmann(model, size, 0.5, 200'000, 1)).samples);
  EXPECT_LT(std::abs(pull(found.energy, exact.energy)), 4);
  EXPECT_LT(std::abs(pull(found.specific_heat, exact.specific_heat)), 4);
  EXPECT_LT(std::abs(pull(found.abs_magnetization, exact.abs_magnetization)), 4);
  EXPECT_LT(std::abs(pull(found.susceptibility, exact.susceptibility)), 4);
  EXPECT_LT(std::abs(pull(found.binder, exact.binder)), 4);
  EXPECT_LT(std::abs(pull(found.quantities["magnetization_squared"], exact.magnetization_squared)),
            4);
}

TEST(Estimates, SlowALengthLostInItsNoiseHasNoError) {
  // The high-temperature series gives 0.102, and noise alone gives values up to 1.
  const Estimates hot = estimate(calibration::simulate_point({{}, {32, 32}, 0.01}, 20'000).samples);
  for (const char* name : {"xi2_horizontal", "xi2_vertical", "xi2_over_l"}) {
    EXPECT_TRUE(std::isnan(hot.quantities[name].error));
    EXPECT_EQ(hot.reasons[analysis::quantity_index(name)], analysis::Reason::near_zero);
  }
}

TEST(Estimates, SlowControlVariatesDoNotCostALengthItsError) {
  const Model model{2, 6, 6};
  for (const double reduced : {0.992, 0.996, 1.0}) {
    const double beta = 1 / (reduced * exact::critical_point(model).tc);
    const Estimates found = estimate(
        calibration::simulate_point(
            {.model = model, .size = {4, 121}, .beta = beta, .thermalization = 200}, 15'000)
            .samples);
    EXPECT_TRUE(found.improved);
    EXPECT_GT(found.quantities["xi2_over_l"].error, 0);
  }
}

}  // namespace
}  // namespace ising_holes::test

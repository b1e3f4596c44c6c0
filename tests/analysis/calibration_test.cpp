#include <gtest/gtest.h>

#include "tests/analysis/sources.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::test {
namespace {

class Calibration : public testing::TestWithParam<sim::Algorithm> {
 protected:
  static analysis::Simulation run(const Size& size, double beta, std::uint64_t seed,
                                  std::int64_t sweeps) {
    const Model model{3, 2, 3, 1, 0.5};
    return simulation_of(model, size, beta,
                         simulate({.model = model,
                                   .size = size,
                                   .beta = beta,
                                   .algorithm = GetParam(),
                                   .seed = seed,
                                   .thermalization = 200},
                                  sweeps));
  }
};

TEST_P(Calibration, SlowPullsOfTwoHundredChainsHaveUnitWidth) {
  std::vector<double> energy;
  std::vector<double> heat;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const analysis::Point point = analysis::analyze({run({3, 6}, 0.75, seed, 6000)}).points[0];
    ASSERT_TRUE(point.is_ok());
    energy.push_back(pull(point.estimates.energy, point.exact.energy));
    heat.push_back(pull(point.estimates.specific_heat, point.exact.specific_heat));
  }
  expect_unit_pulls(energy, "energy");
  expect_unit_pulls(heat, "specific heat");
}

TEST_P(Calibration, SlowPullsOfTheFreeEnergyOfTwoHundredStudiesHaveUnitWidth) {
  std::vector<double> pulls;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    std::vector<analysis::Simulation> simulations;
    for (const double beta : {0.0, 0.25, 0.5}) simulations.push_back(run({1, 3}, beta, seed, 5000));
    const analysis::Point coldest = analyze(simulations).points[0];
    pulls.push_back(pull(coldest.free_energy, coldest.exact.free_energy));
  }
  expect_unit_pulls(pulls, "free energy");
}

TEST(RandomStudies, SlowAPartOfTheCalibrationPasses) {
  const calibration::Findings findings = calibration::random_studies(0.04);
  EXPECT_GT(findings.size(), 20U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

TEST(RandomStudies, SlowAPartOfTheCalibrationOfCellsPasses) {
  const calibration::Findings findings = calibration::random_cell_studies(0.08);
  EXPECT_GT(findings.size(), 20U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

INSTANTIATE_TEST_SUITE_P(Algorithms, Calibration,
                         testing::Values(sim::Algorithm::swendsen_wang, sim::Algorithm::wolff),
                         [](const auto& test) {
                           return test.index == 0 ? "SwendsenWang" : "Wolff";
                         });

}  // namespace
}  // namespace ising_holes::test

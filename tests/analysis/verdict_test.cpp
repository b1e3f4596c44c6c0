#include "analysis/verdict.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "sim/reference.hpp"
#include "tests/analysis/sources.hpp"

namespace ising_holes::test {
namespace {

using analysis::Outcome;

/// A converged point whose e and c lie this many errors from the exact values.
analysis::Point point_at(double energy_pull, double heat_pull, double correlation = 0) {
  analysis::Point point;
  point.status = analysis::Status::ok;
  point.exact = {.energy = -1, .specific_heat = 1};
  point.estimates.energy = {-1 + 1e-4 * energy_pull, 1e-4};
  point.estimates.specific_heat = {1 + 1e-3 * heat_pull, 1e-3};
  point.estimates.correlation = correlation;
  point.estimates.independent_samples = 2e6;
  point.estimates.blocks = 256;
  return point;
}

Outcome outcome_of(const std::vector<analysis::Point>& points) { return judge(points, {}).outcome; }

TEST(Verdict, IsInconclusiveWithNothingConverged) {
  analysis::Point point = point_at(50, 50);
  point.status = analysis::Status::unconverged;
  EXPECT_EQ(outcome_of({point}), Outcome::inconclusive);
  EXPECT_EQ(outcome_of({point, point_at(1, 1)}), Outcome::agree);
}

TEST(Verdict, SeesOneBadPointAmongManyAndASmallErrorEverywhere) {
  std::vector points(1000, point_at(1, -1));
  EXPECT_EQ(outcome_of(points), Outcome::agree);
  points[7] = point_at(0, 7);
  EXPECT_EQ(outcome_of(points), Outcome::disagree);
  EXPECT_EQ(judge(points, {}).worst_point, 7U);
  EXPECT_EQ(judge(points, {}).worst_quantity, "specific_heat");
  EXPECT_EQ(outcome_of(std::vector(1000, point_at(1.2, 1))), Outcome::disagree);
}

TEST(Verdict, RespectsTheCorrelationOfEnergyAndHeat) {
  EXPECT_EQ(outcome_of({point_at(2.5, 2.5, 0.7)}), Outcome::agree);
  EXPECT_EQ(outcome_of({point_at(2.5, -2.5, 0.7)}), Outcome::disagree);
}

TEST(Verdict, AllowsMoreWithFewBlocks) {
  analysis::Point point = point_at(4.3, 0);
  EXPECT_EQ(outcome_of({point}), Outcome::disagree);
  point.estimates.blocks = 32;
  EXPECT_EQ(outcome_of({point}), Outcome::agree);
}

TEST(Verdict, NotesTooLittleScatter) {
  EXPECT_TRUE(judge(std::vector(20, point_at(0.3, 0.3)), {}).suspiciously_small);
  EXPECT_FALSE(judge(std::vector(20, point_at(1, 1)), {}).suspiciously_small);
}

TEST(Verdict, SlowRaisesNoMoreFalseAlarmsThanItsPValueSays) {
  // From infinite temperature to a lattice that is all but frozen.
  const Model model{2, 1, 2, 1, 0.6};
  constexpr int studies = 500;
  constexpr double level = 0.05;
  int alarms = 0;
  std::uint64_t seed = 0;
  for (int study = 0; study < studies; ++study) {
    std::vector<analysis::Simulation> simulations;
    for (const double beta : {0.0, 0.3, 0.6, 1.0, 1.4, 2.0}) {
      simulations.push_back(
          simulation_of(model, {1, 2}, beta, boltzmann(model, {1, 2}, beta, 2000, ++seed)));
    }
    alarms += analyze(simulations).verdict.p_value < level ? 1 : 0;
  }
  EXPECT_LT(alarms, studies * level + 4 * std::sqrt(studies * level));
  EXPECT_GT(alarms, 0);
}

TEST(Verdict, SlowRaisesNoAlarmOverManyChainsThatOnlyJustConverged) {
  std::vector<analysis::Point> points(10'000);

  for (std::size_t i = 0; i < points.size(); ++i) {
    // 320 tau, where 400 are needed: only those that happen to understate tau converge.
    points[i].estimates = estimate(simulation_of({}, ar1_size, 1, ar1(0.6, 640, i)).samples);
    points[i].exact = {.energy = 0, .specific_heat = ar1_heat};
    if (points[i].estimates.convergence == analysis::Convergence::converged)
      points[i].status = analysis::Status::ok;
  }
  const analysis::Verdict verdict = judge(points, {});
  EXPECT_GT(verdict.points, 1000U);
  EXPECT_EQ(verdict.outcome, Outcome::agree);
}

const Model honest{3, 2, 3, 1, 0.8};
constexpr Size small{3, 6};

/// The verdict on measurements that claim to be of the honest model.
Outcome verdict_on(Measurements measurements, double beta) {
  return analysis::analyze({simulation_of(honest, small, beta, std::move(measurements))})
      .verdict.outcome;
}

TEST(Verdict, SlowCatchesABondProbabilityOffByOnePerCent) {
  constexpr double beta = 0.6;
  const auto biased = [](double coupling) {
    return -std::log1p(1.01 * std::expm1(-2 * beta * coupling)) / (2 * beta);
  };
  const Model faulty{3, 2, 3, biased(honest.j_vertical), biased(honest.j_horizontal)};
  EXPECT_EQ(verdict_on(simulate({honest, small, beta}, 20'000), beta), Outcome::agree);
  EXPECT_EQ(verdict_on(simulate({faulty, small, beta}, 20'000), beta), Outcome::disagree);
}

TEST(Verdict, SlowCatchesAStringTooLongByOne) {
  constexpr double beta = 0.6;
  Model faulty = honest;
  ++faulty.string_length;
  // Scaled to the honest number of bonds, so that only the physics can give it away.
  Measurements measurements = simulate({faulty, small, beta}, 50'000);
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    measurements[i].string = (3 * measurements[i].string + static_cast<std::int64_t>(i % 4)) / 4;
  }
  EXPECT_EQ(verdict_on(measurements, beta), Outcome::disagree);
}

TEST(Verdict, SlowCatchesWolffMeasuringOnceEnoughSpinsHaveFlipped) {
  constexpr double beta = 0.7;
  const std::int64_t spins = lattice_counts(honest, small).spins;
  const auto measure_when = [&](auto is_time) {
    sim::reference::Wolff wolff(honest, small, beta, 1);
    for (int i = 0; i < 1000; ++i) wolff.flip_cluster();
    Measurements measurements(20'000);
    for (Measurement& measurement : measurements) {
      for (std::int64_t clusters = 0, flipped = 0; !is_time(clusters, flipped); ++clusters)
        flipped += wolff.flip_cluster();
      measurement = wolff.measure();
    }
    return measurements;
  };
  EXPECT_EQ(verdict_on(measure_when([](auto clusters, auto) { return clusters == 3; }), beta),
            Outcome::agree);
  EXPECT_EQ(verdict_on(measure_when([&](auto, auto flipped) { return flipped >= spins; }), beta),
            Outcome::disagree);
}

}  // namespace
}  // namespace ising_holes::test

#include "analysis/comparison/verdict.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "analysis/numerics.hpp"
#include "tests/analysis/sources.hpp"

namespace ising_holes::test {
namespace {

using analysis::Outcome;

/// A converged point whose e and c lie this many errors from the exact values.
analysis::Point point_at(double energy_pull, double heat_pull, double correlation = 0) {
  analysis::Point point;
  point.reason = analysis::Reason::none;
  point.exact = {.energy = -1, .specific_heat = 1};
  point.exact_quantities = {-1, 1};
  analysis::Estimates& estimates = point.estimates;
  estimates.energy = {-1 + 1e-4 * energy_pull, 1e-4};
  estimates.specific_heat = {1 + 1e-3 * heat_pull, 1e-3};
  estimates.quantities.values = {estimates.energy, estimates.specific_heat};
  estimates.correlation = correlation;
  estimates.quantity_errors = {{0, 1}, {1, correlation, correlation, 1}, 256};
  return point;
}

Outcome outcome_of(const std::vector<analysis::Point>& points) { return judge(points).outcome; }

TEST(Verdict, IsInconclusiveWithNothingConverged) {
  analysis::Point point = point_at(50, 50);
  point.reason = analysis::Reason::too_short;
  EXPECT_EQ(outcome_of({point}), Outcome::inconclusive);
  EXPECT_EQ(outcome_of({point, point_at(1, 1)}), Outcome::agree);
}

TEST(Verdict, SeesOneBadPointAmongManyAndASmallErrorEverywhere) {
  std::vector points(1000, point_at(1, -1));
  EXPECT_EQ(outcome_of(points), Outcome::agree);
  points[7] = point_at(0, 7);
  EXPECT_EQ(outcome_of(points), Outcome::disagree);
  EXPECT_EQ(judge(points).worst_point, 7U);
  EXPECT_EQ(judge(points).worst_quantity, "specific_heat");
  EXPECT_EQ(outcome_of(std::vector(1000, point_at(1.2, 1))), Outcome::disagree);
}

TEST(Verdict, RespectsTheCorrelationOfEnergyAndHeat) {
  EXPECT_EQ(outcome_of({point_at(2.5, 2.5, 0.7)}), Outcome::agree);
  EXPECT_EQ(outcome_of({point_at(2.5, -2.5, 0.7)}), Outcome::disagree);
}

TEST(Verdict, OppositePullsDoNotCancelHoweverStrongTheCorrelation) {
  for (const double correlation : {0.81, 0.95, 0.999999, 1.0}) {
    EXPECT_EQ(outcome_of({point_at(10, -10, correlation)}), Outcome::disagree);
    EXPECT_EQ(outcome_of({point_at(0, 3, correlation)}), Outcome::disagree);
    EXPECT_EQ(outcome_of({point_at(3, 3, -correlation)}), Outcome::disagree);
    EXPECT_EQ(outcome_of({point_at(2.5, 2.5, correlation)}), Outcome::agree);
  }
}

TEST(Verdict, ItsPValueFollowsFromTheChiSquaredThatItPrints) {
  const analysis::Verdict verdict = judge(std::vector(500, point_at(1.05, 1.05)));
  ASSERT_EQ(verdict.energy_and_heat.degrees, 1000);
  const double tail = analysis::chi_squared_tail(verdict.energy_and_heat.value, 1000);
  EXPECT_LT(tail, 0.05);
  EXPECT_NEAR(verdict.p_value, 1 - (1 - tail) * (1 - tail), 1e-12);  // The least of two tests.
}

TEST(Verdict, AllowsMoreWithFewBlocks) {
  analysis::Point point = point_at(4.3, 0);
  EXPECT_EQ(outcome_of({point}), Outcome::disagree);
  point.estimates.quantity_errors.blocks = 32;
  EXPECT_EQ(outcome_of({point}), Outcome::agree);
}

TEST(Verdict, NotesTooLittleScatter) {
  EXPECT_TRUE(judge(std::vector(20, point_at(0.3, 0.3))).suspiciously_small);
  EXPECT_FALSE(judge(std::vector(20, point_at(1, 1))).suspiciously_small);
}

TEST(Verdict, SlowHoldsWhereTwoEnergiesAreEquallyLikely) {
  // A ring of three has its variance at a maximum at beta = ln(3) / 4.
  std::vector<analysis::Simulation> simulations;
  for (std::uint64_t i = 0; i < 40; ++i) {
    const double beta = 0.265 + 0.0005 * static_cast<double>(i);
    simulations.push_back(simulation_of({}, {1, 3}, beta, boltzmann({}, {1, 3}, beta, 20'000, i)));
  }
  const analysis::Results results = analyze(simulations);
  EXPECT_EQ(results.verdict.outcome, Outcome::agree);
  for (const analysis::Point& point : results.points) {
    const analysis::Estimate heat = point.estimates.quantities["specific_heat_horizontal"];
    EXPECT_NEAR(heat.error / point.estimates.specific_heat.error, 1, 0.05);
  }
}

TEST(Verdict, SlowErrorsAreNeverBelowTheRoundingOfTheirValues) {
  for (const double weak : {1e-12, 1e-16}) {
    const Model model{1, 1, 1, 1, weak};
    const analysis::Results results = analysis::analyze(
        {simulation_of(model, {2, 8}, 100, simulate({model, {2, 8}, 100}, 5000))});
    EXPECT_EQ(results.verdict.outcome, Outcome::agree);
    EXPECT_LT(std::abs(pull(results.points[0].estimates.energy, results.points[0].exact.energy)),
              4);
  }
  const analysis::Point hot =
      analysis::analyze({simulation_of({}, {4, 4}, 1e-25, simulate({{}, {4, 4}, 1e-25}, 5000))})
          .points[0];
  EXPECT_LT(std::abs(pull(hot.free_energy, hot.exact.free_energy)), 4);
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

}  // namespace
}  // namespace ising_holes::test

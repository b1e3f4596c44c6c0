#include <gmock/gmock.h>

#include <cmath>

#include "model/excitations.hpp"
#include "tests/analysis/sources.hpp"
#include "tests/calibration/tally.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/random_cell.hpp"

namespace ising_holes::test {
namespace {

using analysis::Convergence;
using analysis::Estimates;
using testing::Contains;

analysis::Results run_point(const Model& model, const Size& size, double beta,
                            std::int64_t sweeps) {
  return analysis::analyze(
      {simulation_of(model, size, beta, simulate({model, size, beta}, sweeps))});
}

TEST(Convergence, SlowChainsThatOnlyJustPassHaveErrorsThatHold) {
  // At 560 tau, where 700 are needed, those chains pass whose pilots understate tau. Estimates from
  // the whole of such chains would have pulls of c with a mean of about -0.35.
  calibration::Pulls energy;
  calibration::Pulls heat;
  for (std::uint64_t seed = 0; seed < 6000; ++seed) {
    const Estimates estimates = estimate_ar1({ar1(0.6, 1120, seed)});
    if (estimates.convergence != Convergence::converged) continue;
    energy.add(estimates.energy, 0);
    heat.add(estimates.specific_heat, ar1_heat);
  }
  ASSERT_GT(heat.count(), 500);
  for (const calibration::Pulls& pulls : {energy, heat}) {
    EXPECT_TRUE(pulls.finding("").passes) << pulls.finding("").text;
  }
}

TEST(Convergence, SlowRareStrongBondsAreNoticedWhileWeakOnesFluctuate) {
  // The strong bonds hold 9% of c, and break about once in these chains.
  const Model weak_rows{1, 1, 1, 1, 0.01};
  const analysis::Results results = run_point(weak_rows, {2, 8}, 1 / 0.3, 20'000);
  EXPECT_EQ(results.points[0].reason, analysis::Reason::frozen);
  ASSERT_THAT(reasons_in(results), testing::ElementsAre(analysis::Reason::frozen));
  EXPECT_THAT(bond_kinds, Contains(results.warnings[0].cause.subject));
  EXPECT_GT(results.points[0].estimates.sweeps_needed, 20'000);
  const Estimates turned =
      run_point({1, 0, 1, 0.01, 1}, {8, 4}, 1 / 0.3, 20'000).points[0].estimates;
  EXPECT_EQ(turned.convergence, Convergence::frozen);
  EXPECT_EQ(turned.frozen_bonds, "horizontal");
}

TEST(Convergence, SlowTheAdviceForRareBondsSuffices) {
  for (const Model& model : {Model{1, 1, 1, 1, 0.01}, Model{1, 1, 1, 1, 1}}) {
    const double beta = model.j_horizontal < 1 ? 2.5 : 1.2;
    const Estimates first = run_point(model, {2, 8}, beta, 2000).points[0].estimates;
    ASSERT_EQ(first.convergence, Convergence::frozen);
    ASSERT_LT(first.sweeps_needed, 5e6);
    const analysis::Results results =
        run_point(model, {2, 8}, beta, static_cast<std::int64_t>(first.sweeps_needed));
    EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree);
  }
}

TEST(Convergence, StrongBondsThatNeverMatterDoNotHoldAChainBack) {
  const analysis::Results results = run_point({1, 1, 1, 1, 0.01}, {2, 8}, 20, 10'000);
  EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree);
  EXPECT_TRUE(std::isnan(results.points[0].estimates.quantities["specific_heat_strip"].error));
}

TEST(Convergence, SaysWhenNoPracticalLengthWouldDo) {
  const analysis::Results results = run_point({}, {4, 4}, 5, 2000);
  EXPECT_EQ(results.points[0].estimates.convergence, Convergence::frozen);
  EXPECT_TRUE(std::isnan(results.points[0].estimates.sweeps_needed));
  EXPECT_EQ(results.warnings.at(0).cause.reason, analysis::Reason::frozen);
}

TEST(Convergence, TheBoundsOnExcitationsHoldForEveryShapeAndBoundary) {
  std::vector<Geometry> models{Model{1, 0, 1, 1, 0.1}, Model{2, 1, 1, 0.2, 1},
                               Model{1, 1, 3, 1, 1}};
  for (std::size_t i = 0; i < 6; ++i)
    models.emplace_back(Model(models[i / 2].as_strips()), i % 2 == 0 ? 0.1 : 2.0);
  std::mt19937_64 random(1);
  for (int i = 0; i < 27; ++i)
    models.emplace_back(random_cell(random, 1 + i % 3, 1 + i / 3 % 3), 1, 0.4, 0.7);
  for (const Geometry& model : models) {
    for (Size size : {Size{1, 1}, Size{1, 3}, Size{2, 1}, Size{2, 2}}) {
      if (model.spins(size) > 16) continue;
      for (const Boundary boundary : boundaries) {
        size.boundary = boundary;
        const Counts counts = model.counts(size);
        const std::vector<Level> levels = enumerate(model, size);
        for (const double beta : {0.3, 3.0}) {
          const std::vector<double> weights = probabilities(model, size, levels, beta);
          PerKind broken{};
          for (std::size_t i = 0; i < levels.size(); ++i) {
            const Measurement& m = levels[i].measurement;
            broken[0] += weights[i] * static_cast<double>(counts.horizontal_bonds - m.horizontal);
            broken[1] += weights[i] * static_cast<double>(counts.strip_bonds - m.strip);
            broken[2] += weights[i] * static_cast<double>(counts.string_bonds - m.string);
          }
          const auto bounds = excitations(model, size, beta);
          for (std::size_t k = 0; k < broken.size(); ++k) {
            SCOPED_TRACE(to_string(model) + " " + to_string(size) + " " + std::to_string(k));
            EXPECT_EQ(bounds[k].energy > 0, broken[k] > 0);
            EXPECT_LE(broken[k], bounds[k].most * (1 + 1e-9));
            // Two flips, such as those of a pair's two spins, can break the same bond.
            EXPECT_GE(2 * broken[k] * (1 + 1e-9), bounds[k].fewest);
          }
        }
      }
    }
  }
}

TEST(Convergence, AMissedTargetIsReportedWithALengthThatReachesIt) {
  const auto run = [](std::int64_t sweeps) {
    auto simulation = simulation_of({}, ar1_size, 1, ar1(0.5, static_cast<std::size_t>(sweeps), 1));
    simulation.target_error = 0.01;
    return analysis::estimate_study({simulation});
  };
  const analysis::StudyEstimates missed = run(5000);
  EXPECT_EQ(missed.points[0].reason, analysis::Reason::missed_target);
  EXPECT_TRUE(missed.points[0].is_ok());
  const double needed = missed.points[0].estimates.sweeps_needed;
  EXPECT_EQ(run(static_cast<std::int64_t>(needed)).points[0].reason, analysis::Reason::none);
}

TEST(Convergence, AShortSeriesIsUnconvergedAndItsAdviceSuffices) {
  const Estimates estimates = estimate_ar1({ar1(0.9, 1000, 1)});
  ASSERT_EQ(estimates.convergence, Convergence::too_short);
  const auto advised = static_cast<std::size_t>(estimates.sweeps_needed);
  EXPECT_EQ(estimate_ar1({ar1(0.9, advised, 1)}).convergence, Convergence::converged);
}

TEST(Convergence, AnyLengthIsAllowed) {
  for (std::size_t length = 0; length < 70; ++length) {
    const Estimates estimates = estimate_ar1({ar1(0, length, length)}, 0);
    EXPECT_NE(estimates.convergence, Convergence::converged);
    EXPECT_EQ(std::isfinite(estimates.energy.value), length > 0);
    EXPECT_EQ(estimates.sweeps_needed > static_cast<double>(length), length > 0);
  }
}

TEST(Convergence, AFrozenOrNearlyFrozenSeriesIsUnconverged) {
  Measurements series(100'000, ar1(0, 1, 1)[0]);
  EXPECT_EQ(estimate_ar1({series}).convergence, Convergence::frozen);
  EXPECT_EQ(estimate_ar1({series}).specific_heat.value, 0);
  for (std::size_t i = 0; i < series.size(); i += 9001) --series[i].horizontal;
  EXPECT_EQ(estimate_ar1({series}).convergence, Convergence::frozen);
}

TEST(Convergence, ATransientIsDropped) {
  Measurements series = ar1(0.9, 50'000, 1);
  EXPECT_EQ(estimate_ar1({series}).dropped, 0);
  for (std::size_t i = 0; i < 1000; ++i)
    series[i].horizontal += std::llround(1000 * ar1_spread * std::pow(0.9, i));
  const Estimates estimates = estimate_ar1({series}, 0);
  EXPECT_GT(estimates.dropped, 100);
  EXPECT_LT(estimates.dropped, 1000);
  EXPECT_LT(std::abs(pull(estimates.specific_heat, ar1_heat)), 4);
}

TEST(Convergence, ReplicasThatDisagreeAreNoticed) {
  std::vector replicas{ar1(0.5, 20'000, 1), ar1(0.5, 20'000, 2), ar1(0.5, 20'000, 3)};
  EXPECT_EQ(estimate_ar1(replicas).convergence, Convergence::converged);
  for (Measurement& measurement : replicas[1])
    measurement.horizontal += std::llround(0.3 * ar1_spread);
  EXPECT_EQ(estimate_ar1(replicas).convergence, Convergence::replicas_disagree);
}

TEST(Convergence, SlowThousandsOfShortReplicasAreStillCompared) {
  std::vector<Measurements> replicas;
  for (std::uint64_t seed = 0; seed < 10'000; ++seed) replicas.push_back(ar1(0.5, 256, seed));
  EXPECT_EQ(estimate_ar1(replicas).convergence, Convergence::converged);
  for (std::size_t i = 0; i < replicas.size(); i += 2) {
    for (Measurement& measurement : replicas[i])
      measurement.horizontal += std::llround(0.3 * ar1_spread);
  }
  EXPECT_EQ(estimate_ar1(replicas).convergence, Convergence::replicas_disagree);
}

}  // namespace
}  // namespace ising_holes::test

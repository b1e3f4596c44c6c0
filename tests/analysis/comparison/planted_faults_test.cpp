#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "tests/analysis/sources.hpp"
#include "tests/textbook/reference.hpp"

namespace ising_holes::test {
namespace {

using analysis::Outcome;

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

TEST(Verdict, SlowCatchesAMaskThatIsOffByOneColumn) {
  // The faulty cell has as many bonds of each kind, so only the physics can give it away.
  const Pattern right("o-o-o o-\n| | :\no-o o~o-\n|   | :\n");
  const Pattern shifted("o-o-o o-\n  | | :\no-o o~o-\n: |   |\n");
  const auto verdict_with = [&](const Pattern& cell) {
    sim::ChainSpec spec{.size = {4, 3}, .beta = 0.7};
    spec.set_geometry({cell, 1, 0.8, 0.6});
    analysis::Simulation simulation =
        simulation_of(spec.model, spec.size, spec.beta, simulate(spec, 50'000));
    simulation.samples.set_geometry({right, 1, 0.8, 0.6});
    return analysis::analyze({simulation}).verdict.outcome;
  };
  EXPECT_EQ(verdict_with(right), Outcome::agree);
  EXPECT_EQ(verdict_with(shifted), Outcome::disagree);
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

TEST(Verdict, SlowCatchesOneBondLeftAcrossAnOpenEdge) {
  constexpr double beta = 0.7;
  constexpr Size open{2, 2, Boundary::open};
  const std::vector<sim::reference::Bond> right = sim::reference::list_bonds(honest, open);
  // Swendsen-Wang on a given list of bonds, with the energy counted on the right ones.
  const auto verdict_with = [&](const std::vector<sim::reference::Bond>& bonds) {
    std::mt19937_64 random(1);
    sim::reference::Spins spins(lattice_counts(honest, open).spins, 1);
    sim::reference::Clusters clusters;
    Measurements measurements(50'000);
    for (Measurement& measurement : measurements) {
      clusters.reset(spins.size());
      for (const auto& [from, to, kind, is_vertical] : bonds) {
        const bool horizontal = kind == BondKind::horizontal;
        const double closed =
            std::exp(-2 * beta * (horizontal ? honest.j_horizontal : honest.j_vertical));
        if (spins[from] == spins[to] && static_cast<double>(random()) > closed * 0x1p64)
          clusters.join(from, to);
      }
      for (sim::reference::Site site = 0; site < std::ssize(spins); ++site) {
        const sim::reference::Site root = clusters.root(site);
        spins[site] =
            root < site ? spins[root] : static_cast<std::int8_t>(random() % 2 == 0 ? 1 : -1);
      }
      measurement = sim::reference::measure(right, spins);
    }
    return analysis::analyze({simulation_of(honest, open, beta, std::move(measurements))})
        .verdict.outcome;
  };
  EXPECT_EQ(verdict_with(right), Outcome::agree);
  std::vector<sim::reference::Bond> faulty = right;
  faulty.push_back({5, 0, BondKind::horizontal});  // The ends of the first row.
  EXPECT_EQ(verdict_with(faulty), Outcome::disagree);
}

analysis::Verdict verdict_on(const sim::ChainSpec& spec, const Measurements& measurements,
                             const std::vector<NamedSeries>& named) {
  analysis::Simulation simulation = simulation_of(spec.model, spec.size, spec.beta, {});
  simulation.samples.replicas = {analysis::series_of(measurements, named)};
  return analysis::analyze({simulation}).verdict;
}

TEST(Verdict, SlowCatchesStringsWhoseEndsAreReadFromTheWrongColumn) {
  const sim::ChainSpec spec{honest, {2, 2}, 0.6};
  const auto verdict_with = [&](std::int64_t column) {
    sim::Chain chain(spec);
    Measurements measurements;
    chain.advance(spec.thermalization, measurements);
    NamedSeries correlation{"correlation_1", stretch_length, std::vector<double>(2000)};
    for (std::int64_t i = 0; i < 2000 * stretch_length; ++i) {
      chain.advance(1, measurements);
      const std::vector<std::uint64_t> spins = chain.state().spins;
      const auto mean_of_ends = [&](std::int64_t at) {
        return (sim::spin_at(honest, spec.size, spins, 2, at) +
                sim::spin_at(honest, spec.size, spins, 5, at)) /
               2.0;
      };
      correlation.values[i / stretch_length] +=
          mean_of_ends(column) * mean_of_ends(column + 3) / stretch_length;
    }
    return verdict_on(spec, measurements, {correlation});
  };
  EXPECT_EQ(verdict_with(2).outcome, Outcome::agree);
  const analysis::Verdict faulty = verdict_with(1);
  EXPECT_EQ(faulty.outcome, Outcome::disagree);
  EXPECT_EQ(faulty.worst_quantity, "correlation");
}

TEST(Verdict, SlowCatchesABondCountedAsTheWrongKind) {
  constexpr double beta = 0.6;
  Measurements measurements = simulate({honest, small, beta}, 20'000);
  // One satisfied bond in five measurements changes its kind, which leaves the energy alone.
  for (std::size_t i = 0; i < measurements.size(); i += 5) {
    --measurements[i].strip;
    ++measurements[i].string;
  }
  EXPECT_EQ(verdict_on(measurements, beta), Outcome::disagree);
}

TEST(Verdict, SlowCatchesABondProbabilityOffByATenthOfAPerCentByItsControlVariate) {
  // The horizontal bonds open with the probability p (1 + excess), but their control variate counts
  // on p. So it gains excess p for each satisfied bond.
  const sim::ChainSpec claimed{.model = honest, .size = {4, 12}, .beta = 0.6, .improved = true};
  const double p = -std::expm1(-2 * claimed.beta * honest.j_horizontal);
  const double root_of_spins =
      std::sqrt(static_cast<double>(lattice_counts(honest, claimed.size).spins));
  const auto verdict_with = [&](double excess) {
    sim::ChainSpec spec = claimed;
    spec.model.j_horizontal = -std::log1p(-p * (1 + excess)) / (2 * spec.beta);
    Measurements measurements;
    std::vector<NamedSeries> named;
    sim::Chain(spec).advance(spec.thermalization + 100'000, measurements, named);
    auto& control =
        std::ranges::find(named, "control_horizontal_bonds", &NamedSeries::name)->values;
    for (std::size_t i = 1; i < measurements.size(); ++i) {
      control[i / stretch_length] += excess * p *
                                     static_cast<double>(measurements[i - 1].horizontal) /
                                     root_of_spins / stretch_length;
    }
    return verdict_on(claimed, measurements, named);
  };
  EXPECT_EQ(verdict_with(0).outcome, Outcome::agree);
  EXPECT_LT(verdict_with(0.001).controls.p_value(), 1e-4);
  EXPECT_EQ(verdict_with(0.001).outcome, Outcome::disagree);
}

}  // namespace
}  // namespace ising_holes::test

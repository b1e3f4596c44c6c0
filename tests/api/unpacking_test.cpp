#include <gtest/gtest.h>

#include "analysis/estimates.hpp"
#include "sim/chain.hpp"

// These are outside the project's namespaces, as another program's code would be.
namespace {

TEST(StructuredBindings, NameTheOriginalMembersOfChainSpecAndChainState) {
  ising_holes::sim::ChainSpec spec;
  auto& [model, size, beta, algorithm, generator, seed, replica, thermalization, every] = spec;
  seed = 7;
  every = 3;
  EXPECT_EQ(spec.seed, 7U);
  EXPECT_EQ(spec.measure_every, 3);

  const auto [sweeps, spins, random, tuning] = ising_holes::sim::ChainState{1, {2}, {3}, {4}};
  EXPECT_EQ(sweeps, 1);
  EXPECT_EQ(spins.at(0), 2U);
  EXPECT_EQ(random.at(0), 3U);
  EXPECT_EQ(tuning.at(0), 4);
}

TEST(StructuredBindings, NameTheOriginalMembersOfSeriesSamplesAndEstimates) {
  const ising_holes::analysis::Series series;
  const auto& [length, read] = series;
  EXPECT_EQ(&length, &series.length);
  EXPECT_EQ(&read, &series.read);

  const ising_holes::analysis::Samples chains;
  const auto& [model, size, beta, thermalization, every, replicas] = chains;
  EXPECT_EQ(&replicas, &chains.replicas);

  const ising_holes::analysis::Estimates estimates;
  const auto& [e, c, m, chi, binder, tau, correlation, spread, samples, blocks, dropped,
               convergence, needed, shortfall] = estimates;
  EXPECT_EQ(&c, &estimates.specific_heat);
  EXPECT_EQ(&tau, &estimates.tau_energy);
  EXPECT_EQ(&dropped, &estimates.dropped);
  EXPECT_EQ(&shortfall, &estimates.shortfall);
}

TEST(StructuredBindings, OfAProgramsOwnTypesAreLeftAlone) {
  struct Own {
    int count;
    ising_holes::Size size;
  };
  const Own own{3, {4, 24, ising_holes::Boundary::open}};
  const auto& [count, size] = own;
  const auto [strips, strings] = size;
  const auto [first, second] = std::pair{count, strips * strings};
  EXPECT_EQ(first, 3);
  EXPECT_EQ(second, 96);
}

}  // namespace

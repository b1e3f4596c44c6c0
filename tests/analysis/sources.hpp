#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "sim/chain.hpp"

/// Seeded measurements with known answers, and a check of pulls.
namespace ising_holes::test {

using Measurements = std::vector<Measurement>;

/// On this torus of the square lattice, ar1 makes a total energy of standard deviation
/// 2 ar1_spread about zero.
inline constexpr Size ar1_size{1 << 18, 1 << 18};
inline constexpr double ar1_spread = 1e4;
inline constexpr double ar1_spins = 0x1p36;
inline constexpr double ar1_heat = 4 * ar1_spread * ar1_spread / ar1_spins;  ///< At beta = 1.

/// A Gaussian process in which each value is `memory` times the last, plus noise. Its integrated
/// autocorrelation time is (1 + memory) / (2 (1 - memory)).
Measurements ar1(double memory, std::size_t length, std::uint64_t seed);

/// The estimates at beta = 1 from such series.
analysis::Estimates estimate_ar1(const std::vector<Measurements>& replicas,
                                 std::int64_t thermalization = 100'000,
                                 std::int64_t measure_every = 1);

/// Independent draws from the Boltzmann distribution of a torus small enough to enumerate.
Measurements boltzmann(const Model& model, const Size& size, double beta, std::size_t length,
                       std::uint64_t seed);

Measurements simulate(const sim::ChainSpec& spec, std::int64_t sweeps);

/// One replica, which owns its measurements.
analysis::Simulation simulation_of(const Model& model, const Size& size, double beta,
                                   Measurements measurements);

/// The reason of each caution, and of each warning's cause.
std::vector<analysis::Reason> reasons_in(const analysis::Scaling& scaling);
std::vector<analysis::Reason> reasons_in(const analysis::Results& results);

/// Expects mean 0 and width 1, each within four standard errors, so that error bars fail by being
/// too large as well as too small. A skewed estimate may have a `known_mean` of either sign.
void expect_unit_pulls(const std::vector<double>& pulls, const std::string& what,
                       double known_mean = 0);

}  // namespace ising_holes::test

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "analysis/series/point.hpp"

namespace ising_holes::analysis {

/// Reweighting cuts every chain into this many blocks, and leaves the same one out of all chains.
inline constexpr std::size_t reweighting_blocks = 32;

/// What a histogram sums over the measurements at each energy, with M the magnetization.
namespace level_sum {
inline constexpr std::size_t count = 0;
inline constexpr std::size_t abs_magnetization = 1;
inline constexpr std::size_t magnetization_square = 2;
inline constexpr std::size_t magnetization_fourth = 3;
inline constexpr std::size_t structure_factor = 4;  ///< Horizontal, then vertical.
inline constexpr std::size_t size = 6;
}  // namespace level_sum

/// The binary exponent of a bin's width, and its place on that grid. Grids of powers of two let
/// chains at nearby temperatures share bins, whatever the ratio of the couplings.
using EnergyBin = std::pair<int, std::int64_t>;

/// The measurements whose total energy falls in one narrow bin.
struct Level {
  EnergyBin bin;
  double energy = 0;  ///< Their mean, and so exact if the bin holds one energy of the lattice.
  double measurements = 0;
  std::vector<Resampled> shares{};  ///< Each level_sum, over the chain's number of measurements.
};

struct Histogram {
  double beta = 0;
  double mean_energy = 0;
  double energy_spread = 0;
  double independent_samples = 0;
  Support magnetization{};
  Source source{};
  double total = 0;
  std::vector<Level> levels{};
};

/// The histogram of the n measurements that gave a converged point, improved by the same control
/// variates. Bins of at most spread / (2 n^(1/4)) keep the binning error under a tenth of the
/// statistical one.
Histogram histogram_of(const Samples& samples, const PointAnalysis& point);

}  // namespace ising_holes::analysis

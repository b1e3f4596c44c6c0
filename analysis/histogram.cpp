#include "analysis/histogram.hpp"

#include <cmath>
#include <vector>

#include "analysis/autocorrelation.hpp"

namespace ising_holes::analysis {

void add(Levels& sum, const Levels& more) {
  for (const auto& [key, added] : more) {
    Level& level = sum[key];
    level.total += added.total;
    level.energy += (added.energy - level.energy) * (added.total / level.total);
    for (std::size_t j = 0; j < reweighting_blocks; ++j) {
      level.count[j] += added.count[j];
      level.second[j] += added.second[j];
      level.fourth[j] += added.fourth[j];
    }
  }
}

Histogram histogram_of(const Samples& samples, const Estimates& estimates) {
  const Counts torus = lattice_counts(samples.model, samples.size);
  const auto spins = static_cast<double>(torus.spins);
  std::int64_t total = 0;
  for (const Series& series : samples.replicas) {
    total += std::max<std::int64_t>(0, series.length - estimates.dropped);
  }
  Histogram histogram{.beta = samples.beta,
                      .mean_energy = estimates.energy.value * spins,
                      .energy_spread = estimates.energy_spread,
                      .independent_samples = estimates.independent_samples,
                      .total = static_cast<double>(total)};
  histogram.error_factor =
      block_correction(estimates.tau_energy / static_cast<double>(samples.measure_every),
                       histogram.total / reweighting_blocks);
  // No finer than a double can resolve the energy, so that places stay within 64 bits.
  const int exponent =
      std::ilogb(std::max(estimates.energy_spread / (2 * std::pow(histogram.total, 0.25)),
                          std::abs(histogram.mean_energy) * 0x1p-52));
  const double per_energy = std::ldexp(1.0, -exponent);

  // A direct-mapped cache spares nearly every measurement the search of the map.
  std::vector<std::pair<std::int64_t, Level*>> recent(1 << 12, {0, nullptr});
  const auto level_at = [&](double energy) -> Level& {
    const auto place = static_cast<std::int64_t>(std::floor(energy * per_energy));
    auto& [cached, level] = recent[static_cast<std::size_t>(place) % (1 << 12)];
    if (level == nullptr || cached != place) {
      cached = place;
      level = &histogram.levels[{exponent, place}];
    }
    return *level;
  };

  std::size_t block = 0;
  std::int64_t done = 0;
  const auto record = [&](const Measurement& measurement) {
    if (done++ * std::int64_t{reweighting_blocks} >= static_cast<std::int64_t>(block + 1) * total)
      ++block;
    const double energy = total_energy(samples.model, torus, measurement);
    const double m = static_cast<double>(measurement.magnetization) / spins;
    Level& level = level_at(energy);
    level.energy += energy - histogram.mean_energy;
    level.count[block] += 1;
    level.second[block] += m * m;
    level.fourth[block] += (m * m) * (m * m);
  };
  for (const Series& series : samples.replicas) {
    read_in_parts(series, estimates.dropped,
                  [&](auto part) { std::ranges::for_each(part, record); });
  }
  for (auto& [key, level] : histogram.levels) {
    for (std::size_t j = 0; j < reweighting_blocks; ++j) {
      level.total += level.count[j];
      histogram.sizes[j] += level.count[j];
    }
    level.energy = histogram.mean_energy + level.energy / level.total;
  }
  return histogram;
}

}  // namespace ising_holes::analysis

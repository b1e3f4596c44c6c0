#include "analysis/series/bins.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "analysis/series/reading.hpp"
#include "model/arithmetic.hpp"

namespace ising_holes::analysis {
namespace {

/// A window of W bins gives tau the relative error sqrt(2 (2 W + 1) / bins). Bins much longer than
/// tau have W = 3, so half this many fix it to 4%, however long the series.
constexpr std::int64_t most_bins = 1 << 14;

/// Gives up to most_bins bins in all, but at least 64 to the longest replica. Of more than 1024
/// replicas it has fewer, down to 8.
std::int64_t bin_width(const std::vector<Series>& replicas) {
  std::int64_t all = 0;
  const std::uint64_t of_each =
      std::clamp<std::uint64_t>(4 * most_bins / std::max<std::size_t>(1, replicas.size()), 8, 64);
  std::uint64_t longest = of_each;
  for (const Series& series : replicas) {
    all += series.length;
    longest = std::max<std::uint64_t>(longest, series.length);
  }
  const auto for_all = std::bit_ceil(static_cast<std::uint64_t>(divide_up(all, most_bins)));
  return static_cast<std::int64_t>(std::min(for_all, std::bit_floor(longest / of_each)));
}

/// The energy of each kind of bond in `measurement`, less that in `origin`.
PerKind kind_energies(const PerKind& couplings, const Measurement& measurement,
                      const Measurement& origin) {
  return {2 * couplings[0] * static_cast<double>(origin.horizontal - measurement.horizontal),
          2 * couplings[1] * static_cast<double>(origin.strip - measurement.strip),
          2 * couplings[2] * static_cast<double>(origin.string - measurement.string)};
}

void add_measurement(const PerKind& couplings, const Measurement& origin, const SeriesPart& part,
                     std::int64_t i, Sums& sums) {
  const PerKind kinds = kind_energies(couplings, part.measurements[i], origin);
  const double energy = kinds[0] + (kinds[1] + kinds[2]);
  const auto magnetization = static_cast<double>(std::abs(part.measurements[i].magnetization));
  const double offset = magnetization - static_cast<double>(std::abs(origin.magnetization));
  const double square = magnetization * magnetization;
  sums[sum::count] += 1;
  sums[sum::energy] += energy;
  sums[sum::energy_squared] += energy * energy;
  sums[sum::magnetization] += offset;
  sums[sum::magnetization_squared] += offset * offset;
  sums[sum::magnetization_fourth] += square * square;
  for (std::size_t k = 0; k < part.structure_factors.size(); ++k) {
    if (part.structure_factors[k].empty()) continue;
    sums[sum::structure_factor + k] += part.structure_factors[k][i];
    sums[sum::structure_factor_count + k] += 1;
  }
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    sums[sum::kind + k] += kinds[k];
    sums[sum::kind_squared + k] += kinds[k] * kinds[k];
    sums[sum::kind_times_energy + k] += kinds[k] * energy;
  }
}

}  // namespace

Sums total(Bins bins) {
  Sums sums{};
  for (const Sums& bin : bins) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += bin[k];
  }
  return sums;
}

double variance_from(double mean, double mean_square) {
  const double variance = mean_square - mean * mean;
  return variance <= 1e-11 * mean_square ? 0 : variance;
}

double variance(const Sums& sums, std::size_t value, std::size_t square) {
  return variance_from(sums[value] / sums[sum::count], sums[square] / sums[sum::count]);
}

std::vector<Sums> concatenate(const ReplicaBins& replicas, std::size_t skip) {
  std::vector<Sums> bins;
  if (!replicas.empty()) bins.reserve(replicas.size() * replicas[0].size());
  for (const auto& replica : replicas) {
    const Bins kept = Bins(replica).subspan(std::min(skip, replica.size()));
    bins.insert(bins.end(), kept.begin(), kept.end());
  }
  return bins;
}

BinnedSamples::BinnedSamples(const Samples& samples)
    : width(bin_width(samples.replicas)), samples_(samples) {
  const auto first = std::ranges::find_if(samples.replicas, &Series::length);
  if (first != samples.replicas.end()) first->read(first->length - 1, {&origin_, 1});
  const PerKind couplings = samples.geometry().couplings();
  const int shift = std::countr_zero(static_cast<std::uint64_t>(width));
  for (const Series& series : samples.replicas) {
    std::vector<Sums>& own = bins.emplace_back(divide_up(series.length, width));
    read_in_parts(series, 0, [&](const SeriesPart& part) {
      for (std::int64_t i = 0; i < std::ssize(part.measurements); ++i) {
        add_measurement(couplings, origin_, part, i, own[(part.first + i) >> shift]);
      }
    });
  }
}

Means BinnedSamples::means_of(std::span<const Resampled> of_sums) const {
  const Geometry geometry = samples_.geometry();
  const PerKind couplings = geometry.couplings();
  const Counts counts = geometry.counts(samples_.size);
  const Resampled& energy = of_sums[sum::energy];
  const Resampled& magnetization = of_sums[sum::magnetization];
  Means means{geometry, samples_.size, static_cast<double>(counts.spins), samples_.beta};
  means.energy = geometry.energy(counts, origin_) + energy;
  means.energy_variance = derive(variance_from, energy, of_sums[sum::energy_squared]);
  means.abs_magnetization = static_cast<double>(std::abs(origin_.magnetization)) + magnetization;
  means.magnetization_variance =
      derive(variance_from, magnetization, of_sums[sum::magnetization_squared]);
  means.magnetization_fourth = of_sums[sum::magnetization_fourth];
  for (std::size_t k = 0; k < means.structure_factor.size(); ++k) {
    means.structure_factor[k] =
        of_sums[sum::structure_factor + k] / of_sums[sum::structure_factor_count + k];
  }
  const PerKind at_origin{
      couplings[0] * static_cast<double>(counts.horizontal_bonds - 2 * origin_.horizontal),
      couplings[1] * static_cast<double>(counts.strip_bonds - 2 * origin_.strip),
      couplings[2] * static_cast<double>(counts.string_bonds - 2 * origin_.string)};
  for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
    const Resampled& own = of_sums[sum::kind + k];
    means.kind_energy[k] = at_origin[k] + own;
    means.kind_covariance[k] = of_sums[sum::kind_times_energy + k] - own * energy;
  }
  return means;
}

}  // namespace ising_holes::analysis

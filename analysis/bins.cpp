#include "analysis/bins.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/series_reading.hpp"
#include "model/arithmetic.hpp"

namespace ising_holes::analysis {
namespace {

/// Madras and Sokal give tau the relative error sqrt(2 (2 W + 1) / bins), for a window of W bins.
/// Bins much longer than tau have W = 3, so this many fix it to 3%, however long the series.
constexpr std::int64_t most_bins = 1 << 14;
/// A regression of this many bins on 14 control variates loses only 0.3% to its own noise.
constexpr std::int64_t most_aligned_bins = 1 << 12;

/// Gives about `bins` bins in all, but at least 64 to the longest replica.
std::int64_t bin_width(const std::vector<Series>& replicas, std::int64_t bins) {
  std::int64_t all = 0;
  std::int64_t longest = 0;
  for (const Series& series : replicas) {
    all += series.length;
    longest = std::max(longest, series.length);
  }
  return std::max<std::int64_t>(1, std::min(divide_up(all, bins), longest / 64));
}

/// The energy of each kind of bond in `measurement`, less that in `origin`.
PerKind kind_energies(const Model& model, const Measurement& measurement,
                      const Measurement& origin) {
  return {2 * model.j_horizontal * static_cast<double>(origin.horizontal - measurement.horizontal),
          2 * model.j_vertical * static_cast<double>(origin.strip - measurement.strip),
          2 * model.j_vertical * static_cast<double>(origin.string - measurement.string)};
}

using FixedSums = std::array<double, sum::stretch_series>;

FixedSums sums_of(const Model& model, const Measurement& origin, const SeriesPart& part,
                  std::int64_t first, std::int64_t end) {
  FixedSums sums{};
  sums[sum::count] = static_cast<double>(end - first);
  const auto origin_magnetization = static_cast<double>(std::abs(origin.magnetization));
  for (std::int64_t i = first; i < end; ++i) {
    const PerKind kinds = kind_energies(model, part.measurements[i], origin);
    const double energy = kinds[0] + (kinds[1] + kinds[2]);
    const auto magnetization = static_cast<double>(std::abs(part.measurements[i].magnetization));
    const double offset = magnetization - origin_magnetization;
    const double square = magnetization * magnetization;
    sums[sum::energy] += energy;
    sums[sum::energy_squared] += energy * energy;
    sums[sum::magnetization] += offset;
    sums[sum::magnetization_squared] += offset * offset;
    sums[sum::magnetization_fourth] += square * square;
    sums[sum::structure_factor] += part.structure_factors[0][i];
    sums[sum::structure_factor + 1] += part.structure_factors[1][i];
    for (std::size_t k = 0; k < kinds.size(); ++k) {
      sums[sum::kind + k] += kinds[k];
      sums[sum::kind_squared + k] += kinds[k] * kinds[k];
      sums[sum::kind_times_energy + k] += kinds[k] * energy;
    }
  }
  return sums;
}

void add_to(Sums& bin, const FixedSums& sums) {
  for (std::size_t k = 0; k < sums.size(); ++k) bin[k] += sums[k];
}

}  // namespace

Sums total(Bins bins) {
  Sums sums(0.0, bins.front().size());
  for (const Sums& bin : bins) sums += bin;
  return sums;
}

double variance(const Sums& sums, std::size_t value, std::size_t square) {
  const double mean = sums[value] / sums[sum::count];
  const double mean_square = sums[square] / sums[sum::count];
  // A constant that differs from the origin leaves only rounding errors, which must not count.
  return mean_square - mean * mean > 1e-11 * mean_square ? mean_square - mean * mean : 0;
}

std::vector<Sums> concatenate(const ReplicaBins& replicas, std::size_t skip) {
  std::vector<Sums> bins;
  for (const auto& replica : replicas) {
    const Bins kept = Bins(replica).subspan(std::min(skip, replica.size()));
    bins.insert(bins.end(), kept.begin(), kept.end());
  }
  return bins;
}

Bins block_of(Bins bins, std::size_t index, std::size_t count) {
  const std::size_t first = index * bins.size() / count;
  return bins.subspan(first, (index + 1) * bins.size() / count - first);
}

std::vector<Sums> blocks_of(Bins bins, std::size_t count) {
  std::vector<Sums> blocks;
  blocks.reserve(count);
  for (std::size_t j = 0; j < count; ++j) blocks.push_back(total(block_of(bins, j, count)));
  return blocks;
}

BinnedSamples::BinnedSamples(const Samples& samples, std::span<const std::string> stretch_names)
    : width(bin_width(samples.replicas, most_bins)),
      aligned_width(stretch_length *
                    divide_up(bin_width(samples.replicas, most_aligned_bins), stretch_length)) {
  const Model& model = samples.model;
  const Counts counts = lattice_counts(model, samples.size);
  at_origin_ = {model, samples.size, static_cast<double>(counts.spins), samples.beta};
  for (const Series& series : samples.replicas) {
    if (series.length <= 0) continue;
    if (bins.empty()) series.read(series.length - 1, {&origin_, 1});
    bin_replica(series, stretch_names);
  }
  at_origin_.energy = total_energy(model, counts, origin_);
  at_origin_.abs_magnetization = static_cast<double>(std::abs(origin_.magnetization));
  at_origin_.kind_energy = {
      model.j_horizontal * static_cast<double>(counts.horizontal_bonds - 2 * origin_.horizontal),
      model.j_vertical * static_cast<double>(counts.strip_bonds - 2 * origin_.strip),
      model.j_vertical * static_cast<double>(counts.string_bonds - 2 * origin_.string)};
}

void BinnedSamples::bin_replica(const Series& series, std::span<const std::string> stretch_names) {
  auto& own = bins.emplace_back(divide_up(series.length, width), Sums(sum::stretch_series));
  // The measurements after the last complete stretch have no means, so aligned bins end there.
  const std::int64_t aligned_length =
      stretch_names.empty() ? 0 : series.length / stretch_length * stretch_length;
  auto& aligned = aligned_bins.emplace_back(divide_up(aligned_length, aligned_width),
                                            Sums(sum::stretch_series + stretch_names.size()));

  read_in_parts(series, 0, [&](const SeriesPart& part) {
    const std::int64_t part_end = part.first + std::ssize(part.measurements);
    for (std::int64_t at = part.first, end = 0; at < part_end; at = end) {
      end = std::min(part_end, (at / width + 1) * width);
      if (at < aligned_length) {
        end = std::min({end, aligned_length, (at / aligned_width + 1) * aligned_width});
      }
      const FixedSums sums =
          sums_of(at_origin_.model, origin_, part, at - part.first, end - part.first);
      add_to(own[at / width], sums);
      if (at < aligned_length) add_to(aligned[at / aligned_width], sums);
    }
  });
  for (std::size_t k = 0; k < stretch_names.size(); ++k) {
    read_stretches(series, stretch_names[k], 0, [&](std::int64_t stretch, double mean) {
      aligned[stretch * stretch_length / aligned_width][sum::stretch_series + k] +=
          stretch_length * mean;
    });
  }
}

Means BinnedSamples::means_of(const Sums& sums) const {
  const auto mean = [&](std::size_t place) { return sums[place] / sums[sum::count]; };
  Means means = at_origin_;
  means.energy += mean(sum::energy);
  means.energy_variance = variance(sums, sum::energy, sum::energy_squared);
  means.abs_magnetization += mean(sum::magnetization);
  means.magnetization_variance = variance(sums, sum::magnetization, sum::magnetization_squared);
  means.magnetization_fourth = mean(sum::magnetization_fourth);
  means.structure_factor_horizontal = mean(sum::structure_factor);
  means.structure_factor_vertical = mean(sum::structure_factor + 1);
  for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
    means.kind_energy[k] += mean(sum::kind + k);
    means.kind_covariance[k] =
        mean(sum::kind_times_energy + k) - mean(sum::kind + k) * mean(sum::energy);
  }
  return means;
}

}  // namespace ising_holes::analysis

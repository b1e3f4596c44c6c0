#include "analysis/histogram.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "analysis/autocorrelation.hpp"
#include "analysis/control_variates.hpp"
#include "analysis/series_reading.hpp"

namespace ising_holes::analysis {
namespace {

/// The measurements of one replica that are used.
struct UsedSeries {
  const Series* series;
  std::int64_t first;
  std::int64_t before;  ///< How many are used of the earlier replicas.
};

struct UsedSamples {
  std::vector<UsedSeries> replicas;
  std::int64_t total = 0;
  std::int64_t grain;  ///< Blocks end at its multiples, so that controls stay with their stretches.

  UsedSamples(const Samples& samples, const Estimates& estimates)
      : grain(estimates.improved ? stretch_length : 1) {
    std::int64_t to_set_aside = estimates.set_aside;
    for (const Series& series : samples.replicas) {
      const std::int64_t thermalized = std::max<std::int64_t>(0, series.length - estimates.dropped);
      const std::int64_t set_aside = std::min(thermalized, to_set_aside);
      to_set_aside -= set_aside;
      if (set_aside == thermalized) continue;
      replicas.push_back({&series, estimates.dropped + set_aside, total});
      total += thermalized - set_aside;
    }
  }

  [[nodiscard]] std::size_t block_of(const UsedSeries& used, std::int64_t measurement) const {
    const std::int64_t start = std::max(used.first, measurement & -grain);
    return static_cast<std::size_t>((used.before + start - used.first) *
                                    std::int64_t{reweighting_blocks} / total);
  }
};

/// The regression of a histogram's sums on the control variates of its chain.
class ControlRegression {
 public:
  ControlRegression(const UsedSamples& used, const Controls& controls)
      : fit_length_(controls.fit_length), size_(fit_length_ > 0 ? controls.names.size() : 0) {
    if (size_ == 0) return;
    block_totals_.assign(reweighting_blocks, Sums(size_));
    std::vector<Sums> fit_blocks;
    for (const UsedSeries& replica : used.replicas) {
      const std::int64_t first = replica.first / fit_length_;
      const std::int64_t offset = std::ssize(fit_blocks) - first;
      offsets_.push_back(offset);
      fit_blocks.resize(offset + (replica.series->length - 1) / fit_length_ + 1, Sums(1 + size_));
      for (std::int64_t at = replica.first, end = 0; at < replica.series->length; at = end) {
        end = std::min(replica.series->length, (at / fit_length_ + 1) * fit_length_);
        fit_blocks[offset + at / fit_length_][sum::count] = static_cast<double>(end - at);
      }
      for (std::size_t k = 0; k < size_; ++k) {
        read_stretches(*replica.series, controls.names[k],
                       (replica.first + stretch_length - 1) / stretch_length,
                       [&](std::int64_t stretch, double mean) {
                         const std::int64_t at = stretch * stretch_length;
                         fit_blocks[offset + at / fit_length_][1 + k] += stretch_length * mean;
                         block_totals_[used.block_of(replica, at)][k] += stretch_length * mean;
                       });
      }
    }
    weights_ = regression_weights(fit_blocks);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Adds one measurement's values to the slopes of its level, and returns its weight.
  double add(std::size_t replica, std::int64_t measurement,
             const std::array<double, level_sum::size>& values, std::vector<double>& slopes) const {
    if (size_ == 0) return 1;
    const RegressionWeights& weights = weights_[offsets_[replica] + measurement / fit_length_];
    for (std::size_t k = 0; k < size_; ++k) {
      const double weight = weights.slopes[k];
      for (std::size_t i = 0; i < values.size(); ++i)
        slopes[k * values.size() + i] += weight * values[i];
    }
    return weights.unbiased;
  }

  void subtract_prediction(const std::vector<double>& slopes, Level& level) const {
    for (std::size_t k = 0; k < size_; ++k) {
      for (std::size_t i = 0; i < level_sum::size; ++i) {
        for (std::size_t j = 0; j < reweighting_blocks; ++j) {
          level.sums[i][j] -= slopes[k * level_sum::size + i] * block_totals_[j][k];
        }
      }
    }
  }

  /// A fit of k slopes to n blocks lowers the scatter of those blocks by 1 - k / n, while its noise
  /// raises the variance of the result by 1 + k / n.
  [[nodiscard]] double variance_factor() const {
    const double share = static_cast<double>(size_) / static_cast<double>(weights_.size());
    return (1 + share) / (1 - share);
  }

 private:
  std::int64_t fit_length_;
  std::size_t size_;
  std::vector<std::int64_t> offsets_;       ///< Of each replica's fit blocks.
  std::vector<RegressionWeights> weights_;  ///< For each fit block.
  std::vector<Sums> block_totals_;          ///< Of the controls, in each block of the jackknife.
};

/// Widens the scatter of the blocks about their total, and with it every error that comes of them.
void widen(PerBlock& blocks, const Histogram& histogram, double factor) {
  const double mean = std::reduce(blocks.begin(), blocks.end()) / histogram.total;
  for (std::size_t j = 0; j < reweighting_blocks; ++j) {
    blocks[j] += (factor - 1) * (blocks[j] - mean * histogram.sizes[j]);
  }
}

}  // namespace

void add(Levels& sum, const Levels& more) {
  for (const auto& [key, added] : more) {
    Level& level = sum[key];
    level.measurements += added.measurements;
    level.energy += (added.energy - level.energy) * (added.measurements / level.measurements);
    for (std::size_t i = 0; i < level_sum::size; ++i) {
      for (std::size_t j = 0; j < reweighting_blocks; ++j) level.sums[i][j] += added.sums[i][j];
    }
  }
}

Histogram histogram_of(const Samples& samples, const Estimates& estimates) {
  const Counts counts = lattice_counts(samples.model, samples.size);
  const UsedSamples used(samples, estimates);
  const ControlRegression regression(used, estimates.controls);
  Histogram histogram{.beta = samples.beta,
                      .mean_energy = estimates.energy.value * static_cast<double>(counts.spins),
                      .energy_spread = estimates.energy_spread,
                      .independent_samples = estimates.independent_samples,
                      .total = static_cast<double>(used.total)};
  // No finer than a double can resolve the energy, so that places stay within 64 bits.
  const int exponent =
      std::ilogb(std::max(estimates.energy_spread / (2 * std::pow(histogram.total, 0.25)),
                          std::abs(histogram.mean_energy) * 0x1p-52));
  const double per_energy = std::ldexp(1.0, -exponent);

  struct Filling {
    Level level;
    std::vector<double> slopes;
  };
  std::map<std::int64_t, Filling> fillings;
  // A direct-mapped cache spares nearly every measurement the search of the map.
  std::vector<std::pair<std::int64_t, Filling*>> recent(1 << 12, {0, nullptr});
  const auto filling_at = [&](double energy) -> Filling& {
    const auto place = static_cast<std::int64_t>(std::floor(energy * per_energy));
    auto& [cached, filling] = recent[static_cast<std::size_t>(place) % (1 << 12)];
    if (filling == nullptr || cached != place) {
      cached = place;
      filling = &fillings[place];
      filling->slopes.resize(regression.size() * level_sum::size);
    }
    return *filling;
  };

  for (std::size_t r = 0; r < used.replicas.size(); ++r) {
    const UsedSeries& replica = used.replicas[r];
    read_in_parts(*replica.series, replica.first, [&](const SeriesPart& part) {
      for (std::int64_t i = 0; i < std::ssize(part.measurements); ++i) {
        const double energy = total_energy(samples.model, counts, part.measurements[i]);
        const auto m = static_cast<double>(std::abs(part.measurements[i].magnetization));
        const std::array<double, level_sum::size> values{1,
                                                         m,
                                                         m * m,
                                                         (m * m) * (m * m),
                                                         part.structure_factors[0][i],
                                                         part.structure_factors[1][i]};
        const std::size_t block = used.block_of(replica, part.first + i);
        auto& [level, slopes] = filling_at(energy);
        level.energy += energy - histogram.mean_energy;
        level.measurements += 1;
        const double weight = regression.add(r, part.first + i, values, slopes);
        for (std::size_t k = 0; k < values.size(); ++k) level.sums[k][block] += weight * values[k];
        histogram.sizes[block] += weight;
      }
    });
  }

  const double tau = estimates.tau_energy / static_cast<double>(samples.measure_every);
  const double variance_factor =
      regression.size() > 0
          ? regression.variance_factor()
          : 1 / (1 - share_lost_between_blocks(tau, histogram.total / reweighting_blocks));
  for (auto& [place, filling] : fillings) {
    Level& level = filling.level;
    level.energy = histogram.mean_energy + level.energy / level.measurements;
    regression.subtract_prediction(filling.slopes, level);
    for (PerBlock& blocks : level.sums) widen(blocks, histogram, std::sqrt(variance_factor));
    histogram.levels[{exponent, place}] = level;
  }
  return histogram;
}

}  // namespace ising_holes::analysis

#include "analysis/series/map.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "analysis/thresholds.hpp"
#include "model/arithmetic.hpp"

namespace ising_holes::analysis {
namespace {

/// The sums of all replicas, in a bounded number of blocks for the jackknife.
class PooledSums {
 public:
  PooledSums(const MapLayout& layout, std::size_t replicas)
      : layout_(layout),
        blocks_of_each_(std::max<std::int64_t>(
            1, MapSums::most_blocks / static_cast<std::int64_t>(replicas))) {}

  /// Adds the blocks that lie among a replica's measurements from `first` up to `end`.
  void add(const MapSums& sums, std::int64_t first, std::int64_t end) {
    const std::int64_t length = sums.block_length();
    const std::int64_t from = divide_up(std::max<std::int64_t>(0, first - sums.first), length);
    const std::int64_t available = std::clamp<std::int64_t>(end - sums.first, 0, sums.count);
    const std::int64_t whole = available / length - from;
    if (available == 0 || (whole <= 0 && available < sums.count) || from >= sums.block_count())
      return;
    if (counts_.empty()) origin_ = sums.energy_origin;
    // An unfinished last block joins the one before, and so do neighbours if there are too many.
    const std::int64_t full = std::max<std::int64_t>(1, whole);
    const std::int64_t own = std::min(blocks_of_each_, full);
    const std::int64_t to = available == sums.count ? sums.block_count() : from + whole;
    for (std::int64_t block = from; block < to; ++block) {
      const std::int64_t place = next_ + std::min(block - from, full - 1) * own / full;
      add_block(sums, block, place % MapSums::most_blocks);
    }
    next_ += own;
  }

  /// Must follow the last addition.
  void close() {
    length_ = std::accumulate(counts_.begin(), counts_.end(), 0.0);
    Blocks blocks;
    for (const double count : counts_) blocks.shares.push_back(count / length_);
    source_ = std::make_shared<Blocks>(std::move(blocks));
  }

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double block_length() const {
    return length_ / static_cast<double>(counts_.size());
  }
  [[nodiscard]] const Blocks& source() const { return *source_; }

  /// The mean of the sum at this place of a block.
  [[nodiscard]] Resampled mean(std::size_t place) const {
    double sum = 0;
    for (const std::vector<double>& block : blocks_) sum += block[place];
    std::vector<double> left_out(blocks_.size());
    for (std::size_t j = 0; j < left_out.size(); ++j)
      left_out[j] = (sum - blocks_[j][place]) / (length_ - counts_[j]);
    return {sum / length_, source_, std::move(left_out)};
  }

 private:
  void add_block(const MapSums& sums, std::int64_t block, std::size_t place) {
    const std::size_t size = layout_.block_size();
    if (place == blocks_.size()) {
      blocks_.emplace_back(size);
      counts_.push_back(0);
    }
    const auto count = static_cast<double>(
        std::min(sums.block_length(), sums.count - block * sums.block_length()));
    const double* own = &sums.blocks[block * size];
    std::vector<double>& pooled = blocks_[place];
    counts_[place] += count;
    for (std::size_t i = 0; i < size; ++i) pooled[i] += own[i];
    // Each replica counts its energies from an origin of its own.
    const double shift = sums.energy_origin - origin_;
    pooled[0] += count * shift;
    pooled[1] += (2 * own[0] + count * shift) * shift;
    for (std::size_t i = 0; i < layout_.bonds.size(); ++i)
      pooled[layout_.first_product() + i] += own[MapLayout::first_value + i] * shift;
  }

  const MapLayout& layout_;
  std::int64_t blocks_of_each_;
  std::int64_t next_ = 0;
  double origin_ = 0;
  double length_ = 0;
  std::vector<std::vector<double>> blocks_;
  std::vector<double> counts_;
  Source source_;
};

/// The mean of a count of rare things that lies z errors from zero rests on z^2 events.
Support events_behind(const Resampled& count, Reason shortage) {
  const double variance = covariance(count, count);
  return {variance > 0 ? count.value() * count.value() / variance : 0, shortage};
}

MapValue value_of(const Resampled& value) { return {value.estimate(), value.reason()}; }

/// One bond of the cell, or a weighted sum of some.
struct Bonds {
  double coupling = 0;
  Resampled excess = 0.0;      ///< Their energy above that of the ordered lattice.
  Resampled covariance = 0.0;  ///< Of that with E.
  double tau = 0;              ///< The longest of any of them.

  Bonds operator+(const Bonds& other) const {
    return {coupling + other.coupling, excess + other.excess, covariance + other.covariance,
            std::max(tau, other.tau)};
  }
  Bonds operator*(double weight) const {
    return {coupling * weight, excess * weight, covariance * weight, tau};
  }
};

/// The steps from the pooled sums of one point to its map.
class MapAnalyzer {
 public:
  /// Unless `withheld` is none, no value gets an error.
  MapAnalyzer(const Samples& samples, const PointAnalysis& point, const MapLayout& layout,
              const PooledSums& sums, Reason withheld)
      : geometry_(samples.geometry()),
        point_(point),
        layout_(layout),
        sums_(sums),
        withheld_(withheld),
        cells_(static_cast<double>(samples.size.strips * samples.size.strings)),
        beta_(samples.beta),
        energy_(sums.mean(0)) {}

  void add_bonds(MapEstimates& map) const {
    std::vector<Bonds> bonds;
    for (std::size_t i = 0; i < layout_.bonds.size(); ++i) {
      bonds.push_back(bond(i));
      map.energy.push_back(value_of(energy_of(bonds.back())));
      map.specific_heat.push_back(value_of(heat_of(bonds.back())));
    }
    for (const std::optional<Bonds>& row : layout_.per_spin_by_row(bonds))
      map.specific_heat_by_row.push_back(row ? heat_of(*row).estimate() : Estimate{});

    const auto groups = tested_groups(geometry_, layout_);
    const Resampled variance = sums_.mean(1) - energy_ * energy_;
    std::vector<Resampled> tested(2 * groups.size());
    for (std::size_t k = 0; k < groups.size(); ++k) {
      Bonds all;
      for (const std::size_t i : groups[k]) all = all + bonds[i];
      tested[k] = energy_of(all);
      // The share is free of the skewed error of c itself, which has a test of its own.
      tested[groups.size() + k] = finished(cells_ * all.covariance / variance, all);
    }
    map.tested = estimates_of(tested);
    map.tested_errors = correlations_of(tested, sums_.source());
  }

  void add_spins(MapEstimates& map) const {
    for (std::size_t i = layout_.bonds.size(); i < layout_.values(); ++i) {
      const Resampled sum = sums_.mean(MapLayout::first_value + i);
      const Resampled order = finished(sum * (1 / cells_), tau_of(i, sum));
      map.order.push_back(value_of(order.resting_on(point_.magnetization)
                                       .resting_on(events_behind(1 - order, Reason::rare_events))));
    }
  }

 private:
  [[nodiscard]] Resampled energy_of(const Bonds& bonds) const {
    return finished(bonds.excess - bonds.coupling, bonds);
  }
  [[nodiscard]] Resampled heat_of(const Bonds& bonds) const {
    return finished(beta_ * beta_ * bonds.covariance, bonds);
  }

  [[nodiscard]] Bonds bond(std::size_t i) const {
    const double coupling = geometry_.coupling(layout_.bonds[i].kind);
    const Resampled broken = sums_.mean(MapLayout::first_value + i);
    const Resampled covariance = sums_.mean(layout_.first_product() + i) - broken * energy_;
    const double scale = 2 * coupling / cells_;
    return {coupling, scale * broken, scale * covariance, tau_of(i, broken)};
  }

  /// The autocorrelation time of one value, as far as the blocks show it.
  [[nodiscard]] double tau_of(std::size_t i, const Resampled& mean) const {
    const double variance =
        sums_.mean(layout_.first_square() + i).value() - mean.value() * mean.value();
    return variance > 0 ? sums_.length() * covariance(mean, mean) / (2 * variance) : 0;
  }

  /// Puts back the variance that is lost between blocks, and withholds an error that does not hold.
  [[nodiscard]] Resampled finished(const Resampled& value, double tau) const {
    if (withheld_ != Reason::none) return value.resting_on({0, withheld_});
    if (sums_.block_length() < threshold::least_taus_per_map_block * tau)
      return value.resting_on({0, Reason::slow_in_map});
    const double lost =
        share_lost_between_blocks(std::max(tau, point_.selection.tau), sums_.block_length());
    return value.unbiased(1 / std::sqrt(1 - lost));
  }
  [[nodiscard]] Resampled finished(const Resampled& value, const Bonds& of) const {
    return finished(value, of.tau).resting_on(events_behind(of.excess, Reason::rare_events));
  }

  Geometry geometry_;
  const PointAnalysis& point_;
  const MapLayout& layout_;
  const PooledSums& sums_;
  Reason withheld_;
  double cells_;
  double beta_;
  Resampled energy_;
};

}  // namespace

std::vector<std::vector<std::size_t>> tested_groups(const Geometry& geometry,
                                                    const MapLayout& layout) {
  const Pattern cell = geometry.drawn().pattern().value();
  const auto couplings_at = [&](std::int64_t row, std::int64_t column) {
    double sum = 0;
    for (const std::optional<BondKind> kind : cell.grid().bonds_at(row, column))
      sum += kind ? geometry.coupling(*kind) : 0;
    return sum;
  };
  std::vector<std::tuple<double, BondKind, std::size_t>> sorted;
  for (const auto& [from, down, kind] : layout.bonds) {
    sorted.emplace_back(couplings_at(from.row, from.column) +
                            couplings_at(from.row + (down ? 1 : 0), from.column + (down ? 0 : 1)),
                        kind, sorted.size());
  }
  std::ranges::sort(sorted);
  std::vector<std::vector<std::size_t>> groups(
      std::min(sorted.size(), static_cast<std::size_t>(threshold::tested_map_groups)));
  for (std::size_t i = 0; i < sorted.size(); ++i)
    groups[i * groups.size() / sorted.size()].push_back(std::get<2>(sorted[i]));
  return groups;
}

MapEstimates estimate_map(const Samples& samples, const PointAnalysis& point,
                          std::span<const MapReader> replicas) {
  const MapLayout layout(samples.geometry());
  PooledSums sums(layout, replicas.size());
  const std::vector<std::int64_t>& firsts = point.selection.first;
  std::int64_t of_point = 0;
  std::int64_t latest_start = 0;
  std::int64_t longest_block = 0;
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    const MapSums own = replicas[i]();
    sums.add(own, firsts[i], samples.replicas[i].length);
    of_point += std::max<std::int64_t>(0, samples.replicas[i].length - firsts[i]);
    latest_start = std::max({latest_start, own.first, firsts[i]});
    longest_block = std::max(longest_block, own.block_length());
  }
  sums.close();

  MapEstimates map;
  map.sweeps = static_cast<std::int64_t>(sums.length()) * samples.measure_every;
  map.missing_sweeps = of_point * samples.measure_every - map.sweeps;
  Reason withheld = point.reason == Reason::none ? Reason::none : Reason::unconverged_map;
  const double converging = std::max(threshold::least_measurements,
                                     point.estimates.shortfall * static_cast<double>(of_point));
  if (withheld == Reason::none &&
      (sums.length() < threshold::least_map_share * converging ||
       static_cast<double>(sums.source().shares.size()) < threshold::least_map_blocks)) {
    withheld = Reason::short_map;
    // A block may be lost at either end.
    const auto count = static_cast<double>(replicas.size());
    const double blocks = std::ceil(threshold::least_map_blocks / count) + 2;
    const double enough = static_cast<double>(latest_start) +
                          std::max(converging / count, blocks * static_cast<double>(longest_block));
    map.sweeps_needed =
        practical_sweeps(samples, enough * static_cast<double>(samples.measure_every));
  }
  if (map.sweeps == 0) return map;
  const MapAnalyzer analyzer(samples, point, layout, sums, withheld);
  analyzer.add_bonds(map);
  analyzer.add_spins(map);
  return map;
}

}  // namespace ising_holes::analysis

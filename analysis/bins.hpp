#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <valarray>
#include <vector>

#include "analysis/quantities.hpp"

/// Series are reduced to sums over bins of consecutive measurements, and all else works on those.
namespace ising_holes::analysis {

/// Where each sum stands in a bin. The energy E, its part E_K in each kind of bond and |M| are
/// taken relative to one typical measurement, so a variance is never a difference of large numbers.
namespace sum {
inline constexpr std::size_t count = 0;
inline constexpr std::size_t energy = 1;
inline constexpr std::size_t energy_squared = 2;
inline constexpr std::size_t magnetization = 3;
inline constexpr std::size_t magnetization_squared = 4;
inline constexpr std::size_t magnetization_fourth = 5;  ///< Of M itself.
inline constexpr std::size_t structure_factor = 6;      ///< Horizontal, then vertical.
inline constexpr std::size_t kind = 8;                  ///< Three of each from here on.
inline constexpr std::size_t kind_squared = 11;
inline constexpr std::size_t kind_times_energy = 14;
inline constexpr std::size_t stretch_series = 17;  ///< One for each, in aligned bins only.
}  // namespace sum

using Sums = std::valarray<double>;
using Bins = std::span<const Sums>;
using ReplicaBins = std::vector<std::vector<Sums>>;

/// The sums of all these bins together. There must be at least one.
Sums total(Bins bins);

/// The variance of a value, from the places of its sum and of the sum of its square.
double variance(const Sums& sums, std::size_t value, std::size_t square);

/// All replicas' bins in one row, without the first `skip` of each.
std::vector<Sums> concatenate(const ReplicaBins& replicas, std::size_t skip);

/// Block `index` of `count` blocks of consecutive bins, which are as nearly equal as can be.
Bins block_of(Bins bins, std::size_t index, std::size_t count);

/// The total of each of those blocks.
std::vector<Sums> blocks_of(Bins bins, std::size_t count);

/// The replicas of one point, binned. Those without measurements are left out.
class BinnedSamples {
 public:
  /// Reads every series once. The `stretch_names` are summed in the aligned bins.
  BinnedSamples(const Samples& samples, std::span<const std::string> stretch_names);

  [[nodiscard]] Means means_of(const Sums& sums) const;

  std::int64_t width = 1;  ///< Measurements in a bin. The last of a replica may have fewer.
  ReplicaBins bins;
  /// The same in bins of whole stretches. There are none without any `stretch_names`.
  std::int64_t aligned_width = stretch_length;
  ReplicaBins aligned_bins;

 private:
  void bin_replica(const Series& series, std::span<const std::string> stretch_names);

  Measurement origin_;
  Means at_origin_;
};

}  // namespace ising_holes::analysis

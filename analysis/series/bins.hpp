#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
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
inline constexpr std::size_t magnetization_fourth = 5;    ///< Of M itself.
inline constexpr std::size_t structure_factor = 6;        ///< Horizontal, then vertical.
inline constexpr std::size_t structure_factor_count = 8;  ///< The measurements that have each.
inline constexpr std::size_t kind = 10;                   ///< Three of each from here on.
inline constexpr std::size_t kind_squared = 13;
inline constexpr std::size_t kind_times_energy = 16;
inline constexpr std::size_t size = 19;
}  // namespace sum

using Sums = std::array<double, sum::size>;
using Bins = std::span<const Sums>;
using ReplicaBins = std::vector<std::vector<Sums>>;

Sums total(Bins bins);

/// <x^2> - <x>^2, or 0 if that is only a rounding error.
double variance_from(double mean, double mean_square);
/// The same from the places of the sum of x and of the sum of its square.
double variance(const Sums& sums, std::size_t value, std::size_t square);

/// All replicas' bins in one row, without the first `skip` of each.
std::vector<Sums> concatenate(const ReplicaBins& replicas, std::size_t skip);

/// The replicas of one point, binned.
class BinnedSamples {
 public:
  /// Reads the measurements and the structure factors once.
  explicit BinnedSamples(const Samples& samples);

  /// The thermal means, given the mean for one measurement of each sum.
  [[nodiscard]] Means means_of(std::span<const Resampled> of_sums) const;

  /// Measurements in a bin, a power of two. The last bin of a replica may have fewer.
  std::int64_t width = 1;
  ReplicaBins bins;

 private:
  const Samples& samples_;
  Measurement origin_;
};

}  // namespace ising_holes::analysis

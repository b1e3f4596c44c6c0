#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/geometry.hpp"

namespace ising_holes {

/// A stretch is this many consecutive measurements, counted from a chain's first. Thirty series of
/// doubles then cost 15 bytes a measurement, and a stretch is still shorter than a jackknife block.
inline constexpr std::int64_t stretch_length = 16;

/// A series that a chain records beside its Measurements.
struct NamedSeries {
  std::string name;
  /// Measurements for each value. With a period of 1 every value is rounded to a float, which is
  /// how it is stored. With a period of stretch_length a value is the mean over one complete
  /// stretch.
  std::int64_t period = 1;
  std::vector<double> values{};

  bool operator==(const NamedSeries&) const = default;
};

namespace series_name {

/// |M_k|^2 / spins at the least wave number along a direction whose edges are joined. These have a
/// value for each measurement, because they are reweighted.
inline constexpr std::string_view structure_factor_horizontal = "structure_factor_horizontal";
inline constexpr std::string_view structure_factor_vertical = "structure_factor_vertical";

/// The correlation of two strings in one row is the series of this prefix and their distance.
inline constexpr std::string_view correlation_prefix = "correlation_";

/// A series with this prefix is a control variate: its expectation is zero if the update is right.
inline constexpr std::string_view control_prefix = "control_";

/// Every chain with the control variates of Swendsen-Wang's colourings has this one.
inline constexpr std::string_view control_of_colourings = "control_energy";

/// A class of flips has three series, with its name after each of these prefixes. The control
/// variate is there twice, and with the suffix it holds its product with the total energy.
inline constexpr std::string_view flips_prefix = "control_flips_";
inline constexpr std::string_view times_energy_suffix = "_times_energy";
/// How many of its sets are expected to be excited in one measurement.
inline constexpr std::string_view flip_events_prefix = "flip_events_";

/// The class of flips of the paper's strings.
inline constexpr std::string_view class_of_strings = "strings";

/// Whether a series is one of the three of a class of flips.
constexpr bool is_of_flips(std::string_view name) {
  return name.starts_with(flips_prefix) || name.starts_with(flip_events_prefix);
}

/// The class of a series that starts with flips_prefix.
constexpr std::string_view class_of_flips(std::string_view name) {
  name.remove_prefix(flips_prefix.size());
  if (name.ends_with(times_energy_suffix)) name.remove_suffix(times_energy_suffix.size());
  return name;
}

}  // namespace series_name

/// The distances at which the correlation is measured: 1, 2, 4, ... up to half a row of strings.
/// There are none if the lattice has no strings, or if its rows have ends, since the correlation
/// then depends on the place as well as the distance.
std::vector<std::int64_t> correlation_distances(const Size& size);
/// The same for the paper's lattice. A drawn cell has no rows of strings, and so no distances.
std::vector<std::int64_t> correlation_distances(const Geometry& geometry, const Size& size);

}  // namespace ising_holes

#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimates.hpp"

/// Reading a chain's series in parts, so that memory does not grow with their length.
namespace ising_holes::analysis {

/// Consecutive measurements with their horizontal and vertical structure factors, which are
/// empty if the chain did not record them.
struct SeriesPart {
  std::int64_t first = 0;
  std::vector<Measurement> measurements;
  std::array<std::vector<double>, 2> structure_factors;
};

/// Visits the measurements from `first` on.
void read_in_parts(const Series& series, std::int64_t first,
                   const std::function<void(const SeriesPart&)>& visit);

std::size_t replicas_with_data(const Samples& samples);

/// The names that begin with `prefix` among the series of stretches that any replica has.
std::vector<std::string> stretch_series(const Samples& samples, std::string_view prefix);

/// The measurements from `first` up to `end` of one replica.
struct Segment {
  std::size_t replica = 0;
  std::int64_t first = 0;
  std::int64_t end = 0;

  [[nodiscard]] double length() const { return static_cast<double>(end - first); }
};

/// The sum of a series over the complete stretches of one segment, and their measurements. Both are
/// zero if the replica did not record the series.
struct StretchSum {
  double sum = 0;
  double count = 0;
};

/// One for each of the segments, which must be in order and meet at the ends of stretches.
std::vector<StretchSum> sum_stretches(const Samples& samples, std::string_view name,
                                      std::span<const Segment> segments);

}  // namespace ising_holes::analysis

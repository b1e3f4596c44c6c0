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
/// undefined if the chain did not record them.
struct SeriesPart {
  std::int64_t first = 0;
  std::vector<Measurement> measurements;
  std::array<std::vector<double>, 2> structure_factors;
};

/// Visits the measurements from `first` on.
void read_in_parts(const Series& series, std::int64_t first,
                   const std::function<void(const SeriesPart&)>& visit);

/// The names that begin with `prefix` among the series of stretches that every replica has.
std::vector<std::string> stretch_series(const Samples& samples, std::string_view prefix);

/// Calls visit(stretch, mean) for each complete stretch of a named series, from stretch `first` on.
void read_stretches(const Series& series, std::string_view name, std::int64_t first,
                    const std::function<void(std::int64_t stretch, double mean)>& visit);

}  // namespace ising_holes::analysis

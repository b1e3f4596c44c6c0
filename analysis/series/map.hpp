#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/series/point.hpp"
#include "model/map_sums.hpp"

/// The map of one point: the energy and the heat of each bond of the cell, and the order of each
/// spin.
namespace ising_holes::analysis {

/// Reads the sums of one replica. If it has none, `first` is where they would begin.
using MapReader = std::function<MapSums()>;

struct MapValue : Estimate {
  Reason reason = Reason::none;  ///< Why it has no error.
};

struct MapEstimates {
  std::int64_t sweeps = 0;  ///< Those of all replicas that it rests on.
  /// Those of the point's own estimates that it lacks, since the map was begun later or since only
  /// whole blocks can be used.
  std::int64_t missing_sweeps = 0;
  /// If too many are missing for errors, each replica needs so many sweeps. Otherwise it is 0.
  double sweeps_needed = 0;

  // In the order of MapLayout. They are empty if it rests on no sweep.
  std::vector<MapValue> energy{};
  std::vector<MapValue> specific_heat{};
  std::vector<MapValue> order{};
  std::vector<Estimate> specific_heat_by_row{};  ///< Per spin of the row.

  /// What the verdict tests: the energy of each of tested_groups, and then its share of the heat.
  std::vector<Estimate> tested{};
  ErrorCorrelations tested_errors{};
};

/// A cell may have far more bonds than a map has blocks, so their correlations are unknown. The
/// verdict therefore tests sums over a few groups. The bonds are sorted by the couplings at their
/// two ends, so that those of one group are alike. Returns the places of each group's bonds.
std::vector<std::vector<std::size_t>> tested_groups(const Geometry& geometry,
                                                    const MapLayout& layout);

/// Uses the whole blocks among the measurements that the point's own estimates use.
MapEstimates estimate_map(const Samples& samples, const PointAnalysis& point,
                          std::span<const MapReader> replicas);

}  // namespace ising_holes::analysis

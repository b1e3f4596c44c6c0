#pragma once

#include <cstdint>
#include <vector>

#include "model/map_sums.hpp"
#include "sim/cell_counts.hpp"
#include "sim/chain.hpp"

namespace ising_holes::sim {

/// Adds each measurement to the sums of a map. It adds and merges in the order of the measurements,
/// so the sums do not depend on where the chain was stopped and resumed.
class MapRecorder {
 public:
  /// Throws InputError unless the lattice can have a map.
  explicit MapRecorder(const ChainSpec& spec);

  /// Takes measurement `index`, counted from 0.
  void record(std::int64_t index, const Measurement& measurement, const CellCounts& counts);

  [[nodiscard]] const MapSums& sums() const { return sums_; }
  /// Throws InputError unless the sums are of this cell, and end after so many measurements.
  void restore(const MapSums& sums, std::int64_t measurements);

 private:
  /// Counts one more measurement, and returns the block that is to hold it.
  double* next_block();

  Geometry geometry_;
  Counts lattice_;
  std::int64_t cells_;
  MapLayout layout_;
  std::vector<double> values_;
  MapSums sums_;
};

}  // namespace ising_holes::sim

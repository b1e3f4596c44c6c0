#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/series.hpp"

namespace ising_holes::sim {

/// Turns the values of each measurement into series. It rounds those with a period of 1 to floats,
/// and averages the others over stretches. A stretch is summed in the order of its measurements, so
/// its mean does not depend on where the chain was stopped and resumed.
class Recorder {
 public:
  /// Takes the names and periods of the series.
  explicit Recorder(std::vector<NamedSeries> series);

  /// Gives an empty list the names and periods. Throws InputError if it holds other series.
  void prepare(std::vector<NamedSeries>& series) const;

  /// Takes a value for each series from measurement `index`, counted from 0. Appends what is
  /// complete to a prepared list, if there is one.
  void record(std::int64_t index, std::span<const double> values, std::vector<NamedSeries>* series);

  /// The sums over the unfinished stretch, one for each series that is averaged.
  [[nodiscard]] const std::vector<double>& sums() const { return sums_; }
  /// Takes as many as sums() has.
  void restore(std::span<const double> sums);

 private:
  std::vector<NamedSeries> series_;
  std::vector<double> sums_;
};

}  // namespace ising_holes::sim

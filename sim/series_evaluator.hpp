#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/measurement.hpp"
#include "model/series.hpp"
#include "sim/chain.hpp"
#include "sim/control_variates.hpp"
#include "sim/flip_identities.hpp"
#include "sim/observation.hpp"

namespace ising_holes::sim {

/// The series that a chain records, and their values for each observed sweep.
class SeriesEvaluator {
 public:
  /// Throws InputError if the model or the size is invalid.
  explicit SeriesEvaluator(const ChainSpec& spec);

  /// Their names and periods.
  [[nodiscard]] const std::vector<NamedSeries>& series() const { return series_; }

  /// A value for each series. Takes the measurements in turn, counted from 0. It needs the counts
  /// of the flips if the spec has those.
  std::span<const double> evaluate(std::int64_t index, const Measurement& measurement,
                                   const Observation& observation,
                                   const FlipCounts* flips = nullptr);

  /// The sum of the weighted satisfied bonds before each measured sweep so far, which is all that
  /// one measurement passes on to the next. Their mean is the centre of the control variates.
  double satisfied_sum = 0;

 private:
  /// A direction that has a structure factor.
  struct Mode {
    std::complex<double> FourierSums::*up_spins;
    std::complex<double> all_sites;
  };

  std::vector<NamedSeries> series_;
  double spins_ = 0;
  std::vector<Mode> modes_;
  std::size_t distances_ = 0;
  double strings_ = 0;
  double interval_ = 0;
  std::optional<ControlVariates> controls_;
  std::optional<FlipIdentities> flips_;
  std::vector<double> values_;
};

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <vector>

#include "model/geometry.hpp"
#include "model/measurement.hpp"

namespace ising_holes::test {

/// The states of a lattice that share one measurement.
struct Level {
  Measurement measurement;
  std::int64_t states = 0;
};

/// Visits every state of a lattice of up to 24 spins. Shares no code with sim/ or exact/.
std::vector<Level> enumerate(const Geometry& model, const Size& size);

/// The Boltzmann probability of each level.
std::vector<double> probabilities(const Geometry& model, const Size& size,
                                  const std::vector<Level>& levels, double beta);

/// Thermal averages, per spin.
struct Averages {
  double free_energy = 0;
  double energy = 0;
  double entropy = 0;
  double specific_heat = 0;
  double abs_magnetization = 0;
  double susceptibility = 0;  ///< beta V (<m^2> - <|m|>^2)
  double binder = 0;
  double magnetization_squared = 0;
};

Averages averages(const Geometry& model, const Size& size, const std::vector<Level>& levels,
                  double beta);

/// The second-moment lengths. One is NaN if its direction is not joined, or is one site wide.
struct Lengths {
  double horizontal = 0;
  double vertical = 0;
  double over_side = 0;  ///< The geometric mean, over the joined directions, of length / side.
};

Lengths second_moment_lengths(const Geometry& model, const Size& size, double beta);

}  // namespace ising_holes::test

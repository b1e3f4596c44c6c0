#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "model/measurement.hpp"
#include "sim/chain.hpp"
#include "sim/observation.hpp"

namespace ising_holes::sim {

/// Functions of one Swendsen-Wang sweep whose expectation is zero, whatever came before the sweep.
/// Given the old spins, each satisfied bond opens by itself with a known probability. Given the
/// open bonds, the new spins are one colouring like any other. docs/kernels.md has the formulas.
class ControlVariates {
 public:
  /// Each follows series_name::control_prefix.
  static constexpr std::array<std::string_view, 14> names{"horizontal_bonds",
                                                          "vertical_bonds",
                                                          "plaquettes",
                                                          "whole_strings",
                                                          "bonds_times_energy",
                                                          "plaquettes_times_energy",
                                                          "bonds_squared",
                                                          "bonds_times_energy_squared",
                                                          "energy",
                                                          "energy_squared",
                                                          "energy_cubed",
                                                          "abs_magnetization",
                                                          "magnetization_squared",
                                                          "magnetization_fourth"};
  using Values = std::array<double, names.size()>;

  explicit ControlVariates(const ChainSpec& spec);

  /// `centre` is any value of weighted(satisfied bonds) that was fixed before the sweep. The nearer
  /// it is to their mean, the more the products can take from the variance of the specific heat.
  [[nodiscard]] Values evaluate(const Measurement& measurement, const Observation& observation,
                                double centre) const;

  /// A number of bonds, with each counted as its coupling over the larger of the two.
  [[nodiscard]] double weighted(std::int64_t horizontal, std::int64_t vertical) const;

 private:
  /// The horizontal bonds, or the vertical ones.
  struct Direction {
    Direction(const ChainSpec& spec, BondKind kind);

    double weight;
    double probability;
    double open_weight;  ///< weight / probability, or 0 if no bond can open.
  };

  Counts counts_;
  Direction horizontal_;
  Direction vertical_;
  double plaquette_probability_;
  double string_probability_ = 1;
  double scale_;  ///< 1 / sqrt(spins), which makes a fluctuation of order one.
};

}  // namespace ising_holes::sim

#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "model/measurement.hpp"
#include "sim/chain.hpp"
#include "sim/observation.hpp"

namespace ising_holes::sim {

/// exp(x) - 1 for x from 0 to 40, from its series. Only IEEE arithmetic goes into it, so it is the
/// same on every system.
double ieee_expm1(double x);

/// Functions of one Swendsen-Wang sweep whose expectation is zero, whatever came before the sweep.
/// Given the old spins, each satisfied bond opens by itself with a known probability. Given the
/// open bonds, the new spins are one colouring like any other. docs/kernels.md has the formulas.
class ControlVariates {
 public:
  /// Each follows series_name::control_prefix. A chain has the last only if its lattice keeps the
  /// strings apart.
  static constexpr std::array<std::string_view, 15> names{"horizontal_bonds",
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
                                                          "magnetization_fourth",
                                                          "string_bonds"};
  using Values = std::array<double, names.size()>;

  explicit ControlVariates(const ChainSpec& spec);

  /// How many of the names and values this chain has.
  [[nodiscard]] std::size_t count() const { return names.size() - (strings_apart_ ? 0 : 1); }

  /// `centre` is any value of weighted(satisfied bonds) that was fixed before the sweep. The nearer
  /// it is to their mean, the more the products can take from the variance of the specific heat.
  [[nodiscard]] Values evaluate(const Measurement& measurement, const Observation& observation,
                                double centre) const;

  /// A number of bonds, with each counted as its coupling over the largest of the three.
  [[nodiscard]] double weighted(const BondCounts& bonds) const;

 private:
  /// The bonds of one kind.
  struct Kind {
    Kind(const ChainSpec& spec, BondKind kind);

    double weight;
    double probability;
    double open_weight;  ///< weight / probability, or 0 if no bond can open.
  };

  /// Numbers of the three kinds of bond, as an Observation would count them.
  [[nodiscard]] BondCounts as_observed(std::int64_t horizontal, std::int64_t strip,
                                       std::int64_t string) const;

  Counts counts_;
  bool strings_apart_;
  Kind horizontal_;
  Kind vertical_;
  Kind string_;
  double plaquette_probability_;
  double whole_string_probability_ = 1;
  double scale_;  ///< 1 / sqrt(spins), which makes a fluctuation of order one.
};

}  // namespace ising_holes::sim

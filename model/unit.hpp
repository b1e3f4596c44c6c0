#pragma once

#include <array>
#include <string_view>

namespace ising_holes {

/// What a number given as a temperature means: T, T / T_c, or 1 / T, which may be 0.
enum class Unit { absolute, tc, beta };

/// The names that users give them, in that order.
inline constexpr std::array<std::string_view, 3> unit_names{"absolute", "tc", "beta"};

constexpr std::string_view name(Unit unit) { return unit_names.at(static_cast<std::size_t>(unit)); }

/// The inverse temperature that a value in this unit stands for. The function is its own inverse,
/// so it also gives the value that stands for an inverse temperature.
constexpr double beta_of(double value, Unit unit, double tc) {
  return unit == Unit::beta ? value : 1 / (value * (unit == Unit::tc ? tc : 1));
}

/// The temperature that it stands for.
constexpr double temperature_of(double value, Unit unit, double tc) {
  return unit == Unit::beta ? 1 / value : value * (unit == Unit::tc ? tc : 1);
}

}  // namespace ising_holes

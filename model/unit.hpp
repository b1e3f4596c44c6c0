#pragma once

#include <array>
#include <string_view>

namespace ising_holes {

/// What a number given as a temperature means: T, T / T_c, 1 / T, which may be 0, or the scaled
/// temperature x = mass_slope strips (1 - T / T_c), which needs a size.
enum class Unit { absolute, tc, beta, scaled };

/// The names that users give them, in that order.
inline constexpr std::array<std::string_view, 4> unit_names{"absolute", "tc", "beta", "scaled"};

constexpr std::string_view name(Unit unit) { return unit_names.at(static_cast<std::size_t>(unit)); }

/// The inverse temperature that a value in this unit stands for. The function is its own inverse,
/// so it also gives the value that stands for an inverse temperature. Neither it nor the next takes
/// a scaled temperature, which exact::Solution::unscaled turns into T / T_c.
constexpr double beta_of(double value, Unit unit, double tc) {
  return unit == Unit::beta ? value : 1 / (value * (unit == Unit::tc ? tc : 1));
}

/// The temperature that it stands for.
constexpr double temperature_of(double value, Unit unit, double tc) {
  return unit == Unit::beta ? 1 / value : value * (unit == Unit::tc ? tc : 1);
}

}  // namespace ising_holes

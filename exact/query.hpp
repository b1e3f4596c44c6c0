#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "exact/solution.hpp"
#include "model/unit.hpp"

/// What a Solution is asked, and the numbers with which it answers.
namespace ising_holes::exact {

inline constexpr int max_digits = 100;

/// The lattice and the temperature at which a solution is asked for. Every input means exactly the
/// double that it holds, with one exception: for the infinite lattice, the double nearest T_c and
/// its rounded reciprocal stand for the critical point.
struct Conditions {
  std::optional<Size> size{};  ///< None for the infinite lattice.
  double temperature = 1;      ///< In the unit below.
  Unit unit = Unit::absolute;
  bool per_site = false;  ///< Divide by the sites, which count the holes, instead of the spins.
};

struct Number {
  double value = 0;  ///< Rounded to a double, whose range it may leave.
  std::string text;  ///< The digits asked for, as a JSON number. Empty if none, or if infinite.
};

struct StateNumbers {
  Number temperature, beta, free_energy, energy, entropy, specific_heat;
};

struct CriticalNumbers {
  Number tc, amplitude, velocity, mass_slope, skew;
};

/// The energy and the specific heat of the horizontal bonds, then the strips', then the strings'.
using KindNumbers = std::array<Number, 6>;

/// A spin of the cell, and what each of its bonds to the right and below holds of the energy and of
/// the specific heat. Over all the spins of the cell, those add up to V e and V c.
struct SiteShares {
  std::int64_t row = 0;
  std::int64_t column = 0;
  std::optional<KindShare> right{}, below{};
};

/// The shares of the bonds alone, in the order of MapLayout.
inline std::vector<KindShare> bonds_of(const std::vector<SiteShares>& sites) {
  std::vector<KindShare> bonds;
  for (const SiteShares& site : sites) {
    if (site.right) bonds.push_back(*site.right);
    if (site.below) bonds.push_back(*site.below);
  }
  return bonds;
}

}  // namespace ising_holes::exact

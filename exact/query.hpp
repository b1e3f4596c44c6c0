#pragma once

#include <array>
#include <optional>
#include <string>

#include "exact/correlations.hpp"
#include "exact/solution.hpp"
#include "model/unit.hpp"

/// The paper's closed form to a chosen number of digits, with the temperature in a chosen unit.
/// Errors and threads are as in exact/solution.hpp.
namespace ising_holes::exact {

inline constexpr int max_digits = 100;

/// Every input means exactly the double that it holds, with one exception: for the infinite
/// lattice, the double nearest T_c and its rounded reciprocal stand for the critical point.
struct Query {
  Model model;
  std::optional<Size> size;  ///< None for the infinite lattice.
  double temperature = 1;    ///< In the unit below.
  Unit unit = Unit::absolute;
  Options options;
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
  Number tc, amplitude, velocity, mass_slope;
};

/// With 1 <= digits <= max_digits, each text is within one unit in its last place. With digits = 0
/// there is no text, the accuracy is that of exact/solution.hpp, and Unit::tc multiplies by the
/// double nearest T_c.
StateNumbers solve(const Query& query, int digits = 0);
CriticalNumbers solve_critical(const Model& model, int digits = 0);

/// The energy and the specific heat of the horizontal bonds, then the strips', then the strings'.
using KindNumbers = std::array<Number, 6>;
KindNumbers solve_kinds(const Query& query, int digits = 0);

/// Of the infinite lattice, whatever the query's size and options.
OrderAndLengths solve_order(const Query& query);

/// The specific heat alone, to an absolute `tolerance`. Where c is tiny this is much quicker than
/// solve(), which spends digits on its relative accuracy.
double specific_heat(const Query& query, double tolerance);

/// For drawing, and quick for the same reason: s and c are only good to an absolute 1e-9.
Thermodynamics sketch(const Query& query);

/// Likewise by kind of bond, with energies good to a relative 1e-5 and specific heats to an
/// absolute 1e-5.
KindNumbers sketch_kinds(const Query& query);

}  // namespace ising_holes::exact

#include "analysis/quantities.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

Resampled magnetization_square(const Means& m) {
  return m.abs_magnetization * m.abs_magnetization + m.magnetization_variance;
}

/// In columns for direction 0, which is horizontal, and in rows for direction 1.
double side_of(const Means& m, std::size_t direction) {
  return static_cast<double>(direction == 0 ? m.geometry.columns(m.size) : m.geometry.rows(m.size));
}

/// sqrt(<M^2> / <|M_k|^2> - 1) / (2 sin(k / 2)), with k = 2 pi / side.
template <std::size_t direction>
Resampled second_moment_length(const Means& m) {
  return sqrt(magnetization_square(m) / (m.spins * m.structure_factor[direction]) - 1) /
         (2 * std::sin(std::numbers::pi / side_of(m, direction)));
}

/// A small error in the aspect moves the two directions oppositely, and cancels in their product.
Resampled xi2_over_l(const Means& m) {
  Resampled horizontal = second_moment_length<0>(m) / side_of(m, 0);
  Resampled vertical = second_moment_length<1>(m) / side_of(m, 1);
  if (!joins_top_and_bottom(m.size.boundary)) return horizontal;
  if (!joins_left_and_right(m.size.boundary)) return vertical;
  return sqrt(horizontal * vertical);
}

template <std::size_t kind>
Resampled kind_energy(const Means& m) {
  return m.kind_energy[kind] / m.spins;
}

template <std::size_t kind>
Resampled kind_specific_heat(const Means& m) {
  return m.beta * m.beta / m.spins * m.kind_covariance[kind];
}

/// Columns come in this order, so a new entry goes at the end.
constexpr Quantity table[]{
    {"energy", "e: the energy per spin", Basis::energy,
     [](const Means& m) { return m.energy / m.spins; }},
    {"specific_heat", "c = beta^2 V (<e^2> - <e>^2)", Basis::energy,
     [](const Means& m) { return m.beta * m.beta / m.spins * m.energy_variance; }},
    {"binder", "1 - <m^4> / (3 <m^2>^2)", Basis::magnetization,
     [](const Means& m) {
       const Resampled square = magnetization_square(m);
       return 1 - m.magnetization_fourth / square / (3 * square);
     }},
    {"abs_magnetization", "<|m|>, with m the magnetization per spin", Basis::magnetization,
     [](const Means& m) { return m.abs_magnetization / m.spins; }},
    {"susceptibility", "beta V (<m^2> - <|m|>^2)", Basis::magnetization,
     [](const Means& m) { return m.beta / m.spins * m.magnetization_variance; }},
    {"energy_horizontal", "The part of e in horizontal bonds", Basis::kinds, kind_energy<0>},
    {"specific_heat_horizontal", "The part of c in horizontal bonds", Basis::kinds,
     kind_specific_heat<0>},
    {"energy_strip", "The part of e in vertical bonds of strips", Basis::kinds, kind_energy<1>},
    {"specific_heat_strip", "The part of c in vertical bonds of strips", Basis::kinds,
     kind_specific_heat<1>},
    {"energy_string", "The part of e in bonds of strings", Basis::kinds, kind_energy<2>},
    {"specific_heat_string", "The part of c in bonds of strings", Basis::kinds,
     kind_specific_heat<2>},
    {"xi2_horizontal", "The second-moment correlation length along the strips, in columns",
     Basis::magnetization, second_moment_length<0>},
    {"xi2_vertical", "The second-moment correlation length across the strips, in rows",
     Basis::magnetization, second_moment_length<1>},
    {"xi2_over_l", "That length over the lattice's, as the geometric mean of the joined directions",
     Basis::magnetization, xi2_over_l},
    {"magnetization_squared", "<m^2>", Basis::magnetization,
     [](const Means& m) { return magnetization_square(m) / (m.spins * m.spins); }},
};

}  // namespace

std::span<const Quantity> quantity_table() { return table; }

std::vector<Resampled> quantities_of(const Means& means) {
  std::vector<Resampled> values;
  for (const Quantity& quantity : table) values.push_back(quantity.of(means));
  return values;
}

std::size_t quantity_index(std::string_view name) {
  const Quantity* found = std::ranges::find(table, name, &Quantity::name);
  if (found == std::end(table)) throw InputError("no quantity is called " + std::string(name));
  return static_cast<std::size_t>(found - std::begin(table));
}

const Quantity& quantity(std::string_view name) { return table[quantity_index(name)]; }

Estimate Quantities::operator[](std::string_view name) const {
  const std::size_t index = quantity_index(name);
  return index < values.size() ? values[index] : Estimate{};
}

}  // namespace ising_holes::analysis

#include "analysis/quantities.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

double columns_of(const Means& m) {
  return static_cast<double>(m.model.string_spacing * m.size.strings);
}

double rows_of(const Means& m) {
  return static_cast<double>((m.model.strip_width + m.model.string_length) * m.size.strips);
}

/// sqrt(<M^2> / <|M_k|^2> - 1) / (2 sin(k / 2)), with k = 2 pi / length.
double second_moment_length(const Means& m, double structure_factor, double length) {
  if (length < 2) return undefined;
  return std::sqrt(magnetization_square(m) / (m.spins * structure_factor) - 1) /
         (2 * std::sin(std::numbers::pi / length));
}

double xi2_horizontal(const Means& m) {
  return second_moment_length(m, m.structure_factor_horizontal, columns_of(m));
}

double xi2_vertical(const Means& m) {
  return second_moment_length(m, m.structure_factor_vertical, rows_of(m));
}

/// A small error in the aspect moves the two directions oppositely, and cancels in their product.
double xi2_over_l(const Means& m) {
  const double horizontal = xi2_horizontal(m) / columns_of(m);
  const double vertical = xi2_vertical(m) / rows_of(m);
  if (!joins_top_and_bottom(m.size.boundary)) return horizontal;
  if (!joins_left_and_right(m.size.boundary)) return vertical;
  return std::sqrt(horizontal * vertical);
}

template <std::size_t kind>
double kind_energy(const Means& m) {
  return m.kind_energy[kind] / m.spins;
}

template <std::size_t kind>
double kind_specific_heat(const Means& m) {
  return m.beta * m.beta * m.kind_covariance[kind] / m.spins;
}

/// Columns come in this order, so a new entry goes at the end.
constexpr Quantity table[]{
    {"energy", "e: energy per spin", Source::energy,
     [](const Means& m) { return m.energy / m.spins; }},
    {"specific_heat", "c = beta^2 V (<e^2> - <e>^2)", Source::energy,
     [](const Means& m) { return m.beta * m.beta * m.energy_variance / m.spins; }},
    {"binder", "1 - <m^4> / (3 <m^2>^2)", Source::magnetization,
     [](const Means& m) {
       return 1 - m.magnetization_fourth / (3 * magnetization_square(m) * magnetization_square(m));
     }},
    {"abs_magnetization", "<|m|>, with m the magnetization per spin", Source::magnetization,
     [](const Means& m) { return m.abs_magnetization / m.spins; }},
    {"susceptibility", "beta V (<m^2> - <|m|>^2)", Source::magnetization,
     [](const Means& m) { return m.beta * m.magnetization_variance / m.spins; }},
    {"energy_horizontal", "The part of e in horizontal bonds", Source::horizontal, kind_energy<0>},
    {"specific_heat_horizontal", "The part of c in horizontal bonds", Source::horizontal,
     kind_specific_heat<0>},
    {"energy_strip", "The part of e in vertical bonds of strips", Source::strip, kind_energy<1>},
    {"specific_heat_strip", "The part of c in vertical bonds of strips", Source::strip,
     kind_specific_heat<1>},
    {"energy_string", "The part of e in bonds of strings", Source::string, kind_energy<2>},
    {"specific_heat_string", "The part of c in bonds of strings", Source::string,
     kind_specific_heat<2>},
    {"xi2_horizontal", "The second-moment correlation length along the strips, in columns",
     Source::structure_factor, xi2_horizontal},
    {"xi2_vertical", "The second-moment correlation length across the strips, in rows",
     Source::structure_factor, xi2_vertical},
    {"xi2_over_l", "That length over the lattice's, as the geometric mean of the joined directions",
     Source::structure_factor, xi2_over_l},
};

}  // namespace

std::span<const Quantity> quantity_table() { return table; }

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

double magnetization_square(const Means& means) {
  return means.abs_magnetization * means.abs_magnetization + means.magnetization_variance;
}

}  // namespace ising_holes::analysis

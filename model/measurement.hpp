#pragma once

#include <cstdint>

#include "model/model.hpp"

namespace ising_holes {

/// What is recorded of one spin configuration. A bond is satisfied if its two spins are equal.
struct Measurement {
  std::int64_t horizontal = 0;     ///< Satisfied horizontal bonds.
  std::int64_t strip = 0;          ///< Satisfied vertical bonds inside strips.
  std::int64_t string = 0;         ///< Satisfied bonds of strings.
  std::int64_t magnetization = 0;  ///< Up spins less down spins.

  bool operator==(const Measurement&) const = default;
};

/// The total energy of a configuration of a lattice with these counts.
inline double total_energy(const Model& model, const Counts& lattice, const Measurement& m) {
  const std::int64_t horizontal = lattice.horizontal_bonds - 2 * m.horizontal;
  const std::int64_t vertical =
      lattice.strip_bonds + lattice.string_bonds - 2 * (m.strip + m.string);
  return model.j_horizontal * static_cast<double>(horizontal) +
         model.j_vertical * static_cast<double>(vertical);
}

}  // namespace ising_holes

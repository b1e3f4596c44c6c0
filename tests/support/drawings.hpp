#pragma once

#include <fstream>
#include <sstream>

#include "model/drawing.hpp"
#include "model/geometry.hpp"
#include "tests/support/property.hpp"

/// Drawn cells for tests.
namespace ising_holes::test {

/// The drawing in tests/data/cells/<name>.txt.
inline Pattern reference_cell(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(ISING_HOLES_SOURCE_DIR "/tests/data/cells/" + name + ".txt").rdbuf();
  return Pattern(text.str(), name);
}

/// The cell whose sites are site_at(row, column).
Pattern cell_of(std::int64_t rows, std::int64_t columns, const auto& site_at) {
  Pattern::Grid grid{rows, columns};
  for (std::int64_t k = 0; k < rows * columns; ++k)
    grid.sites.push_back(site_at(k / columns, k % columns));
  return Pattern(write_drawing(grid));
}

/// Within a property: any spins and bonds on up to so many rows and columns. Two opposite corners
/// have spins, so that a drawing of bonds shows the whole extent.
inline Pattern::Grid draw_grid(std::int64_t most_rows, std::int64_t most_columns) {
  Pattern::Grid grid{draw(1, most_rows), draw(1, most_columns)};
  grid.sites.resize(grid.rows * grid.columns);
  for (Pattern::Site& site : grid.sites) site.has_spin = draw(0, 5) > 0;
  grid.sites.front().has_spin = grid.sites.back().has_spin = true;
  const auto bond = [](bool is_possible, BondKind plain) -> std::optional<BondKind> {
    if (!is_possible || draw(0, 6) == 0) return std::nullopt;
    return draw(0, 2) == 0 ? BondKind::string : plain;
  };
  for (std::int64_t k = 0; k < std::ssize(grid.sites); ++k) {
    const std::int64_t row = k / grid.columns, column = k % grid.columns;
    Pattern::Site& site = grid.sites[k];
    site.right = bond(site.has_spin && grid.at(row, column + 1).has_spin, BondKind::horizontal);
    site.below = bond(site.has_spin && grid.at(row + 1, column).has_spin, BondKind::strip);
  }
  return grid;
}

/// Within a property: such a cell, with three couplings from 0.4 to 1.6.
inline Geometry draw_cell(std::int64_t most_rows, std::int64_t most_columns) {
  const Pattern cell(write_drawing(draw_grid(most_rows, most_columns)));
  std::array<double, 3> couplings{};
  for (double& coupling : couplings) coupling = static_cast<double>(draw(4, 16)) / 10;
  return {cell, couplings[0], couplings[1], couplings[2]};
}

}  // namespace ising_holes::test

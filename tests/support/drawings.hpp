#pragma once

#include <fstream>
#include <sstream>

#include "model/drawing.hpp"
#include "model/geometry.hpp"
#include "tests/support/property.hpp"
#include "tests/support/random_cell.hpp"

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

/// Within a property: a random grid of up to so many rows and columns.
inline Pattern::Grid draw_grid(std::int64_t most_rows, std::int64_t most_columns) {
  std::mt19937_64 random(draw(0, 1'000'000));
  const std::int64_t rows = draw(1, most_rows);
  return random_grid(random, rows, draw(1, most_columns));
}

/// Within a property: such a cell, with three couplings from 0.4 to 1.6.
inline Geometry draw_cell(std::int64_t most_rows, std::int64_t most_columns) {
  const Pattern cell(write_drawing(draw_grid(most_rows, most_columns)));
  std::array<double, 3> couplings{};
  for (double& coupling : couplings) coupling = static_cast<double>(draw(4, 16)) / 10;
  return {cell, couplings[0], couplings[1], couplings[2]};
}

}  // namespace ising_holes::test

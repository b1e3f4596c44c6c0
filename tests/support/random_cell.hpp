#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>

#include "model/drawing.hpp"

namespace ising_holes::test {

/// A cell with any share of holes, of missing bonds and of string bonds, from none to most. Its
/// first and its last site have a spin, so that a drawing of its bonds keeps its extent.
inline Pattern::Grid random_grid(std::mt19937_64& random, std::int64_t rows, std::int64_t columns) {
  const auto share = [&] { return std::array<std::uint64_t, 4>{0, 1, 2, 6}[random() % 4]; };
  const auto happens = [&](std::uint64_t in_eight) { return random() % 8 < in_eight; };
  const std::uint64_t holes = share();
  const std::uint64_t missing = share();
  const std::uint64_t strings = share();
  Pattern::Grid grid{rows, columns, std::vector<Pattern::Site>(rows * columns)};
  for (Pattern::Site& site : grid.sites) site.has_spin = !happens(holes);
  grid.sites.front().has_spin = grid.sites.back().has_spin = true;
  for (std::int64_t i = 0; i < rows * columns; ++i) {
    Pattern::Site& site = grid.sites[i];
    if (site.has_spin && grid.at(i / columns, i % columns + 1).has_spin && !happens(missing))
      site.right = happens(strings) ? BondKind::string : BondKind::horizontal;
    if (site.has_spin && grid.at(i / columns + 1, i % columns).has_spin && !happens(missing))
      site.below = happens(strings) ? BondKind::string : BondKind::strip;
  }
  return grid;
}

inline Pattern random_cell(std::mt19937_64& random, std::int64_t rows, std::int64_t columns) {
  return Pattern(write_drawing(random_grid(random, rows, columns)));
}

/// The cell with its left half replaced by the mirror image of its right, about its first column.
inline Pattern mirrored(const Pattern& cell) {
  Pattern::Grid grid = cell.grid();
  const std::int64_t columns = grid.columns;
  const auto image = [&](std::int64_t row, std::int64_t column) {
    return cell.at(row, std::max(column, columns - column));
  };
  for (std::int64_t i = 0; i < std::ssize(grid.sites); ++i) {
    const std::int64_t row = i / columns, column = i % columns;
    grid.sites[i] = image(row, column);
    const bool has_ends = grid.sites[i].has_spin && image(row, column + 1).has_spin;
    grid.sites[i].right =
        has_ends ? cell.at(row, std::max(column, columns - 1 - column)).right : std::nullopt;
  }
  return Pattern(write_drawing(grid));
}

}  // namespace ising_holes::test

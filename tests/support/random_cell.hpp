#pragma once

#include <array>
#include <cstdint>
#include <random>

#include "model/drawing.hpp"

namespace ising_holes::test {

/// A cell with any share of holes, of missing bonds and of string bonds, from none to most. Its
/// first and its last site have a spin, so that a drawing of its bonds keeps its extent.
inline Pattern random_cell(std::mt19937_64& random, std::int64_t rows, std::int64_t columns) {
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
  return Pattern(write_drawing(grid));
}

}  // namespace ising_holes::test

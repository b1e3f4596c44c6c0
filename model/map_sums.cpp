#include "model/map_sums.hpp"

#include "model/arithmetic.hpp"
#include "model/error.hpp"
#include "model/series.hpp"

namespace ising_holes {

MapLayout::MapLayout(const Geometry& geometry) : rows(geometry.cell_rows()) {
  const Geometry drawn = geometry.drawn();
  for (std::int64_t row = 0; row < drawn.cell_rows(); ++row) {
    for (std::int64_t column = 0; column < drawn.cell_columns(); ++column) {
      if (drawn.has_spin(row, column)) spins.push_back({row, column});
      if (const auto kind = drawn.bond_to_right(row, column))
        bonds.push_back({{row, column}, false, *kind});
      if (const auto kind = drawn.bond_below(row, column))
        bonds.push_back({{row, column}, true, *kind});
    }
  }
}

std::int64_t MapSums::block_length() const {
  std::int64_t length = stretch_length;
  while (length * most_blocks < count) length *= 2;
  return length;
}

std::int64_t MapSums::block_count() const { return divide_up(count, block_length()); }

bool MapSums::fits(const MapLayout& layout) const {
  return count >= 0 && count < std::int64_t{1} << 62 &&
         blocks.size() == block_count() * layout.block_size();
}

std::int64_t MapSums::bytes(const Geometry& geometry) {
  const auto [spins, horizontal, strip, string] = geometry.cell_counts();
  return most_blocks *
         static_cast<std::int64_t>(sizeof(double) *
                                   MapLayout::block_size_for(spins, horizontal + strip + string));
}

void require_cells_alike(Boundary boundary) {
  if (boundary == Boundary::periodic) return;
  throw InputError(
      "a map is of a torus or of the infinite lattice, where all cells are alike; for a sample "
      "with edges, draw the whole sample as one cell");
}

}  // namespace ising_holes

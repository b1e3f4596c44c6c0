#include "sim/lattice.hpp"

namespace ising_holes::sim {

Lattice::Lattice(const Geometry& geometry, const Size& size)
    : cell(geometry.pattern()),
      counts(geometry.counts(size)),
      width(geometry.columns(size)),
      height(geometry.rows(size)),
      spacing(cell ? 1 : geometry.cell_columns()),
      strip_rows(cell ? 1 : geometry.as_strips().strip_width + 1),
      string_rows(cell ? 0 : geometry.as_strips().string_length - 1),
      strips(cell ? height : size.strips),
      strings(cell ? width : size.strings),
      joined_horizontally(joins_left_and_right(size.boundary)),
      joined_vertically(joins_top_and_bottom(size.boundary)),
      strips_with_strings(joined_vertically ? strips : strips - 1),
      strings_apart(counts.string_bonds > 0 && (cell || geometry.needs(j_string_parameter))),
      mixes_bonds(strings_apart && string_rows == 0) {}

std::int64_t Lattice::site(std::int64_t row, std::int64_t column) const {
  if (cell) {
    if (!cell->at(row, column).has_spin) return -1;
    const std::int64_t depth = row % cell->rows();
    const auto on_left = [&](std::int64_t of) {
      return cell->spins_before({depth, of}) - cell->spins_before({depth, 0});
    };
    return stacked_site(row) + column / cell->columns() * on_left(cell->columns()) +
           on_left(column % cell->columns());
  }
  const std::int64_t strip = row / (strip_rows + string_rows);
  const std::int64_t depth = row % (strip_rows + string_rows);
  if (depth < strip_rows) return strip_site(strip, depth) + column;
  if (column % spacing != spacing - 1 || strip == strips_with_strings) return -1;
  return string_site(strip, depth - strip_rows) + column / spacing;
}

Pattern::Place Lattice::place_of(std::int64_t site) const {
  // Each row of the grid holds its row of the cell this many times.
  const std::int64_t across = width / cell->columns();
  const std::int64_t in_row_of_cells = across * cell->counts().spins;
  const std::int64_t depth = cell->place_of_spin(site % in_row_of_cells / across).row;
  const std::int64_t above = cell->spins_before({depth, 0});
  const std::int64_t beside = cell->spins_before({depth, cell->columns()}) - above;
  const std::int64_t on_left = site % in_row_of_cells - across * above;
  return {
      site / in_row_of_cells * cell->rows() + depth,
      on_left / beside * cell->columns() + cell->place_of_spin(above + on_left % beside).column};
}

std::int64_t Lattice::stacked_site(std::int64_t row) const {
  if (!cell) return strip_site(row / strip_rows, row % strip_rows);
  return width / cell->columns() *
         (row / cell->rows() * cell->counts().spins + cell->spins_before({row % cell->rows(), 0}));
}

std::vector<FixedMask> Lattice::string_sites() const {
  std::vector<Word> sites(words_for(width));
  for (std::int64_t site = spacing - 1; site < width; site += spacing)
    add_bits(sites.data(), site, 1, 1);
  return std::vector<FixedMask>(sites.begin(), sites.end());
}

SiteMasks Lattice::masks_at(std::int64_t row, std::int64_t column, int across) const {
  SiteMasks masks;
  const Pattern::Grid& grid = cell->grid();
  for (int bit = 0; bit < 64; ++bit) {
    const Pattern::Site& site = grid.at(row + bit / across, column + bit % across);
    masks.spins |= Word{site.has_spin} << bit;
    masks.right |= Word{site.right.has_value()} << bit;
    masks.down |= Word{site.below.has_value()} << bit;
    masks.right_strings |= Word{site.right == BondKind::string} << bit;
    masks.down_strings |= Word{site.below == BondKind::string} << bit;
  }
  return masks;
}

}  // namespace ising_holes::sim

#include "sim/strips.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "sim/labels.hpp"
#include "sim/stream.hpp"

namespace ising_holes::sim {

namespace {

std::int64_t columns_of_masks(const Lattice& lattice) {
  if (!lattice.cell) return 0;
  return std::min(words_for(lattice.width), std::lcm(lattice.cell->columns(), 64) / 64);
}

std::int64_t rows_of_masks(const Lattice& lattice) {
  return std::min(lattice.height, lattice.cell->rows() + band_rows) + block_words + 1;
}

}  // namespace

ColumnMasks::ColumnMasks(const Lattice& lattice, std::int64_t column)
    : period_(lattice.cell->rows()) {
  for (std::vector<Word>* array : {&spins_, &right_, &down_, &right_strings_, &down_strings_})
    array->resize(rows_of_masks(lattice));
  for (std::int64_t first = 0; first < period_; ++first) {
    const SiteMasks masks = lattice.masks_at(first, 64 * column, 64);
    for (std::size_t row = first; row < spins_.size(); row += period_) {
      spins_[row] = masks.spins;
      right_[row] = masks.right;
      down_[row] = masks.down;
      right_strings_[row] = masks.right_strings;
      down_strings_[row] = masks.down_strings;
    }
  }
}

Strips::Strips(const Lattice& shape, int planes)
    : lattice(shape),
      rows(shape.stacked_rows()),
      columns(words_for(shape.width)),
      plane_words(columns * (rows + 1)),
      words(planes * plane_words + block_words + 1),
      inside(rows + block_words, all_bits),
      above_strings(rows + block_words),
      string_sites(shape.string_sites()) {
  for (std::int64_t c = 0; c < columns_of_masks(shape); ++c) masks.emplace_back(shape, c);
  for (std::int64_t c = 0; c < columns; ++c) {
    for (std::int64_t row = 0; row <= rows; ++row) column(c)[row] = with_spin(c, row);
  }
  for (std::int64_t end = shape.strip_rows; end <= rows; end += shape.strip_rows) {
    inside[end - 1] = 0;
    if (end < rows || shape.joined_vertically) above_strings[end - 1] = all_bits;
  }
}

void Strips::save(Word* spins) const {
  for (std::int64_t row = 0; row < rows; ++row) {
    std::int64_t site = lattice.stacked_site(row);
    for (std::int64_t c = 0; c < columns; ++c) {
      const Word sites = with_spin(c, row);
      add_packed_bits(spins, site, sites, column(c)[row]);
      site += std::popcount(sites);
    }
  }
}

void Strips::restore(const Word* spins) {
  for (std::int64_t row = 0; row <= rows; ++row) {
    std::int64_t site = lattice.stacked_site(row % rows);
    for (std::int64_t c = 0; c < columns; ++c) {
      const Word sites = with_spin(c, row);
      column(c)[row] = read_packed_bits(spins, site, sites);
      site += std::popcount(sites);
    }
  }
}

std::int64_t Strips::bytes(const Lattice& lattice, int planes) {
  const std::int64_t across = words_for(lattice.width);
  constexpr std::int64_t overhead = 512;  // The vectors of a column, and the allocator's records.
  const std::int64_t of_masks =
      lattice.cell ? rows_of_masks(lattice) * std::int64_t{sizeof(SiteMasks)} + overhead : 0;
  return 8 * (planes * across + 2) * (lattice.stacked_rows() + 1) +
         across * std::int64_t{sizeof(FixedMask)} + columns_of_masks(lattice) * of_masks;
}

}  // namespace ising_holes::sim

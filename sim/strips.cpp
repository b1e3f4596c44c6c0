#include "sim/strips.hpp"

#include <algorithm>

#include "sim/stream.hpp"

namespace ising_holes::sim {

Strips::Strips(const Lattice& shape, int planes)
    : lattice(shape),
      rows(shape.stacked_rows()),
      columns(words_for(shape.width)),
      plane_words(columns * (rows + 1)),
      words(planes * plane_words + block_words),
      inside(rows + block_words, all_bits),
      above_strings(rows + block_words),
      string_sites(shape.string_sites()) {
  for (std::int64_t c = 0; c < columns; ++c) std::fill_n(column(c), rows + 1, low_bits(width(c)));
  for (std::int64_t end = shape.strip_rows; end <= rows; end += shape.strip_rows) {
    inside[end - 1] = 0;
    if (end < rows || shape.joined_vertically) above_strings[end - 1] = all_bits;
  }
}

void Strips::save(Word* spins) const {
  for (std::int64_t row = 0; row < rows; ++row) {
    const std::int64_t first = lattice.stacked_site(row);
    for (std::int64_t c = 0; c < columns; ++c) {
      add_bits(spins, first + 64 * c, width(c), column(c)[row]);
    }
  }
}

void Strips::restore(const Word* spins) {
  for (std::int64_t row = 0; row <= rows; ++row) {
    const std::int64_t first = lattice.stacked_site(row % rows);
    for (std::int64_t c = 0; c < columns; ++c) {
      column(c)[row] = read_bits(spins, first + 64 * c, width(c));
    }
  }
}

}  // namespace ising_holes::sim

#include "sim/tiles.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "model/error.hpp"

namespace ising_holes::sim {
namespace {

/// One direction of the lattice, as tiles see it.
struct TileAxis {
  std::int64_t sites;
  std::int64_t period;       ///< Strings are at the last site of each period.
  std::int64_t string_step;  ///< From the number of one string to that of the next.
  std::int64_t tile_step;
  int bit_step;
  Word first_sites;
  bool joined;  ///< Does a bond or a string lead from the last site to the first?
  bool last_has_strings;
};

std::vector<TileLine> tile_lines(const TileAxis& axis) {
  const std::int64_t count = divide_up(axis.sites, 8);
  if (count > std::numeric_limits<std::uint32_t>::max()) {
    throw InputError("Wolff needs a lattice of fewer than 2^35 rows and columns");
  }
  const auto last = [&](std::int64_t index) {
    return static_cast<int>(std::min<std::int64_t>(axis.sites - 8 * index, 8) - 1) * axis.bit_step;
  };
  std::vector<TileLine> lines(count);
  for (std::int64_t index = 0; index < count; ++index) {
    TileLine& line = lines[index];
    const std::int64_t previous = (index + count - 1) % count;
    line.next = ((index + 1) % count - index) * axis.tile_step;
    line.previous = (previous - index) * axis.tile_step;
    line.last = last(index);
    line.last_of_previous = last(previous);
    line.first_string = 8 * index / axis.period * axis.string_step;
    for (int shift = 0; shift <= line.last; shift += axis.bit_step) {
      line.inner = line.sites;
      line.sites |= axis.first_sites << shift;
      const std::int64_t site = 8 * index + shift / axis.bit_step;
      const bool is_last = site + 1 == axis.sites;
      if (!is_last || axis.joined) line.bonded = line.sites;
      if (is_last ? axis.last_has_strings : (site + 1) % axis.period == 0)
        line.strings |= axis.first_sites << shift;
    }
  }
  return lines;
}

std::int64_t string_field(const Lattice& lattice) {
  const std::int64_t bonds = lattice.string_rows + 1;
  if (bonds == 1) return 0;
  return bonds > 64 ? 64 * words_for(bonds) : static_cast<std::int64_t>(std::bit_ceil<Word>(bonds));
}

std::int64_t string_words(const Lattice& lattice) {
  return words_for(lattice.strips_with_strings * lattice.strings * string_field(lattice));
}

/// Calls visit(tile, shift, site, count) for each row of each tile.
template <class Self, class Visit>
void for_tile_rows(Self& self, Visit visit) {
  const Lattice& lattice = self.lattice;
  for (std::int64_t row = 0; row < lattice.stacked_rows(); ++row) {
    const std::int64_t first = lattice.stacked_site(row);
    auto* tile = &self.tiles[row / 8 * std::ssize(self.columns)];
    for (std::int64_t column = 0; column < lattice.width; column += 8) {
      visit(*tile++, row % 8 * 8, first + column,
            std::min<std::int64_t>(lattice.width - column, 8));
    }
  }
}

/// Calls visit(bit, site) for each spin of each string.
template <class Visit>
void for_string_spins(const Lattice& lattice, Visit visit) {
  const std::int64_t field = string_field(lattice);
  for (std::int64_t strip = 0; strip < lattice.strips_with_strings; ++strip) {
    for (std::int64_t row = 0; row < lattice.string_rows; ++row) {
      for (std::int64_t string = 0; string < lattice.strings; ++string) {
        visit((strip * lattice.strings + string) * field + row,
              lattice.string_site(strip, row) + string);
      }
    }
  }
}

}  // namespace

Tiles::Tiles(const Lattice& shape)
    : lattice(shape),
      rows(tile_lines({shape.stacked_rows(), shape.strip_rows, shape.strings,
                       divide_up(shape.width, 8), 8, tile_first_row, shape.joined_vertically,
                       shape.joined_vertically})),
      columns(tile_lines({shape.width, shape.spacing, 1, 1, 1, tile_first_column,
                          shape.joined_horizontally, true})),
      field(string_field(shape)),
      string_spins(string_words(shape)),
      string_open(string_words(shape)) {
  Word starts = 1;
  for (std::int64_t bit = field; bit > 0 && bit < 64; bit += field) starts |= Word{1} << bit;
  field_starts = FixedMask(starts);
  tiles.reserve(rows.size() * columns.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (std::uint32_t column = 0; column < columns.size(); ++column) {
      tiles.push_back(
          {.spins = rows[row].sites & columns[column].sites, .row = row, .column = column});
    }
  }
  for_string_spins(
      lattice, [&](std::int64_t bit, std::int64_t) { add_bits(string_spins.data(), bit, 1, 1); });
  // A list is written one place beyond its end, to spare a branch.
  drawn = make_buffer<Tile*>(std::ssize(tiles) + 1);
  for (Buffer<Tile*>& front : fronts) front = make_buffer<Tile*>(std::ssize(tiles) + 1);
}

void Tiles::save(Word* spins) const {
  for_tile_rows(*this,
                [&](const Tile& tile, std::int64_t shift, std::int64_t site, std::int64_t count) {
                  add_bits(spins, site, count, tile.spins >> shift & tile_first_row);
                });
  for_string_spins(lattice, [&](std::int64_t bit, std::int64_t site) {
    add_bits(spins, site, 1, read_bits(string_spins.data(), bit, 1));
  });
}

void Tiles::restore(const Word* spins) {
  for (Tile& tile : tiles) tile.spins = 0;
  for_tile_rows(*this, [&](Tile& tile, std::int64_t shift, std::int64_t site, std::int64_t count) {
    tile.spins |= read_bits(spins, site, count) << shift;
  });
  std::ranges::fill(string_spins, 0);
  for_string_spins(lattice, [&](std::int64_t bit, std::int64_t site) {
    add_bits(string_spins.data(), bit, 1, read_bits(spins, site, 1));
  });
}

std::int64_t Tiles::bytes(const Lattice& lattice) {
  const std::int64_t down = divide_up(lattice.stacked_rows(), 8);
  const std::int64_t across = divide_up(lattice.width, 8);
  constexpr std::int64_t per_tile = sizeof(Tile) + 3 * sizeof(void*);
  return down * across * per_tile + (down + across) * std::int64_t{sizeof(TileLine)} +
         16 * string_words(lattice);
}

}  // namespace ising_holes::sim

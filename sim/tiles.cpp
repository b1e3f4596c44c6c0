#include "sim/tiles.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "model/error.hpp"
#include "sim/band.hpp"
#include "sim/strips.hpp"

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

/// The tiles down and across that have masks of their own.
std::pair<std::int64_t, std::int64_t> tiles_with_masks(const Lattice& lattice) {
  if (!lattice.cell) return {0, 0};
  return {std::min(divide_up(lattice.height, 8), std::lcm(lattice.cell->rows(), 8) / 8),
          std::min(divide_up(lattice.width, 8), std::lcm(lattice.cell->columns(), 8) / 8)};
}

/// Calls visit(tile, bits, site) for each row of each tile, with the bits that are its spins and
/// the number of the first.
template <class Self, class Visit>
void for_tile_rows(Self& self, Visit visit) {
  const Lattice& lattice = self.lattice;
  for (std::int64_t row = 0; row < lattice.stacked_rows(); ++row) {
    std::int64_t site = lattice.stacked_site(row);
    for (auto& tile :
         std::span(&self.tiles[row / 8 * std::ssize(self.columns)], self.columns.size())) {
      const Word bits = self.with_spin(tile) & tile_first_row << row % 8 * 8;
      visit(tile, bits, site);
      site += std::popcount(bits);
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
  const auto [down, across] = tiles_with_masks(shape);
  masks.resize(down * across);
  for (std::int64_t i = 0; i < down * across; ++i)
    masks[i] = shape.masks_at(i / across * 8, i % across * 8, 8);
  tiles.reserve(rows.size() * columns.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (std::uint32_t column = 0; column < columns.size(); ++column) {
      Tile& tile = tiles.emplace_back(Tile{.row = row, .column = column});
      if (shape.cell) {
        tile.masks = static_cast<std::uint32_t>(row % down * across + column % across);
        tile.right = masks[tile.masks].right;
        tile.down = masks[tile.masks].down;
      }
      tile.spins = with_spin(tile);
    }
  }
  for_string_spins(
      lattice, [&](std::int64_t bit, std::int64_t) { add_bits(string_spins.data(), bit, 1, 1); });
  // A list is written one place beyond its end, to spare a branch.
  drawn = make_buffer<Tile*>(std::ssize(tiles) + 1);
  for (Buffer<Tile*>& front : fronts) front = make_buffer<Tile*>(std::ssize(tiles) + 1);
}

void Tiles::save(Word* spins) const {
  for_tile_rows(*this, [&](const Tile& tile, Word bits, std::int64_t site) {
    add_packed_bits(spins, site, bits, tile.spins);
  });
  for_string_spins(lattice, [&](std::int64_t bit, std::int64_t site) {
    add_bits(spins, site, 1, read_bits(string_spins.data(), bit, 1));
  });
}

void Tiles::restore(const Word* spins) {
  for (Tile& tile : tiles) tile.spins = 0;
  for_tile_rows(*this, [&](Tile& tile, Word bits, std::int64_t site) {
    tile.spins |= read_packed_bits(spins, site, bits);
  });
  std::ranges::fill(string_spins, 0);
  for_string_spins(lattice, [&](std::int64_t bit, std::int64_t site) {
    add_bits(string_spins.data(), bit, 1, read_bits(spins, site, 1));
  });
}

void Tiles::copy_to(Strips& strips, Strings& strings) const {
  const std::int64_t across = std::ssize(columns);
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    Word* words = strips.column(column);
    for (std::int64_t row = 0; row < strips.rows; row += 8) {
      std::array<Word, 8> square{};
      for (std::int64_t i = 0; i < std::min<std::int64_t>(8, across - 8 * column); ++i)
        square[i] = tiles[row / 8 * across + 8 * column + i].spins;
      transpose_bytes(square);
      std::copy_n(square.begin(), std::min<std::int64_t>(8, strips.rows - row), words + row);
    }
    words[strips.rows] = words[0];
  }
  const std::int64_t count = strings.strips * lattice.strings;
  for (std::int64_t first = 0; first < count; first += 64) {
    for (std::int64_t row = 0; row < lattice.string_rows; ++row) {
      Word word = 0;
      for (std::int64_t i = std::min(count, first + 64) - 1; i >= first; --i) {
        const auto bit = static_cast<std::uint64_t>(i * field + row);
        word = word << 1 | (string_spins[bit / 64] >> bit % 64 & 1);
      }
      strings.row(row + 1)[first / 64] = word;
    }
  }
}

std::int64_t Tiles::bytes(const Lattice& lattice) {
  const std::int64_t down = divide_up(lattice.stacked_rows(), 8);
  const std::int64_t across = divide_up(lattice.width, 8);
  constexpr std::int64_t per_tile = sizeof(Tile) + 3 * sizeof(void*);
  const auto [masks_down, masks_across] = tiles_with_masks(lattice);
  return down * across * per_tile + (down + across) * std::int64_t{sizeof(TileLine)} +
         16 * string_words(lattice) + masks_down * masks_across * std::int64_t{sizeof(SiteMasks)};
}

}  // namespace ising_holes::sim

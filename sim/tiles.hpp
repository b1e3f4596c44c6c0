#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/bits.hpp"
#include "sim/bond_probability.hpp"
#include "sim/buffer.hpp"
#include "sim/lattice.hpp"
#include "sim/stream.hpp"

namespace ising_holes::sim {

struct Strings;
struct Strips;

inline constexpr Word tile_first_row = 0xff;
inline constexpr Word tile_first_column = 0x0101010101010101;

/// Eight rows of eight sites of the stacked strips: row r, column c is bit 8 r + c. Tiles at the
/// right and lower edge of the lattice may be smaller, and their other bits are clear.
struct Tile {
  Word spins = 0;
  Word cluster = 0;  ///< The sites that the growing cluster has reached.
  /// Sites with an open bond to the right, and with an open bond or a wholly open string down.
  /// Until the tile is drawn, these are all bits, or the bonds that a drawn cell has there.
  Word right = all_bits;
  Word down = all_bits;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  std::uint8_t drawn = 0;   ///< Has the growing cluster drawn its bonds?
  std::uint8_t queued = 0;  ///< Is it in the next front?
  std::uint32_t masks = 0;  ///< Its place in Tiles::masks.
};

/// What the tiles of a row, or of a column, have in common. Masks run through the whole tile, so
/// those of a tile are its row's AND its column's.
struct TileLine {
  std::int64_t next = 0;      ///< From a tile to the one below it, or to its right.
  std::int64_t previous = 0;  ///< From a tile to the one above it, or to its left.
  int last = 0;               ///< The shift from the first sites to the last.
  int last_of_previous = 0;
  Word sites = 0;
  Word inner = 0;    ///< All but the last sites.
  Word bonded = 0;   ///< All but the sites on an open lower or right edge.
  Word strings = 0;  ///< Rows that strings hang from, or columns in line with a string.
  /// The number of a string is the sum of its row's and its column's. These are the first ones.
  std::int64_t first_string = 0;
};

/// Tiles that are flooded together, with the bonds that stay inside each.
struct Flood {
  /// Decides the order in which tiles draw their bonds, so it is part of what a seed means.
  static constexpr std::int64_t size = 64;
  alignas(64) std::array<Word, size> cluster;
  std::array<Word, size> right;
  std::array<Word, size> down;
};

/// Random words that are made in batches and used a few bits at a time.
struct RandomBuffer {
  /// Four blocks share the cost of loading the stream, and little is left unused after a sweep of a
  /// small lattice. It is part of what a seed means.
  static constexpr std::int64_t size = 32;
  alignas(64) std::array<Word, size> words{};
  std::uint64_t used = 64 * size;  ///< In bits.
};

/// The random bits of Wolff's update. A sweep starts with empty buffers, so only the stream is ever
/// stored.
struct RandomBuffers {
  RandomBuffers(Stream& source, const BondProbabilities& of_bonds)
      : stream(source), probabilities(of_bonds) {}

  Stream& stream;
  BondProbabilities probabilities;
  RandomBuffer horizontal, vertical, string;  ///< Bits that are set with the probability of a bond.
  RandomBuffer plain;
};

/// The lattice as Wolff keeps it, with the one cluster that is growing in it.
struct Tiles {
  /// All spins are up. Throws InputError if the lattice is too long for 32-bit tile coordinates.
  explicit Tiles(const Lattice& shape);

  Tile& tile_at(std::int64_t row, std::int64_t column) {
    return tiles[row / 8 * std::ssize(columns) + column / 8];
  }
  static constexpr Word bit_at(std::int64_t row, std::int64_t column) {
    return Word{1} << (row % 8 * 8 + column % 8);
  }

  /// The sites of a tile that have a spin.
  [[nodiscard]] Word with_spin(const Tile& tile) const {
    return rows[tile.row].sites & columns[tile.column].sites &
           (lattice.cell ? masks[tile.masks].spins : all_bits);
  }

  /// Copy to and from spins in the order of Lattice::site. Those to be written must be clear.
  void save(Word* spins) const;
  void restore(const Word* spins);
  /// Copies the spins to all the strips and all the strings, but not the strings' ends.
  void copy_to(Strips& strips, Strings& strings) const;

  /// An upper bound on the memory.
  static std::int64_t bytes(const Lattice& lattice);

  Lattice lattice;
  std::vector<TileLine> rows;
  std::vector<TileLine> columns;
  std::vector<Tile> tiles;       ///< Row by row.
  std::vector<SiteMasks> masks;  ///< Of a drawn cell: for the first tiles, until they repeat.

  /// Each string has a field of this many bits in the next two arrays: a power of two or whole
  /// words, so that a short one never straddles two words. It is 0 where n = 1.
  std::int64_t field;
  FixedMask field_starts;          ///< The first bit of each field of a word.
  std::vector<Word> string_spins;  ///< Its n - 1 spins, from the top.
  std::vector<Word> string_open;   ///< Its n bonds. Valid while the tile it hangs from is drawn.

  Buffer<Tile*> drawn;  ///< The tiles whose bonds the cluster has drawn.
  std::int64_t drawn_count = 0;
  std::array<Buffer<Tile*>, 2> fronts;
  /// If the cluster lies inside one string, these are its bits in string_spins.
  std::int64_t piece_first = 0;
  std::int64_t piece_count = 0;
};

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <vector>

#include "sim/bits.hpp"
#include "sim/buffer.hpp"
#include "sim/labels.hpp"
#include "sim/lattice.hpp"
#include "sim/runs.hpp"
#include "sim/stream.hpp"

namespace ising_holes::sim {

/// The number of bands that the rows of Strips are cut into. It depends on the lattice alone, and
/// not on the threads, so that any number of them gives the same chain.
std::int64_t band_count(const Lattice& lattice);

/// The planes of spins that a chain needs: colour_planes if it has extra colourings, and else 1.
int plane_count(const ChainSpec& spec);

/// The strings that hang from the strips ending in one band, side by side in rows of bits, so that
/// holes take no room. There are none where n = 1: such a string is one more vertical bond.
struct Strings {
  Strings(const Lattice& lattice, std::int64_t first_row, std::int64_t rows, int planes);

  /// A row of spins in plane 0.
  Word* row(std::int64_t index) { return spins.data() + index * words; }
  [[nodiscard]] const Word* row(std::int64_t index) const { return spins.data() + index * words; }

  /// Copy to and from spins in the order of Lattice::site. Those to be written must be clear.
  void save(const Lattice& lattice, Word* all_spins) const;
  void restore(const Lattice& lattice, const Word* all_spins);

  std::int64_t first_strip;
  std::int64_t strips;
  std::int64_t length;  ///< n
  std::int64_t words;   ///< In a row.
  Word last_word;       ///< The bits in use in the last word of a row.
  /// From a word of `spins` to the same word in the next plane. A block is spare after each plane.
  std::int64_t plane_words;
  /// n + 1 rows in each plane. The first and the last are copies of the strips' spins at the ends.
  std::vector<Word> spins;
  std::vector<Word> open;   ///< n rows: the open bonds below each row of spins.
  std::vector<Word> coins;  ///< n - 1 rows: a random bit for each spin of the strings' own.
  std::vector<Word> tied;   ///< One row: the strings whose bonds are all in `open`.
};

/// Rows of Strips that one thread updates, with a random stream of their own. A coin is a random
/// bit that may become the new spin of a cluster.
struct Band {
  Band(const ChainSpec& spec, const Lattice& lattice, std::int64_t index);

  std::int64_t first_row;
  std::int64_t rows;
  std::int64_t words;  ///< In each of the next four arrays, at index `rows * column + row`.

  /// Sites with an open bond to the right. Labelling adds some that are joined in the row below.
  Buffer<Word> right;
  Buffer<Word> down;  ///< Sites with an open bond, or a wholly open string, to the next row.
  /// A random bit for each site. A cluster takes that of its first site. Labelling moves the coin
  /// of each run to its last site, and clears the rest.
  Buffer<Word> coins;
  Buffer<Word> fresh;  ///< The last site of each run that took a new label.

  /// While the bonds of a lattice that mixes them are drawn, these mark the string bonds in `right`
  /// and in `down`. They borrow two arrays that are idle then, which saves two bits a site.
  [[nodiscard]] Word* right_strings() const { return coins.get(); }
  [[nodiscard]] Word* down_strings() const { return fresh.get(); }

  Label labels = 0;
  Buffer<Label> parent;  ///< A label of the same cluster: a lower one, or the root itself.
  Buffer<std::uint8_t>
      label_spin;  ///< The coin of each label, and later its new spin: a bit for each plane.
  Buffer<ColumnEdges> edges;  ///< By column.

  Strings strings;
  Stream stream;
};

/// The open bonds from the last row of one band down to the first row of another, in one column of
/// words, without those that join the same two runs as the bond before.
inline Word bonds_across(const Band& upper, const Band& lower, std::int64_t column) {
  const std::int64_t last = (column + 1) * upper.rows - 1;
  return without_loops(upper.right[last] & all_bits >> 1, lower.right[column * lower.rows],
                       upper.down[last]);
}

/// An upper bound on the memory of all the bands of a lattice, without their streams.
std::int64_t band_bytes(const Lattice& lattice, int planes);

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <vector>

#include "sim/bits.hpp"
#include "sim/lattice.hpp"

namespace ising_holes::sim {

/// The masks of a drawn cell for one column of words. They repeat down the rows.
class ColumnMasks {
 public:
  /// The members of SiteMasks, with a word for each row of a band and a block to spare.
  struct Rows {
    const Word* spins;
    const Word* right;
    const Word* down;
    const Word* right_strings;
    const Word* down_strings;
  };

  ColumnMasks(const Lattice& lattice, std::int64_t column);

  [[nodiscard]] Rows from(std::int64_t row) const {
    const std::int64_t first = row % period_;
    return {&spins_[first], &right_[first], &down_[first], &right_strings_[first],
            &down_strings_[first]};
  }

 private:
  std::int64_t period_;
  std::vector<Word> spins_, right_, down_, right_strings_, down_strings_;
};

/// The spins of all strips, stacked without the strings between them, as Swendsen-Wang keeps them.
/// A word holds 64 sites of a row, and a set bit is an up spin. The words of a column lie one after
/// another, so that vectors run down the rows and are full at any width.
struct Strips {
  /// All spins are up. The spins are plane 0, and any other planes are for extra colourings.
  explicit Strips(const Lattice& shape, int planes = 1);

  /// Has rows + 1 words: the last repeats the first. Holes and bits beyond the width are clear.
  Word* column(std::int64_t index) { return &words[1 + index * (rows + 1)]; }
  [[nodiscard]] const Word* column(std::int64_t index) const {
    return &words[1 + index * (rows + 1)];
  }

  [[nodiscard]] std::int64_t next(std::int64_t index) const {
    return index + 1 < columns ? index + 1 : 0;
  }
  [[nodiscard]] std::int64_t previous(std::int64_t index) const {
    return (index > 0 ? index : columns) - 1;
  }
  /// The sites in a word of this column, from 1 to 64.
  [[nodiscard]] std::int64_t width(std::int64_t index) const {
    return index + 1 < columns ? 64 : lattice.width - 64 * index;
  }
  /// Sites in this column with a bond to the right: all, except at an open edge.
  [[nodiscard]] Word with_right_bond(std::int64_t index) const {
    return low_bits(width(index)) >> (index + 1 == columns && !lattice.joined_horizontally ? 1 : 0);
  }
  /// Sites in this column with a single bond to the next strip: where n = 1, those of the strings.
  [[nodiscard]] Word short_strings(std::int64_t index) const {
    return lattice.string_rows == 0 ? string_sites[index].bits : 0;
  }

  /// Those of a drawn cell, from this row on. In the paper's lattice there is just `down_strings`,
  /// which then also marks sites without a bond down.
  [[nodiscard]] ColumnMasks::Rows masks_from(std::int64_t index, std::int64_t row) const {
    if (lattice.cell) return masks[index % std::ssize(masks)].from(row);
    return {nullptr, nullptr, nullptr, nullptr, &above_strings[row]};
  }
  /// The sites of a word that have a spin.
  [[nodiscard]] Word with_spin(std::int64_t index, std::int64_t row) const {
    return low_bits(width(index)) & (lattice.cell ? *masks_from(index, row).spins : all_bits);
  }

  /// Copy to and from spins in the order of Lattice::site. Those to be written must be clear.
  void save(Word* spins) const;
  void restore(const Word* spins);

  /// An upper bound on the memory.
  static std::int64_t bytes(const Lattice& lattice, int planes);

  Lattice lattice;
  std::int64_t rows;
  std::int64_t columns;
  std::int64_t plane_words;  ///< From a word to the same word in the next plane.
  // A vector may be loaded from any row of the next three, so each has a block to spare. The first
  // also has a word before its first row.
  std::vector<Word> words;
  std::vector<Word> inside;             ///< By row: all bits if the next row is of the same strip.
  std::vector<Word> above_strings;      ///< By row: all bits if strings hang from it.
  std::vector<FixedMask> string_sites;  ///< By column: the sites in line with a string.
  std::vector<ColumnMasks> masks;       ///< By column, until they repeat.
};

}  // namespace ising_holes::sim

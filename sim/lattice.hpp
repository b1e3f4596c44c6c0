#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/bits.hpp"
#include "sim/chain.hpp"

namespace ising_holes::sim {

/// Which of some sites have a spin, and which have a bond to the right or down.
struct SiteMasks {
  Word spins = 0;
  Word right = 0;
  Word down = 0;
  Word right_strings = 0;  ///< Those of `right` that are string bonds.
  Word down_strings = 0;
};

/// Where the spins are. They lie on a grid, and are numbered row by row, skipping the holes.
///
/// The paper's lattice has (m + n) p rows and N p-bar columns. If its top and bottom are open, the
/// grid ends with a strip. A drawn cell is held as the square lattice that fills its grid, with
/// N = 1, m = 0 and n = 1, and masks then take away the spins and bonds that the drawing lacks.
struct Lattice {
  /// Throws InputError if the model or the size is invalid.
  Lattice(const Geometry& geometry, const Size& size);
  explicit Lattice(const ChainSpec& spec) : Lattice(spec.geometry(), spec.size) {}

  /// The number of the spin at a place on the grid, or -1 in a hole.
  [[nodiscard]] std::int64_t site(std::int64_t row, std::int64_t column) const;

  /// The inverse of that, for a drawn cell.
  [[nodiscard]] Pattern::Place place_of(std::int64_t site) const;

  /// The first spin in a row of one of the paper's strips.
  [[nodiscard]] std::int64_t strip_site(std::int64_t strip, std::int64_t row) const {
    return strip * (strip_rows * width + string_rows * strings) + row * width;
  }

  /// The first spin in a row of the strings that hang from a strip.
  [[nodiscard]] std::int64_t string_site(std::int64_t strip, std::int64_t row) const {
    return strip_site(strip, strip_rows) + row * strings;
  }

  /// The rows of all strips, stacked without the strings between them.
  [[nodiscard]] std::int64_t stacked_rows() const { return strips * strip_rows; }

  /// The sites that the updates work on: the spins, and the holes of a drawn cell.
  [[nodiscard]] std::int64_t held_sites() const { return cell ? width * height : counts.spins; }

  /// The number of spins before one of the stacked rows.
  [[nodiscard]] std::int64_t stacked_site(std::int64_t row) const;

  /// For each word of a row, the sites that are in line with a string.
  [[nodiscard]] std::vector<FixedMask> string_sites() const;

  /// The masks of a drawn cell for 64 sites, in rows of `across`, from this one at their top left.
  /// They ignore the edges of the lattice.
  [[nodiscard]] SiteMasks masks_at(std::int64_t row, std::int64_t column, int across) const;

  std::optional<Pattern> cell;  ///< None for the paper's lattice.
  Counts counts;
  std::int64_t width;
  std::int64_t height;
  std::int64_t spacing;      ///< N
  std::int64_t strip_rows;   ///< m + 1
  std::int64_t string_rows;  ///< n - 1
  std::int64_t strips;       ///< p
  std::int64_t strings;      ///< p-bar
  bool joined_horizontally;
  bool joined_vertically;
  std::int64_t strips_with_strings;  ///< All, or all but the last.
  /// Are the string bonds drawn and counted apart from the others? In the paper's lattice they are
  /// just more vertical bonds, unless they have a coupling of their own.
  bool strings_apart;
  /// Are they apart, and yet held in the same words as the others? Then a mask tells which is
  /// which.
  bool mixes_bonds;
};

}  // namespace ising_holes::sim

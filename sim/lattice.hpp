#pragma once

#include <cstdint>
#include <vector>

#include "sim/bits.hpp"
#include "sim/chain.hpp"

namespace ising_holes::sim {

/// Where the spins are. They lie on a grid of (m + n) p rows and N p-bar columns, and are numbered
/// row by row, skipping the holes. If the top and bottom are open, the grid ends with a strip.
struct Lattice {
  /// Throws InputError if the model or the size is invalid.
  Lattice(const Geometry& geometry, const Size& size)
      : counts(geometry.counts(size)),
        spacing(geometry.cell_columns()),
        strip_rows(geometry.as_strips().strip_width + 1),
        string_rows(geometry.as_strips().string_length - 1),
        strips(size.strips),
        strings(size.strings),
        joined_horizontally(joins_left_and_right(size.boundary)),
        joined_vertically(joins_top_and_bottom(size.boundary)),
        strips_with_strings(joined_vertically ? strips : strips - 1),
        width(geometry.columns(size)),
        height(geometry.rows(size)) {}
  explicit Lattice(const ChainSpec& spec) : Lattice(spec.geometry(), spec.size) {}

  /// The number of the spin at a place on the grid, or -1 in a hole.
  [[nodiscard]] std::int64_t site(std::int64_t row, std::int64_t column) const {
    const std::int64_t strip = row / (strip_rows + string_rows);
    const std::int64_t depth = row % (strip_rows + string_rows);
    if (depth < strip_rows) return strip_site(strip, depth) + column;
    if (column % spacing != spacing - 1 || strip == strips_with_strings) return -1;
    return string_site(strip, depth - strip_rows) + column / spacing;
  }

  /// The first spin in a row of a strip.
  [[nodiscard]] std::int64_t strip_site(std::int64_t strip, std::int64_t row) const {
    return strip * (strip_rows * width + string_rows * strings) + row * width;
  }

  /// The first spin in a row of the strings that hang from a strip.
  [[nodiscard]] std::int64_t string_site(std::int64_t strip, std::int64_t row) const {
    return strip_site(strip, strip_rows) + row * strings;
  }

  /// The rows of all strips, stacked without the strings between them.
  [[nodiscard]] std::int64_t stacked_rows() const { return strips * strip_rows; }

  /// The first spin in one of those rows.
  [[nodiscard]] std::int64_t stacked_site(std::int64_t row) const {
    return strip_site(row / strip_rows, row % strip_rows);
  }

  /// For each word of a row, the sites that are in line with a string.
  [[nodiscard]] std::vector<FixedMask> string_sites() const {
    std::vector<Word> sites(words_for(width));
    for (std::int64_t site = spacing - 1; site < width; site += spacing)
      add_bits(sites.data(), site, 1, 1);
    return std::vector<FixedMask>(sites.begin(), sites.end());
  }

  Counts counts;
  std::int64_t spacing;      ///< N
  std::int64_t strip_rows;   ///< m + 1
  std::int64_t string_rows;  ///< n - 1
  std::int64_t strips;       ///< p
  std::int64_t strings;      ///< p-bar
  bool joined_horizontally;
  bool joined_vertically;
  std::int64_t strips_with_strings;  ///< All, or all but the last.
  std::int64_t width;
  std::int64_t height;
};

}  // namespace ising_holes::sim

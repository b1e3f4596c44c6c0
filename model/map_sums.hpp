#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/geometry.hpp"

namespace ising_holes {

/// The bonds and spins of one cell, in the order in which a map holds them: row by row, and a
/// spin's bond to the right before its bond down.
struct MapLayout {
  struct Bond {
    Pattern::Place from;
    bool down;
    BondKind kind;
  };

  /// Throws InputError for a cell of the paper that is beyond the limit of a drawing.
  explicit MapLayout(const Geometry& geometry);

  /// A measurement has a value for each bond, and then for each spin. That of a bond is the number
  /// of cells in which it is broken, and that of a spin is its sum over the cells times sgn M.
  [[nodiscard]] std::size_t values() const { return bonds.size() + spins.size(); }

  // A block holds the sums of E and of its square, of the values, of their squares, and of the
  // bonds' values times E. These say where each part starts, and where the block ends.
  static constexpr std::size_t first_value = 2;
  [[nodiscard]] std::size_t first_square() const { return first_value + values(); }
  [[nodiscard]] std::size_t first_product() const { return first_square() + values(); }
  [[nodiscard]] std::size_t block_size() const {
    return block_size_for(spins.size(), bonds.size());
  }
  static std::size_t block_size_for(std::size_t spin_count, std::size_t bond_count) {
    return first_value + 2 * spin_count + 3 * bond_count;
  }

  /// From a value for each bond, the sum in each row over the row's spins. A bond down gives half
  /// to each of its two rows. A row without bonds has none.
  template <class Value>
  [[nodiscard]] std::vector<std::optional<Value>> per_spin_by_row(
      const std::vector<Value>& of_bonds) const {
    std::vector<double> in_row(rows);
    for (const Pattern::Place& spin : spins) ++in_row[spin.row];
    std::vector<std::optional<Value>> sums(rows);
    for (std::size_t i = 0; i < bonds.size(); ++i) {
      const std::int64_t first = bonds[i].from.row;
      for (const std::int64_t row : {first, bonds[i].down ? (first + 1) % rows : first})
        sums[row] = sums[row].value_or(Value{0.0}) + of_bonds[i] * (0.5 / in_row[row]);
    }
    return sums;
  }

  std::int64_t rows;
  std::vector<Bond> bonds;
  std::vector<Pattern::Place> spins;
};

/// What a chain keeps for its map: sums over blocks of consecutive measurements. When there would
/// be too many blocks, they merge in pairs, so their memory does not grow with the chain.
struct MapSums {
  static constexpr std::int64_t most_blocks = 64;

  std::int64_t first = 0;    ///< The measurement with which the map began, counted from 0.
  std::int64_t count = 0;    ///< The measurements that are summed.
  double energy_origin = 0;  ///< E is the total energy less this, so that sums keep their digits.
  std::vector<double> blocks{};  ///< One after another. The last may be unfinished.

  /// In measurements: the least of 16, 32, 64 and so on with which most_blocks hold them all.
  [[nodiscard]] std::int64_t block_length() const;
  [[nodiscard]] std::int64_t block_count() const;
  /// Whether `blocks` has the size that this layout and the count imply.
  [[nodiscard]] bool fits(const MapLayout& layout) const;

  /// The most memory that the blocks take.
  static std::int64_t bytes(const Geometry& geometry);

  bool operator==(const MapSums&) const = default;
};

/// Throws InputError for a boundary that a map cannot have.
void require_cells_alike(Boundary boundary);

}  // namespace ising_holes

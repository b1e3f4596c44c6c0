#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace ising_holes {

/// The kinds of bond and their names, in the order of every array that has an element for each.
/// A string bond of a drawn cell may point in either direction.
enum class BondKind : std::uint8_t { horizontal, strip, string };
inline constexpr std::array<std::string_view, 3> bond_kinds{"horizontal", "strip", "string"};

constexpr std::string_view name(BondKind kind) {
  return bond_kinds[static_cast<std::size_t>(kind)];
}

/// A drawn cell: a rectangle of the square grid that repeats in both directions. It is immutable
/// and cheap to copy. Two are equal if their extents, spins and bonds are, whatever their names.
class Pattern {
 public:
  static constexpr std::int64_t most_side = 256;

  /// A place on the grid, with the bonds to the next place on its right and below it.
  struct Site {
    bool has_spin = false;
    std::optional<BondKind> right{};
    std::optional<BondKind> below{};

    auto operator<=>(const Site&) const = default;
  };

  struct Place {
    std::int64_t row = 0;
    std::int64_t column = 0;

    bool operator==(const Place&) const = default;
  };

  /// The sites of one cell, row by row.
  struct Grid {
    std::int64_t rows = 0;
    std::int64_t columns = 0;
    std::vector<Site> sites{};

    /// The row and the column may lie in any cell, and may be negative.
    [[nodiscard]] const Site& at(std::int64_t row, std::int64_t column) const {
      return sites[(row % rows + rows) % rows * columns + (column % columns + columns) % columns];
    }
    /// Those of a site: to the right, below, to the left and above.
    [[nodiscard]] std::array<std::optional<BondKind>, 4> bonds_at(std::int64_t row,
                                                                  std::int64_t column) const;
    /// Whether a site has bonds, and all are string bonds.
    [[nodiscard]] bool is_of_string(std::int64_t row, std::int64_t column) const;

    bool operator==(const Grid&) const = default;
  };

  /// Reads a map or a drawing of bonds, as docs/cells.md describes them. Throws InputError with the
  /// line, the column and the cause.
  explicit Pattern(std::string_view drawing, std::string name = "");

  /// Those that are built in: square, honeycomb, lieb and square-octagon.
  static const std::vector<Pattern>& built_in();

  [[nodiscard]] const Grid& grid() const;
  [[nodiscard]] std::int64_t rows() const { return grid().rows; }
  [[nodiscard]] std::int64_t columns() const { return grid().columns; }
  [[nodiscard]] const Site& at(std::int64_t row, std::int64_t column) const {
    return grid().at(row, column);
  }

  /// The name that was given. Without one it is that of an equal cell that is built in, or else
  /// "cell-" and the start of its hash.
  [[nodiscard]] std::string name() const;
  /// Equal cells have the same text, which reads back as an equal cell. It is a map if one can show
  /// these bonds.
  [[nodiscard]] std::string drawing() const;
  /// Of the extent, spins and bonds. It is the same on every machine and in every release.
  [[nodiscard]] std::uint64_t hash() const;

  /// The spins and bonds of one cell, with those that lead to the next cells.
  [[nodiscard]] const Counts& counts() const;
  /// Its spins are numbered row by row, from 0. The place may be one beyond the end of its row.
  [[nodiscard]] std::int64_t spins_before(const Place& place) const;
  [[nodiscard]] Place place_of_spin(std::int64_t number) const;
  /// The bonds across its right edge and across its bottom edge. These count no spins.
  [[nodiscard]] const Counts& across_right_edge() const;
  [[nodiscard]] const Counts& across_bottom_edge() const;

  /// Whether one connected part of the infinite lattice extends in two independent directions. Only
  /// such a lattice has a phase transition.
  [[nodiscard]] bool has_transition() const;

  /// Each string cut at its far end: without the string bonds whose right or lower spin also has a
  /// bond of another kind.
  [[nodiscard]] Pattern decoupled() const;

  bool operator==(const Pattern& other) const;
  /// By the number of spins, and then by the sites.
  std::strong_ordering operator<=>(const Pattern& other) const;

 private:
  struct Data;
  Pattern(Grid grid, std::string name);
  /// A literal type needs one constexpr constructor.
  constexpr explicit Pattern(const Data* data) : data_(data) {}

  /// Each distinct cell and name is kept once, for as long as the program runs. A plain pointer
  /// leaves the structs that hold a cell trivially copyable, and usable in constant expressions.
  const Data* data_;
};

}  // namespace ising_holes

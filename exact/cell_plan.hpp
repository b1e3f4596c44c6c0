#pragma once

#include <array>
#include <optional>
#include <vector>

#include "exact/sides.hpp"
#include "model/pattern.hpp"

/// How a lattice of drawn cells is put together, and how much work that is. None of it depends on
/// the temperature. Work is counted in products of real jets.
namespace ising_holes::exact {

struct CellPlan {
  /// No size means the infinite lattice.
  CellPlan(const Pattern& pattern, const std::optional<Size>& size);

  /// The lattice in one direction. If no bond leads to the next cell, the cells are independent, so
  /// the plan has a single one with open sides.
  struct Extent {
    std::int64_t cells = 0;  ///< It is 0 for the infinite lattice.
    bool is_joined = true;
    std::int64_t bonds = 0;  ///< From one cell to the next.
  };

  /// A rectangle of the cell: a single site, or two earlier steps that are joined. The cell is
  /// halved again and again, and equal rectangles share a step.
  struct Step {
    std::array<std::optional<BondKind>, 4> bonds{};  ///< Of a single site, for each Side.
    std::optional<std::array<std::size_t, 2>> halves{};
    Direction direction = Direction::across;
    std::int64_t rows = 1, columns = 1;
    std::size_t last_use = 0;  ///< The last step that has this one as a half.
  };

  [[nodiscard]] const Extent& extent(Direction direction) const {
    return extents[static_cast<std::size_t>(direction)];
  }

  /// The number, counted row by row, that the drawing gives to a place of the last step.
  [[nodiscard]] std::int64_t site_at(std::int64_t row, std::int64_t column) const {
    const Step& cell = steps.back();
    return (origin[1] + row) % cell.rows * cell.columns + (origin[0] + column) % cell.columns;
  }

  /// The work for one wave number in the direction `along`.
  [[nodiscard]] double products_per_wave(Direction along) const;
  /// The least work for the lattice, once the cell is reduced, if its rows run in that direction.
  /// It is infinite if they cannot.
  [[nodiscard]] double products_along(Direction along, int digits) const;
  [[nodiscard]] Direction cheaper_direction(int digits) const;
  /// All the work for ln Z, and that for the critical point.
  [[nodiscard]] double products(int digits) const;
  [[nodiscard]] double products_of_critical_point() const;

  std::array<Extent, 2> extents;
  std::array<std::int64_t, 2>
      origin{};             ///< Where the last step starts in the drawing, for each Direction.
  std::vector<Step> steps;  ///< The last is the whole cell.
  double products_of_steps = 0;
};

}  // namespace ising_holes::exact

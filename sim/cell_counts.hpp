#pragma once

#include <cstdint>
#include <vector>

#include "model/geometry.hpp"

namespace ising_holes::sim {

/// In how many cells of a torus each site is up, and differs from its neighbours. A count means
/// nothing where the cell has no such spin or bond.
struct CellCounts {
  struct Site {
    std::int64_t up = 0;
    std::int64_t broken_right = 0;
    std::int64_t broken_down = 0;
  };

  explicit CellCounts(const Geometry& geometry)
      : columns(geometry.cell_columns()), sites(geometry.cell_rows() * columns) {}

  Site& at(std::int64_t row, std::int64_t column) { return sites[row * columns + column]; }
  [[nodiscard]] const Site& at(std::int64_t row, std::int64_t column) const {
    return sites[row * columns + column];
  }
  void clear() { sites.assign(sites.size(), {}); }
  void add(const CellCounts& part) {
    for (std::size_t i = 0; i < sites.size(); ++i) {
      sites[i].up += part.sites[i].up;
      sites[i].broken_right += part.sites[i].broken_right;
      sites[i].broken_down += part.sites[i].broken_down;
    }
  }

  static std::int64_t bytes(const Geometry& geometry) {
    return geometry.cell_rows() * geometry.cell_columns() * std::int64_t{sizeof(Site)};
  }

  std::int64_t columns;
  std::vector<Site> sites;  ///< Row by row.
};

}  // namespace ising_holes::sim

#pragma once

#include "app/report/figures/axes.hpp"
#include "exact/query.hpp"

/// Figures of where in the cell the heat is stored.
namespace ising_holes::report {

struct MapAtTemperature {
  double temperature = 0;
  std::vector<exact::SiteShares> sites{};
};

/// One lattice at several temperatures.
struct Maps {
  Geometry geometry{};
  std::optional<Size> size{};
  std::vector<MapAtTemperature> maps{};
};

/// So many patches fit side by side.
inline constexpr std::size_t most_map_patches = 4;

/// The cell and a little of its neighbours at each temperature, with the bonds coloured by their
/// share of the quantity, which is the specific heat or the energy.
Figure map_figure(const Maps& data, Ordinate quantity);

/// The heat row by row: for each spin of the row, and in the vertical bonds of the column that has
/// the most string bonds.
Figure profile_figure(const Maps& data);

}  // namespace ising_holes::report

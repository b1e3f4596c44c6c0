#pragma once

#include "app/report/figures/axes.hpp"
#include "app/report/figures/plotted_model.hpp"

/// Figures of where in the cell the heat is stored.
namespace ising_holes::report {

struct MapAtTemperature {
  double temperature = 0;
  std::vector<exact::KindShare> exact{};  ///< For each bond of MapLayout, if they are known.
  const analysis::MapEstimates* simulated = nullptr;
};

/// One lattice at several temperatures.
struct Maps {
  Geometry geometry{};
  std::optional<Size> size{};
  std::vector<MapAtTemperature> maps{};
};

/// So many patches fit side by side.
inline constexpr std::size_t most_map_patches = 4;

/// Those of the largest lattice that has any with errors, at as many temperatures as fit.
std::optional<Maps> simulated_maps(const PlottedModel& plotted);

/// The cell and a little of its neighbours at each temperature, with the bonds coloured by their
/// share of the quantity, which is the specific heat or the energy. A simulated map also shades the
/// spins by their order.
Figure map_figure(const Maps& data, Ordinate quantity);

/// The heat row by row: for each spin of the row, and in the vertical bonds of the column that has
/// the most string bonds. A simulated map also has the order of that column's spins.
Figure profile_figure(const Maps& data);

}  // namespace ising_holes::report

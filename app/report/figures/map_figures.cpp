#include "app/report/figures/map_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ising_holes::report {
namespace {

std::string title_of(const Maps& data) {
  return joined(label_of(data.geometry), label_of(data.size));
}

std::string temperature_label(const MapAtTemperature& map) {
  return fmt::format("{{/:Italic T}} = {:.5g}", map.temperature);
}

/// Adds every copy of a site that lies within `margin` sites of the cell, whose corner is at
/// `corner`.
void add_site(const exact::SiteShares& site, double exact::KindShare::*quantity,
              const Geometry& geometry, std::int64_t margin, std::int64_t corner,
              MapPicture& picture) {
  const std::int64_t rows = geometry.cell_rows(), columns = geometry.cell_columns();
  for (std::int64_t row = (site.row + margin) % rows - margin; row < rows + margin; row += rows) {
    for (std::int64_t column = (site.column + margin) % columns - margin; column < columns + margin;
         column += columns) {
      const auto x = static_cast<double>(corner + column), y = static_cast<double>(margin + row);
      picture.spins.push_back({x, y});
      if (site.right && column + 1 < columns + margin)
        picture.bonds.push_back({x, y, 1, 0, *site.right.*quantity});
      if (site.below && row + 1 < rows + margin)
        picture.bonds.push_back({x, y, 0, 1, *site.below.*quantity});
    }
  }
}

/// The column with the most vertical string bonds, and among those with the most vertical bonds.
std::int64_t column_of_strings(const Geometry& geometry) {
  std::vector<std::pair<int, int>> counts(geometry.cell_columns());
  for (std::int64_t column = 0; column < geometry.cell_columns(); ++column) {
    for (std::int64_t row = 0; row < geometry.cell_rows(); ++row) {
      const std::optional<BondKind> bond = geometry.bond_below(row, column);
      counts[column].first += bond == BondKind::string ? 1 : 0;
      counts[column].second += bond ? 1 : 0;
    }
  }
  return std::ranges::max_element(counts) - counts.begin();
}

}  // namespace

Figure map_figure(const Maps& data, Ordinate quantity) {
  const bool is_energy = quantity == Ordinate::energy;
  const std::int64_t rows = data.geometry.cell_rows(), columns = data.geometry.cell_columns();
  const std::int64_t margin = 2 + std::max(rows, columns) / 16;
  // Patches are a margin apart.
  const std::int64_t pitch = columns + 3 * margin;
  MapPicture picture{std::ssize(data.maps) * pitch - margin, rows + 2 * margin,
                     is_energy ? "energy of a bond" : "specific heat of a bond"};
  for (const MapAtTemperature& map : data.maps) {
    const std::int64_t corner = std::ssize(picture.patches) * pitch + margin;
    const double left = static_cast<double>(corner) - 0.5, top = static_cast<double>(margin) - 0.5;
    picture.patches.push_back(
        {{left, left + static_cast<double>(columns), top, top + static_cast<double>(rows)},
         temperature_label(map)});
    for (const exact::SiteShares& site : map.sites)
      add_site(site, is_energy ? &exact::KindShare::energy : &exact::KindShare::specific_heat,
               data.geometry, margin, corner, picture);
  }
  std::erase_if(picture.bonds,
                [](const MapPicture::Bond& bond) { return !std::isfinite(bond.value); });
  Range range;
  for (const MapPicture::Bond& bond : picture.bonds) range.include(bond.value);
  picture.low = range.low;
  picture.high = range.high > range.low ? range.high : 1;
  return {"maps", "Each bond has the colour of its share. The dashed box is one cell.",
          title_of(data), std::move(picture)};
}

Figure profile_figure(const Maps& data) {
  const std::int64_t rows = data.geometry.cell_rows(), column = column_of_strings(data.geometry);
  Panel by_spin{.y = {"specific heat per spin"}, .height = 220};
  Panel by_bond{
      .x = {"row"}, .y = {fmt::format("heat of a bond in column {}", column)}, .height = 220};
  for (const MapAtTemperature& map : data.maps) {
    const auto colour = static_cast<int>(by_spin.traces.size());
    Trace& down = by_bond.traces.emplace_back(Trace{"", Style::joined_points, colour});
    std::vector<double> heat(rows), spins(rows);
    for (const exact::SiteShares& site : map.sites) {
      // A vertical bond gives half its heat to each of its rows.
      const double below = site.below ? site.below->specific_heat : 0;
      heat[site.row] += (site.right ? site.right->specific_heat : 0) + below / 2;
      heat[(site.row + 1) % rows] += below / 2;
      ++spins[site.row];
      if (site.column == column)
        down.marks.push_back({static_cast<double>(site.row) + 0.5, site.below ? below : NAN});
    }
    Trace& own =
        by_spin.traces.emplace_back(Trace{temperature_label(map), Style::joined_points, colour});
    for (std::int64_t row = 0; row < rows; ++row)
      own.marks.push_back({static_cast<double>(row), heat[row] / spins[row]});
  }
  return draw(title_of(data), {by_spin, by_bond}, "profile",
              "Above, the specific heat of each row over its spins. Below, that of the vertical "
              "bonds down one column.");
}

}  // namespace ising_holes::report

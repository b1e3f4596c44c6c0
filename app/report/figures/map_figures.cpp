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

/// The part of a picture for one temperature: the cell, and what lies within `margin` sites of it.
struct MapPatch {
  /// Calls visit(x, y) for each copy of a site whose neighbour at this step is in the patch too.
  template <class Visit>
  void for_copies(const Pattern::Place& site, const Pattern::Place& step, Visit visit) const {
    for (std::int64_t row = (site.row + margin) % rows - margin; row + step.row < rows + margin;
         row += rows) {
      for (std::int64_t column = (site.column + margin) % columns - margin;
           column + step.column < columns + margin; column += columns)
        visit(static_cast<double>(corner + column), static_cast<double>(margin + row));
    }
  }

  std::int64_t rows;
  std::int64_t columns;
  std::int64_t margin;
  std::int64_t corner;  ///< The x of the cell's first column.
};

void add_patch(const MapAtTemperature& map, const MapLayout& layout, const MapPatch& patch,
               bool is_energy, MapPicture& picture) {
  const double left = static_cast<double>(patch.corner) - 0.5;
  const double top = static_cast<double>(patch.margin) - 0.5;
  picture.patches.push_back({{left, left + static_cast<double>(patch.columns), top,
                              top + static_cast<double>(patch.rows)},
                             temperature_label(map)});
  for (std::size_t i = 0; i < layout.spins.size(); ++i) {
    const double order =
        map.simulated != nullptr ? std::max(0.0, map.simulated->order[i].value) : 0;
    patch.for_copies(layout.spins[i], {}, [&](double x, double y) {
      picture.spins.push_back({x, y, order});
    });
  }
  for (std::size_t i = 0; i < layout.bonds.size(); ++i) {
    const exact::KindShare share = map.simulated != nullptr
                                       ? exact::KindShare{map.simulated->energy[i].value,
                                                          map.simulated->specific_heat[i].value}
                                       : map.exact[i];
    const double value = is_energy ? share.energy : share.specific_heat;
    const bool down = layout.bonds[i].down;
    patch.for_copies(layout.bonds[i].from, {down ? 1 : 0, down ? 0 : 1}, [&](double x, double y) {
      picture.bonds.push_back({x, y, down ? 0.0 : 1.0, down ? 1.0 : 0.0, value});
    });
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

/// A line with a flat step for each mark, so that a value without neighbours shows too.
Marks as_steps(const Marks& marks) {
  Marks steps;
  for (const Mark& mark : marks) {
    for (const double side : {-0.5, 0.5}) steps.push_back({mark.x + side, mark.y});
  }
  return steps;
}

/// Values down the rows of one column of the cell. Rows without a value break the line.
class Profile {
 public:
  Profile(const MapLayout& layout, std::int64_t column) : layout_(layout), column_(column) {}

  [[nodiscard]] Marks of_rows(const std::vector<analysis::Estimate>& values) const {
    Marks marks;
    for (const auto& [value, error] : values)
      marks.push_back({static_cast<double>(marks.size()), value, error});
    return marks;
  }
  /// A bond down stands between its two rows.
  template <class Value>
  [[nodiscard]] Marks of_bonds(const std::vector<Value>& values) const {
    std::vector<analysis::Estimate> own(layout_.rows);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto& [from, down, kind] = layout_.bonds[i];
      if (down && from.column == column_) own[from.row] = analysis::Estimate{values[i]};
    }
    Marks marks = of_rows(own);
    for (Mark& mark : marks) mark.x += 0.5;
    return marks;
  }
  [[nodiscard]] Marks of_spins(const std::vector<analysis::MapValue>& values) const {
    std::vector<analysis::Estimate> own(layout_.rows);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (layout_.spins[i].column == column_)
        own[layout_.spins[i].row] = {values[i].value, values[i].error};
    }
    return of_rows(own);
  }

 private:
  const MapLayout& layout_;
  std::int64_t column_;
};

}  // namespace

std::optional<Maps> simulated_maps(const PlottedModel& plotted) {
  for (auto series = plotted.series.rbegin(); series != plotted.series.rend(); ++series) {
    std::vector<const analysis::Point*> points;
    for (const analysis::Point& point : series->points) {
      if (point.is_ok() && !point.has_short_map() && point.map && !point.map->energy.empty())
        points.push_back(&point);
    }
    if (points.empty()) continue;
    Maps data{plotted.geometry, series->size()};
    const std::size_t count = std::min(points.size(), most_map_patches);
    for (std::size_t i = 0; i < count; ++i) {
      const analysis::Point& point =
          *points[i * (points.size() - 1) / std::max<std::size_t>(1, count - 1)];
      data.maps.push_back({point.temperature, point.exact_map, &*point.map});
    }
    return data;
  }
  return std::nullopt;
}

Figure map_figure(const Maps& data, Ordinate quantity) {
  const bool is_energy = quantity == Ordinate::energy;
  const MapLayout layout(data.geometry);
  const std::int64_t rows = data.geometry.cell_rows(), columns = data.geometry.cell_columns();
  const std::int64_t margin = 2 + std::max(rows, columns) / 16;
  // Patches are a margin apart.
  const std::int64_t pitch = columns + 3 * margin;
  MapPicture picture{std::ssize(data.maps) * pitch - margin, rows + 2 * margin,
                     is_energy ? "energy of a bond" : "specific heat of a bond"};
  for (const MapAtTemperature& map : data.maps) {
    add_patch(map, layout, {rows, columns, margin, std::ssize(picture.patches) * pitch + margin},
              is_energy, picture);
  }
  Range range;
  for (const MapPicture::Bond& bond : picture.bonds) range.include(bond.value);
  picture.low = range.low;
  picture.high = range.high > range.low ? range.high : 1;
  const char* caption = "Each bond has the colour of its share. The dashed box is one cell.";
  if (data.maps.at(0).simulated != nullptr) {
    picture.order_label = "order of a spin";
    caption =
        "Each bond has the colour of its simulated specific heat, and each spin the shade of its "
        "order. The dashed box is one cell.";
  }
  return {"maps", caption, title_of(data), std::move(picture)};
}

Figure profile_figure(const Maps& data) {
  const MapLayout layout(data.geometry);
  const std::int64_t column = column_of_strings(data.geometry);
  const Profile profile(layout, column);
  const bool is_simulated = data.maps.at(0).simulated != nullptr;
  const int height = is_simulated ? 170 : 220;
  Panel by_row{.y = {"specific heat per spin"}, .height = height};
  Panel by_bond{.y = {"heat of a bond down"}, .height = height};
  Panel order{.y = {"order of a spin"}, .height = height};
  int colour = 0;
  for (const MapAtTemperature& map : data.maps) {
    std::vector<double> heat;
    for (const exact::KindShare& bond : map.exact) heat.push_back(bond.specific_heat);
    if (!heat.empty()) {
      std::vector<analysis::Estimate> rows;
      for (const std::optional<double>& row : layout.per_spin_by_row(heat))
        rows.push_back({row.value_or(NAN)});
      const auto add = [&](Panel& panel, const std::string& label, const Marks& marks) {
        panel.traces.push_back(is_simulated ? Trace{"", Style::line, colour, as_steps(marks)}
                                            : Trace{label, Style::joined_points, colour, marks});
      };
      add(by_row, temperature_label(map), profile.of_rows(rows));
      add(by_bond, "", profile.of_bonds(heat));
    }
    if (is_simulated) {
      by_row.traces.push_back({temperature_label(map), Style::points, colour,
                               profile.of_rows(map.simulated->specific_heat_by_row)});
      by_bond.traces.push_back(
          {"", Style::points, colour, profile.of_bonds(map.simulated->specific_heat)});
      order.traces.push_back({"", Style::points, colour, profile.of_spins(map.simulated->order)});
    }
    ++colour;
  }
  std::vector panels{by_row, by_bond};
  std::string caption =
      "First the specific heat of each row over its spins, and then that of the vertical bonds "
      "down one column.";
  if (is_simulated) {
    panels.push_back(order);
    caption +=
        " Last comes the order of that column's spins. Points are simulated, and lines exact.";
  }
  panels.back().x.label = fmt::format("row (single bonds and spins are of column {})", column);
  panels.back().x.counts = true;
  return draw(title_of(data), panels, "profile", caption);
}

}  // namespace ising_holes::report

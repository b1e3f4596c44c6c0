#include <fmt/format.h>

#include <cmath>

#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/report/figures/map_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/map_table.hpp"
#include "app/report/tables/text.hpp"
#include "model/map_sums.hpp"

namespace ising_holes::api {
namespace {

enum class MapPlot { specific_heat, energy, profile };

const Argument<std::vector<Size>> map_tori_argument{
    {"size", "PxPBAR", "Tori of STRIPSxSTRINGS cells, a comma list (default: infinite)"},
    list_of(study::as_size)};
const Argument<MapPlot> map_plot_argument{
    {"quantity", "NAME", "What to plot: specific_heat (default), energy, or the profile by row",
     "specific_heat"},
    choice_of<MapPlot>({"specific_heat", "energy", "profile"})};

struct MapPoint {
  Geometry geometry{};
  std::optional<Size> size{};
  double as_given = 0;  ///< The temperature in the unit that was asked for.
  study::Temperature at{};
  std::vector<exact::SiteShares> sites{};
};

void map_columns(report::RowWriter row, const MapPoint& point, const exact::SiteShares& site) {
  const exact::KindShare none{NAN, NAN};
  const exact::KindShare right = site.right.value_or(none), below = site.below.value_or(none);
  row.model(point.geometry).cells(point.size);
  row.add(report::column::temperature, point.at.temperature)
      .add(report::column::beta, point.at.beta);
  row.add(report::column::site_row, site.row).add(report::column::site_column, site.column);
  row.add(report::column::energy_right, right.energy)
      .add(report::column::energy_down, below.energy);
  row.add(report::column::heat_right, right.specific_heat);
  row.add(report::column::heat_down, below.specific_heat);
}

std::vector<MapPoint> map_points(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const Temperatures temperatures = temperatures_of(arguments);
  for (const Boundary boundary : arguments[boundary_argument]) require_cells_alike(boundary);
  const std::vector<std::optional<Size>> sizes = or_infinite(arguments[map_tori_argument]);
  const std::size_t count = temperatures.values.size();
  std::size_t spins = 0;
  for (const Geometry& geometry : geometries) spins += geometry.drawn().cell_spins();
  limit_rows({spins, sizes.size(), count});
  if (call.wants_figure) {
    if (geometries.size() * sizes.size() > 1)
      throw InputError("a map's plot is of one model and one size");
    const std::size_t most =
        arguments[map_plot_argument] == MapPlot::profile ? most_curves : report::most_map_patches;
    if (count > most)
      throw InputError(fmt::format("this plot has room for {} temperatures, not {}", most, count));
  }

  std::vector<MapPoint> points(geometries.size() * sizes.size() * count);
  Steps(call, points.size()).take(points.size(), [&](std::size_t i) {
    MapPoint& point =
        points[i] = {geometries[i / count / sizes.size()], sizes[i / count % sizes.size()]};
    const exact::Solution solution(point.geometry);
    const exact::Conditions conditions{point.size, temperatures.values[i % count],
                                       temperatures.unit};
    point.as_given = conditions.temperature;
    point.at = temperature_at(solution, conditions);
    point.sites = solution.map(solution.unscaled(conditions));
  });
  return points;
}

Reply find_maps(const Arguments& arguments, const Call& call) {
  const std::vector<MapPoint> points = map_points(arguments, call);
  report::TableOf table(map_columns);
  std::vector<double> as_given;
  for (const MapPoint& point : points) {
    for (const exact::SiteShares& site : point.sites) table.add(point, site);
    as_given.resize(table.rows.size(), point.as_given);
  }
  const Unit unit = temperatures_of(arguments).unit;
  add_x(table, unit, [&](std::size_t row) { return as_given[row]; });
  Reply reply;
  if (call.for_people) {
    reply.text = report::to_text(
        select_with_x(table, unit,
                      {"strips", "strings", "temperature", "row", "column", "energy_right",
                       "energy_down", "specific_heat_right", "specific_heat_down"}));
  }
  reply.document.points = std::move(table);
  if (!call.wants_figure) return reply;
  report::Maps data{points[0].geometry, points[0].size};
  for (const MapPoint& point : points)
    data.maps.push_back({point.at.temperature, bonds_of(point.sites)});
  const MapPlot plot = arguments[map_plot_argument];
  for (const report::MapAtTemperature& map : data.maps) {
    if (map.exact.empty()) throw InputError("this cell has no bonds to plot");
    if (plot != MapPlot::energy && std::isinf(map.exact[0].specific_heat))
      throw InputError(
          "the heat of the infinite lattice is infinite at Tc; plot a torus, or another "
          "temperature");
  }
  reply.figure = plot == MapPlot::profile
                     ? profile_figure(data)
                     : map_figure(data, plot == MapPlot::energy ? report::Ordinate::energy
                                                                : report::Ordinate::specific_heat);
  return reply;
}

}  // namespace

ExactCommand maps_command() {
  Option boundary = boundary_argument;
  boundary.help = "Only periodic; for a sample with edges, draw the whole sample as one cell";
  return {"maps", "Exact energy and specific heat of each bond of the cell",
          R"(  ising-holes maps -N 6 -m 4 -n 4 -T 1.2,1.6,2.2 --plot maps.svg
  ising-holes maps -N 3 -m 12 -n 12 -T 1.2,1.6,2 --quantity profile --plot profile.svg
  ising-holes maps --cell lieb -T 1 --unit tc --size 8x8 --format csv)",
          model_options() + temperature_options() +
              Options{map_tori_argument, boundary, map_plot_argument},
          find_maps};
}

}  // namespace ising_holes::api

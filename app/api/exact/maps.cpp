#include <fmt/format.h>

#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/report/figures/map_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"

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
  double beta = 0;
  report::MapAtTemperature map{};
};

void map_columns(report::RowWriter row, const MapPoint& point, const exact::SiteShares& site) {
  const exact::KindShare none{NAN, NAN};
  const exact::KindShare right = site.right.value_or(none), below = site.below.value_or(none);
  row.model(point.geometry).cells(point.size);
  row.add(report::column::temperature, point.map.temperature).add(report::column::beta, point.beta);
  row.add({"row", "Of a spin of the cell, from 0 at the top"}, site.row);
  row.add({"column", "From 0 at the left"}, site.column);
  row.add({"energy_right", "-J <s s'> of the bond to its right; null if it has none", "e right", 7},
          right.energy);
  row.add({"energy_down", "The same of the bond below it", "e down", 7}, below.energy);
  row.add({"specific_heat_right", "The derivative of energy_right by T", "c right", 7},
          right.specific_heat);
  row.add({"specific_heat_down", "That of energy_down", "c down", 7}, below.specific_heat);
}

std::vector<MapPoint> map_points(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const Temperatures temperatures = temperatures_of(arguments);
  for (const Boundary boundary : arguments[boundary_argument]) exact::require_cells_alike(boundary);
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
    const exact::Conditions at =
        solution.unscaled({point.size, temperatures.values[i % count], temperatures.unit});
    const double tc = at.unit == Unit::tc ? solution.critical().required().tc : 1;
    point.beta = beta_of(at.temperature, at.unit, tc);
    point.map.temperature = temperature_of(at.temperature, at.unit, tc);
    point.map.sites = solution.map(at);
  });
  return points;
}

Reply find_maps(const Arguments& arguments, const Call& call) {
  const std::vector<MapPoint> points = map_points(arguments, call);
  report::TableOf table(map_columns);
  for (const MapPoint& point : points) {
    for (const exact::SiteShares& site : point.map.sites) table.add(point, site);
  }
  Reply reply;
  if (call.for_people) {
    reply.text = report::to_text(
        table.select({"strips", "strings", "temperature", "row", "column", "energy_right",
                      "energy_down", "specific_heat_right", "specific_heat_down"}));
  }
  reply.document.points = std::move(table);
  if (!call.wants_figure) return reply;
  report::Maps data{points[0].geometry, points[0].size};
  for (const MapPoint& point : points) data.maps.push_back(point.map);
  const MapPlot plot = arguments[map_plot_argument];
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

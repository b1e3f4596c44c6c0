#include "app/report/tables/map_table.hpp"

#include <utility>

#include "app/report/tables/columns.hpp"
#include "app/report/tables/reasons.hpp"

namespace ising_holes::report {
namespace {

struct BondValues {
  analysis::MapValue energy{};
  analysis::MapValue heat{};
  exact::KindShare exact{analysis::undefined, analysis::undefined};
};

struct SiteValues {
  Pattern::Place place{};
  std::int64_t sweeps = 0;
  analysis::MapValue order{};
  BondValues right{};
  BondValues down{};
};

void site_columns(RowWriter row, const analysis::Point& point, const SiteValues& site) {
  NamedReasons reasons;
  const auto add = [&](const Column& column, const analysis::MapValue& value) -> RowWriter& {
    reasons.emplace_back(column.name, value.reason);
    return row.add(column, static_cast<const analysis::Estimate&>(value));
  };
  row.model(point.group.geometry).cells(point.group.size);
  row.add(column::temperature, point.temperature).add(column::beta, point.beta);
  row.add(column::site_row, site.place.row).add(column::site_column, site.place.column);
  add(column::energy_right, site.right.energy).exact(site.right.exact.energy).pull();
  add(column::energy_down, site.down.energy).exact(site.down.exact.energy).pull();
  add(column::heat_right, site.right.heat).exact(site.right.exact.specific_heat).pull();
  add(column::heat_down, site.down.heat).exact(site.down.exact.specific_heat).pull();
  row.add(column::algorithm, point.group.algorithm);
  static const Column order{"order", "<s sgn M> of the spin, with M the lattice's magnetization"};
  add(order, site.order);
  row.add({"sweeps", "The sweeps that the map rests on, of all replicas together"}, site.sweeps);
  row.add(column::status, status_of(point)).add(column::withheld, withheld_text(reasons));
}

}  // namespace

Table map_table(std::span<const analysis::Point> points) {
  TableOf table(site_columns);
  for (const analysis::Point& point : points) {
    if (!point.has_map()) continue;
    const analysis::MapEstimates& map = *point.map;
    const MapLayout layout(point.group.geometry);
    for (std::size_t spin = 0, bond = 0; spin < layout.spins.size(); ++spin) {
      SiteValues site{layout.spins[spin], map.sweeps, map.order[spin]};
      for (; bond < layout.bonds.size() && layout.bonds[bond].from == site.place; ++bond) {
        BondValues& values = layout.bonds[bond].down ? site.down : site.right;
        values = {map.energy[bond], map.specific_heat[bond]};
        if (!point.exact_map.empty()) values.exact = point.exact_map[bond];
      }
      table.add(point, site);
    }
  }
  return table;
}

}  // namespace ising_holes::report

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/report/figures/exact_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::api {
namespace {

struct CriticalRow {
  Geometry geometry{};
  exact::CriticalNumbers point{};
  exact::Attempt<std::optional<exact::Peak>> rounded{};

  [[nodiscard]] exact::Peak peak() const {
    return rounded.value_or(std::nullopt).value_or(exact::Peak{NAN, NAN});
  }
};

void critical_columns(report::RowWriter row, const CriticalRow& found) {
  const auto& [tc, amplitude, velocity, mass_slope, skew] = found.point;
  row.model(found.geometry)
      .add({.name = "tc",
            .meaning = "T_c; null like the next three if there is no transition",
            .if_undefined = "none"},
           cell_of(tc));
  row.add({"amplitude", "A, in c = -A ln|1 - T / T_c| + O(1)"}, cell_of(amplitude));
  row.add({"velocity", "The strings for each strip in a lattice that is in effect square"},
          cell_of(velocity));
  row.add({"mass_slope", "A torus scales with strips * mass_slope * (1 - T / T_c)"},
          cell_of(mass_slope));
  row.add({"rounded_peak_temperature",
           "Where the infinite lattice's c has its highest maximum above any T_c", "rounded T", 6,
           "none"},
          found.peak().temperature);
  row.add({"rounded_peak_specific_heat", "The height of that peak", "rounded c", 6, "none"},
          found.peak().specific_heat);
  row.add({"skew", "s; unless it is 0, a torus acts as a sheared one", "", 4}, cell_of(skew));
}

CriticalRow critical_row(const Geometry& geometry, int digits, bool for_people) {
  const exact::Solution solution(geometry);
  // T_c and the amplitude may be known where the whole curve is not.
  const auto rounded = exact::attempt([&] { return solution.rounded_peak(); });
  if (!geometry.has_transition()) {
    const exact::Number none{NAN, ""};
    return {geometry, {none, none, none, none, none}, rounded};
  }
  exact::CriticalNumbers point = solution.solve_critical(digits);
  if (digits == 0 && !std::isnormal(point.amplitude.value)) {
    // The amplitude and the velocity are beyond the range of a double, but not of text.
    const exact::CriticalNumbers wide = solution.solve_critical(for_people ? 10 : 16);
    point.amplitude = wide.amplitude;
    point.velocity = wide.velocity;
  }
  // All of the double, so that `exact` takes a copy of it for the critical point.
  if (digits == 0 && for_people) point.tc.text = fmt::format("{:#.17g}", point.tc.value);
  return {geometry, point, rounded};
}

/// People see the skew only if some cell has one. Fewer digits leave room for the names of cells.
report::Text critical_text(report::Table table, const std::vector<CriticalRow>& rows) {
  if (std::ranges::none_of(
          rows, [](const CriticalRow& row) { return std::abs(row.point.skew.value) > 0; })) {
    for (report::Row& row : table.rows) row[table.index_of("skew")] = {};
  }
  if (std::ranges::any_of(
          rows, [](const CriticalRow& row) { return row.geometry.pattern().has_value(); })) {
    for (report::Column& column : table.columns) column.digits = std::min(column.digits, 6);
  }
  report::Text text = report::to_text(table);
  if (std::ranges::all_of(rows, &Geometry::has_transition, &CriticalRow::geometry)) return text;
  return text + "\nA lattice has no Tc unless a connected part of it extends in two directions.\n";
}

Reply find_critical_points(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const int digits = arguments[digits_argument];
  if (call.wants_figure) limit_curves(report::ParameterAxis(geometries).curves.size());
  std::vector<CriticalRow> rows(geometries.size());
  std::vector<report::CriticalValues> drawn(rows.size());
  // The search for the rounded peak takes about a hundred points.
  double seconds = 0;
  for (const Geometry& geometry : geometries) {
    const exact::Solution solution(geometry);
    if (geometry.pattern() && !solution.why_out_of_reach(std::nullopt))
      seconds += 100 * solution.seconds_per_point(std::nullopt);
  }
  inform_if_slow(seconds, call);
  Steps(call, rows.size()).take(rows.size(), [&](std::size_t i) {
    const CriticalRow& row = rows[i] = critical_row(geometries[i], digits, call.for_people);
    drawn[i] = {row.geometry, row.point.tc.value, row.point.amplitude.value, row.peak()};
  });
  for (const CriticalRow& row : rows) {
    if (!row.rounded) call.warn("the rounded peak was not sought, since " + row.rounded.why_not);
  }
  Reply reply;
  reply.document.points = table_of(critical_columns, rows);
  if (call.for_people) reply.text = critical_text(reply.document.points, rows);
  if (call.wants_figure) reply.figure = critical_figure(drawn);
  return reply;
}

}  // namespace

ExactCommand critical_command() {
  return {"critical", "Exact critical temperature, amplitude of the spike, and rounded peak",
          R"(  ising-holes critical -N 6 -m 4 -n 4
  ising-holes critical -N 1,2,4,8 -m 4 -n 2,4 --format csv
  ising-holes critical --cell honeycomb,square-octagon
  ising-holes critical -N 1 -m 0 -n 1 --digits 50
  ising-holes critical -N 1:12 -m 4 -n 2,4,8 --plot tc.pdf)",
          model_options() + Options{digits_argument}, find_critical_points};
}

}  // namespace ising_holes::api

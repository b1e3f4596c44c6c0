#include <fmt/format.h>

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
  exact::Peak rounded{};
};

void critical_columns(report::RowWriter row, const CriticalRow& found) {
  const auto& [tc, amplitude, velocity, mass_slope] = found.point;
  row.model(found.geometry).add({"tc", "T_c"}, cell_of(tc));
  row.add({"amplitude", "A, in c = -A ln|1 - T / T_c| + O(1)"}, cell_of(amplitude));
  row.add({"velocity", "The strings for each strip in a lattice that is in effect square"},
          cell_of(velocity));
  row.add({"mass_slope", "A torus scales with strips * mass_slope * (1 - T / T_c)"},
          cell_of(mass_slope));
  row.add(
      {"rounded_peak_temperature",
       "Where the infinite lattice's c has its highest maximum above T_c", "rounded T", 6, "none"},
      found.rounded.temperature);
  row.add({"rounded_peak_specific_heat", "The height of that peak", "rounded c", 6, "none"},
          found.rounded.specific_heat);
}

CriticalRow critical_row(const Geometry& geometry, int digits, bool for_people) {
  const exact::Solution solution(geometry);
  exact::CriticalNumbers point = solution.solve_critical(digits);
  if (digits == 0 && !std::isnormal(point.amplitude.value)) {
    // The amplitude and the velocity are beyond the range of a double, but not of text.
    const exact::CriticalNumbers wide = solution.solve_critical(for_people ? 10 : 16);
    point.amplitude = wide.amplitude;
    point.velocity = wide.velocity;
  }
  // All of the double, so that `exact` takes a copy of it for the critical point.
  if (digits == 0 && for_people) point.tc.text = fmt::format("{:#.17g}", point.tc.value);
  return {geometry, point, solution.rounded_peak_or_nan()};
}

Reply find_critical_points(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const int digits = arguments[digits_argument];
  if (call.wants_figure) limit_curves(report::ParameterAxis(geometries).curves.size());
  std::vector<CriticalRow> rows(geometries.size());
  std::vector<report::CriticalValues> drawn(rows.size());
  Steps(call, rows.size()).take(rows.size(), [&](std::size_t i) {
    const auto& [geometry, point, rounded] = rows[i] =
        critical_row(geometries[i], digits, call.for_people);
    drawn[i] = {geometry, point.tc.value, point.amplitude.value, rounded};
  });
  Reply reply;
  reply.document.points = table_of(critical_columns, rows);
  if (call.for_people) reply.text = report::to_text(reply.document.points);
  if (call.wants_figure) reply.figure = critical_figure(drawn);
  return reply;
}

}  // namespace

ExactCommand critical_command() {
  return {"critical", "Exact critical temperature, amplitude of the spike, and rounded peak",
          R"(  ising-holes critical -N 6 -m 4 -n 4
  ising-holes critical -N 1,2,4,8 -m 4 -n 2,4 --format csv
  ising-holes critical -N 1 -m 0 -n 1 --digits 50
  ising-holes critical -N 1:12 -m 4 -n 2,4,8 --plot tc.pdf)",
          model_options() + Options{digits_argument}, find_critical_points};
}

}  // namespace ising_holes::api

#include <fmt/format.h>

#include <cmath>

#include "analysis/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/digits.hpp"
#include "cli/figure_files.hpp"
#include "cli/options.hpp"
#include "exact/query.hpp"
#include "report/exact_figures.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes critical -N 6 -m 4 -n 4
  ising-holes critical -N 1,2,4,8 -m 4 -n 2,4 --format csv
  ising-holes critical -N 1 -m 0 -n 1 --digits 50
  ising-holes critical -N 1,2,3,4,6,8,12 -m 4 -n 2,4,8 --plot tc.pdf)";

report::Row row_of(const Model& model, int digits, Format format) {
  exact::CriticalNumbers point = exact::solve_critical(model, digits);
  if (digits == 0 && !std::isnormal(point.amplitude.value)) {
    // The amplitude and the velocity are beyond the range of a double, but not of text.
    const exact::CriticalNumbers wide =
        exact::solve_critical(model, format == Format::table ? 10 : 16);
    point.amplitude = wide.amplitude;
    point.velocity = wide.velocity;
  }
  // All of the double, so that `exact` takes a copy of it for the critical point.
  if (digits == 0 && format == Format::table)
    point.tc.text = fmt::format("{:#.17g}", point.tc.value);
  return report::model_row(model, {cell_of(point.tc), cell_of(point.amplitude),
                                   cell_of(point.velocity), cell_of(point.mass_slope)});
}

int run_critical(const Arguments& arguments) {
  const std::vector<Model> models = read_models(arguments);
  const int digits = read_digits(arguments);
  const Format format = read_format(arguments);
  const auto plot = read_plot(arguments);
  apply_threads(arguments);
  const auto figure = plot ? report::critical_figure(models) : report::Figure{};

  report::Table table = report::model_table({"tc", "amplitude", "velocity", "mass_slope"});
  table.rows.resize(models.size());
  analysis::parallel_for(models.size(),
                         [&](std::size_t i) { table.rows[i] = row_of(models[i], digits, format); });
  print({std::move(table)}, format);
  if (plot) write_plot(figure, *plot);
  return exit_code::done;
}

}  // namespace

Command critical_command() {
  return {"critical", "Exact critical temperature, amplitude, velocity and mass slope",
          model_options() + digits_option() + plot_option() + format_option() + threads_option(),
          examples, run_critical};
}

}  // namespace ising_holes::cli

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "app/api/exact.hpp"
#include "app/cli/options.hpp"
#include "app/report/text.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* critical_examples = R"(  ising-holes critical -N 6 -m 4 -n 4
  ising-holes critical -N 1,2,4,8 -m 4 -n 2,4 --format csv
  ising-holes critical -N 1 -m 0 -n 1 --digits 50
  ising-holes critical -N 1:12 -m 4 -n 2,4,8 --plot tc.pdf)";

int run_critical(const Arguments& arguments) {
  api::CriticalRequest request;
  request.models = read_models(arguments);
  request.digits = read_digits(arguments);
  const Format format = read_format(arguments);
  request.for_people = format == Format::table;
  const bool plot = wants_plot(arguments);
  const api::ThreadCount threads(read_threads(arguments));

  const auto figure = plot ? api::critical_figure(request.models) : report::Figure{};
  const report::Document values = api::critical_points(request);
  if (format == Format::table) {
    report::Table table = report::select_columns(
        values.points, {"tc", "amplitude", "velocity", "mass_slope", "rounded_peak_temperature",
                        "rounded_peak_specific_heat"});
    std::ranges::copy(std::array{"rounded T", "rounded c"}, table.columns.end() - 2);
    for (report::Row& row : table.rows) {
      for (report::Cell& cell : std::span(row).last(2)) {
        const double value = std::get<double>(cell);
        cell = report::Decimal{std::isnan(value) ? "none" : fmt::format("{:#.6g}", value)};
      }
    }
    print(report::to_text(table));
  } else {
    print(values, format);
  }
  if (plot) write_plot(arguments, figure);
  return exit_code::done;
}

}  // namespace

Command critical_command() {
  return {"critical", "Exact critical temperature, amplitude of the spike, and rounded peak",
          model_options() + digits_option() + plot_option() + format_option() + threads_option(),
          critical_examples, run_critical};
}

}  // namespace ising_holes::cli

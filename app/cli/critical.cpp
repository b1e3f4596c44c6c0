#include <algorithm>
#include <cmath>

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
    report::Table peaks = report::select_columns(
        values.points, {"rounded_peak_temperature", "rounded_peak_specific_heat"});
    const bool any = std::ranges::any_of(peaks.rows, [](const report::Row& row) {
      return !std::isnan(std::get<double>(row.back()));
    });
    print(report::to_text(report::select_columns(values.points,
                                                 {"tc", "amplitude", "velocity", "mass_slope"})) +
          '\n' + (any ? report::to_text(peaks, 7) : "There is no rounded peak above Tc.\n"));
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

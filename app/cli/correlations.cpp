#include "app/api/correlations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/cli/options.hpp"
#include "app/report/text.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* correlations_examples =
    R"(  ising-holes correlations -N 6 -m 4 -n 4 -T 0.9,1,1.1 --unit tc
  ising-holes correlations -N 6 -m 4 -n 4 -T 1.6 --size 8x48 --distances 1,2,3,24 --format csv
  ising-holes correlations -N 6 -m 4 -n 4 -T 0.9:1.1:5 --unit tc --plot correlations.pdf)";

/// The magnetization and the lengths depend on neither size nor distance, so for people they stand
/// in a table of their own, once for each temperature.
std::string text_of(const report::Table& table, study::Unit unit) {
  const std::string temperature = unit == study::Unit::beta ? "beta" : "temperature";
  report::Table order = report::select_columns(
      table, {temperature, "string_magnetization", "xi_horizontal", "xi_vertical"});
  std::vector<report::Row> distinct;
  for (const report::Row& row : order.rows) {
    if (std::find(distinct.rbegin(), distinct.rend(), row) == distinct.rend())
      distinct.push_back(row);
  }
  order.rows = distinct;
  return report::to_text(report::select_columns(
             table, {"strips", "strings", temperature, "distance", "correlation"})) +
         "\nThe infinite lattice, with lengths in columns and in rows:\n" + report::to_text(order);
}

int run_correlations(const Arguments& arguments) {
  api::CorrelationsRequest request;
  request.models = read_models(arguments);
  request.unit = read_unit(arguments);
  request.temperatures = read_temperatures(arguments);
  if (arguments.has("--size")) request.sizes = read_sizes(arguments, "--size");
  if (arguments.has("--distances"))
    request.distances = read_counts(arguments, "--distances", 1, limits::cells);
  const Format format = read_format(arguments);
  const bool plot = wants_plot(arguments);
  const api::ThreadCount threads(read_threads(arguments));

  const auto figure = plot ? api::correlations_figure(request) : report::Figure{};
  const report::Document values = api::correlations(request, print_warning);
  if (format == Format::table) {
    print(text_of(values.points, request.unit));
  } else {
    print(values, format);
  }
  if (plot) write_plot(arguments, figure);
  return exit_code::done;
}

}  // namespace

Command correlations_command() {
  const std::vector<Option> own{
      {"--size", "PxPBAR", "Tori of STRIPSxSTRINGS cells, a comma list (default: infinite)"},
      {"--distances", "LIST",
       fmt::format("In strings (default: 1, 2, 4, ... up to half a row, or {})",
                   api::farthest_default_distance)}};
  return {"correlations", "Exact spin correlation, magnetization and correlation lengths",
          model_options() + temperature_options() + own + plot_option() + format_option() +
              threads_option(),
          correlations_examples, run_correlations};
}

}  // namespace ising_holes::cli

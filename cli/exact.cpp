#include "api/exact.hpp"

#include <algorithm>

#include "cli/options.hpp"
#include "study/values.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes exact -N 6 -m 4 -n 4 -T 1:3:21
  ising-holes exact -N 6 -m 4 -n 4 -T 0.99,1,1.01 --unit tc --size 4x24,8x48 --format csv
  ising-holes exact -N 3 -m 2 -n 3 --j-horizontal 0.5 -T 1 --digits 50
  ising-holes exact -N 3 -m 2,4,8,16 -n 2,4,8,16 --paired -T 0.8:3:12 --plot spike.svg)";

bool read_per_site(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"spin", "site"});
  };
  return arguments.parse("--per", parse, "spin") == 1;
}

api::ExactRequest read_request(const Arguments& arguments) {
  api::ExactRequest request;
  request.unit = read_unit(arguments);
  request.options = {read_formula(arguments), arguments.has("--decoupled")};
  request.per_site = read_per_site(arguments);
  request.models = read_models(arguments);
  if (arguments.has("--size")) request.sizes = read_sizes(arguments, "--size");
  request.temperatures = read_temperatures(arguments);
  request.digits = read_digits(arguments);
  return request;
}

report::Quantity read_quantity(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"specific_heat", "energy", "entropy", "free_energy"});
  };
  return static_cast<report::Quantity>(arguments.parse("--quantity", parse, "specific_heat"));
}

/// A table for people leaves out a column that is empty.
void empty_column(report::Table& table, std::string_view name) {
  const auto column = std::ranges::find(table.columns, name) - table.columns.begin();
  for (report::Row& row : table.rows) row[column] = {};
}

int run_exact(const Arguments& arguments) {
  const api::ExactRequest request = read_request(arguments);
  const Format format = read_format(arguments);
  const bool plot = wants_plot(arguments);
  const api::ThreadCount threads(read_threads(arguments));

  const auto figure =
      plot ? api::exact_figure(request, read_quantity(arguments)) : report::Figure{};
  report::Document values = api::exact_values(request);
  // A table has room for beta only if it was asked for.
  if (format == Format::table && request.unit != study::Unit::beta)
    empty_column(values.points, "beta");
  print(values, format);
  if (plot) write_plot(arguments, figure);
  return exit_code::done;
}

}  // namespace

Command exact_command() {
  const std::vector<Option> own{
      {"--size", "PxPBAR", "Tori of STRIPSxSTRINGS cells, a comma list (default: infinite)"},
      {"--per", "spin|site", "site: divide by the paper's N (m + n), which counts the holes"},
      {"--decoupled", "", "Strings no longer tie strips together: the rounded peak alone"}};
  const std::vector<Option> quantity{
      {"--quantity", "NAME",
       "What to plot: specific_heat (default), energy, entropy, free_energy"}};
  return {"exact", "Exact free energy, energy, entropy and specific heat",
          model_options() + temperature_options() + own + formula_option() + digits_option() +
              plot_option() + quantity + format_option() + threads_option(),
          examples, run_exact};
}

}  // namespace ising_holes::cli

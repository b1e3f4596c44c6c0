#include "app/api/exact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "app/cli/options.hpp"
#include "app/report/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* exact_examples = R"(  ising-holes exact -N 6 -m 4 -n 4 -T 1:3:21
  ising-holes exact -N 6 -m 4 -n 4 -T 0.99,1,1.01 --unit tc --size 4x24,8x48 --format csv
  ising-holes exact -N 6 -m 4 -n 4 -T 1.6,2 --size 1x48,4x48 --boundary open-vertical --kinds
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
  request.boundaries = read_boundaries(arguments);
  request.kinds = arguments.has("--kinds");
  return request;
}

report::Ordinate read_quantity(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"specific_heat", "energy", "entropy", "free_energy"});
  };
  return static_cast<report::Ordinate>(arguments.parse("--quantity", parse, "specific_heat"));
}

/// The tables for people of one boundary's rows. They have room for beta only if it was asked for.
std::string tables_text(const report::Table& table, const api::ExactRequest& request) {
  const auto with_point = [&](std::vector<std::string> columns) {
    if (request.unit == study::Unit::beta) columns.insert(columns.begin(), "beta");
    columns.insert(columns.begin(), {"strips", "strings", "temperature"});
    return report::select_columns(table, columns);
  };
  std::string text =
      report::to_text(with_point({"free_energy", "energy", "entropy", "specific_heat"}));
  if (!request.kinds) return text;
  report::Table kinds =
      with_point({"energy_horizontal", "energy_strip", "energy_string", "specific_heat_horizontal",
                  "specific_heat_strip", "specific_heat_string"});
  if (request.unit == study::Unit::beta) {
    for (report::Row& row : kinds.rows)
      row[row.size() - 8] = {};  // The temperature does not fit too.
  }
  std::ranges::copy(
      std::array{"e horiz.", "e strip", "e string", "c horiz.", "c strip", "c string"},
      kinds.columns.end() - 6);
  return text + "\nBy kind of bond:\n" + report::to_text(kinds, 6);
}

/// A column for the boundary would not fit on the page, so each boundary has a heading instead.
std::string text_of(const report::Table& table, const api::ExactRequest& request) {
  if (request.boundaries.empty() || request.sizes.empty()) return tables_text(table, request);
  const auto column = std::ranges::find(table.columns, "boundary") - table.columns.begin();
  std::string text;
  for (const Boundary boundary : request.boundaries) {
    report::Table part = table;
    std::erase_if(part.rows, [&](const report::Row& row) {
      return std::get<std::string>(row[column]) != name(boundary);
    });
    text += fmt::format("{}Boundary: {}\n{}", text.empty() ? "" : "\n", name(boundary),
                        tables_text(part, request));
  }
  return text;
}

int run_exact(const Arguments& arguments) {
  const api::ExactRequest request = read_request(arguments);
  const Format format = read_format(arguments);
  const bool plot = wants_plot(arguments);
  const api::ThreadCount threads(read_threads(arguments));

  const auto figure =
      plot ? api::exact_figure(request, read_quantity(arguments)) : report::Figure{};
  const report::Document values = api::exact_values(request);
  if (format == Format::table) {
    print(text_of(values.points, request));
  } else {
    print(values, format);
  }
  if (plot) write_plot(arguments, figure);
  return exit_code::done;
}

}  // namespace

Command exact_command() {
  const std::vector<Option> size{
      {"--size", "PxPBAR", "Lattices of STRIPSxSTRINGS cells, a comma list (default: infinite)"}};
  const std::vector<Option> own{
      {"--kinds", "", "Also e and c of the horizontal, strip and string bonds apart"},
      {"--per", "spin|site", "site: divide by the paper's N (m + n), which counts the holes"},
      {"--decoupled", "", "Strings no longer tie strips together: the rounded peak alone"}};
  const std::vector<Option> quantity{
      {"--quantity", "NAME",
       "What to plot: specific_heat (default), energy, entropy, free_energy"}};
  return {"exact", "Exact free energy, energy, entropy and specific heat",
          model_options() + temperature_options() + size + boundary_option() + own +
              formula_option() + digits_option() + plot_option() + quantity + format_option() +
              threads_option(),
          exact_examples, run_exact};
}

}  // namespace ising_holes::cli

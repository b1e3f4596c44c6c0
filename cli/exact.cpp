#include <algorithm>
#include <optional>

#include "analysis/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/digits.hpp"
#include "cli/figure_files.hpp"
#include "cli/options.hpp"
#include "exact/query.hpp"
#include "report/exact_figures.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes exact -N 6 -m 4 -n 4 -T 1:3:21
  ising-holes exact -N 6 -m 4 -n 4 -T 0.99,1,1.01 --unit tc --size 4x24,8x48 --format csv
  ising-holes exact -N 3 -m 2 -n 3 --j-horizontal 0.5 -T 1 --digits 50
  ising-holes exact -N 3 -m 2,4,8,16 -n 2,4,8,16 --paired -T 0.8:3:12 --plot spike.svg)";

exact::Scale scale_of(study::Unit unit) {
  if (unit == study::Unit::absolute) return exact::Scale::temperature;
  return unit == study::Unit::tc ? exact::Scale::tc : exact::Scale::beta;
}

bool read_per_site(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"spin", "site"});
  };
  return arguments.parse("--per", parse, "spin") == 1;
}

/// By model, then size, then temperature, each in the order given.
std::vector<exact::Query> read_queries(const Arguments& arguments) {
  std::vector<exact::Query> queries(1);
  queries[0].scale = scale_of(read_unit(arguments));
  queries[0].options = {read_formula(arguments), arguments.has("--decoupled")};
  queries[0].per_site = read_per_site(arguments);
  const auto multiply = [&](auto field, const auto& values) {
    limit_rows(queries.size(), values.size());
    queries = study::multiply_out(queries, field, values);
  };
  multiply(&exact::Query::model, read_models(arguments));
  if (arguments.has("--size")) {
    const std::vector<Size> sizes = read_sizes(arguments, "--size");
    multiply(&exact::Query::size, std::vector<std::optional<Size>>(sizes.begin(), sizes.end()));
  }
  multiply(&exact::Query::temperature, read_temperatures(arguments));
  return queries;
}

/// Smooth curves over the whole range of the temperatures.
report::CurveRequest read_curves(const Arguments& arguments) {
  const auto [low, high] = std::ranges::minmax(read_temperatures(arguments));
  if (low == high) throw InputError("--plot needs a range of temperatures, as in -T 1:3:21");
  const study::Unit unit = read_unit(arguments);
  const auto parse_quantity = [](const std::string& text) {
    return study::parse_choice(text, {"specific_heat", "energy", "entropy", "free_energy"});
  };
  return {
      read_models(arguments),
      arguments.has("--size") ? read_sizes(arguments, "--size") : std::vector<Size>{},
      {read_formula(arguments), arguments.has("--decoupled")},
      read_per_site(arguments),
      static_cast<report::Quantity>(arguments.parse("--quantity", parse_quantity, "specific_heat")),
      {unit == study::Unit::absolute ? report::Abscissa::temperature
       : unit == study::Unit::tc     ? report::Abscissa::reduced
                                     : report::Abscissa::beta,
       {low, high}}};
}

report::Row row_of(const exact::Query& query, const exact::State& state, Format format) {
  report::Cell strips, strings, beta;
  if (query.size) strips = query.size->strips, strings = query.size->strings;
  // A table has room for beta only if it was asked for.
  if (format != Format::table || query.scale == exact::Scale::beta) beta = cell_of(state.beta);
  return report::model_row(
      query.model, {strips, strings, cell_of(state.temperature), beta, cell_of(state.free_energy),
                    cell_of(state.energy), cell_of(state.entropy), cell_of(state.specific_heat)});
}

int run_exact(const Arguments& arguments) {
  const std::vector<exact::Query> queries = read_queries(arguments);
  const int digits = read_digits(arguments);
  const Format format = read_format(arguments);
  const auto plot = read_plot(arguments);
  apply_threads(arguments);
  const auto figure = plot ? report::exact_figure(read_curves(arguments)) : report::Figure{};

  report::Table table = report::model_table({"strips", "strings", "temperature", "beta",
                                             "free_energy", "energy", "entropy", "specific_heat"});
  table.rows.resize(queries.size());
  analysis::parallel_for(queries.size(), [&](std::size_t i) {
    table.rows[i] = row_of(queries[i], exact::solve(queries[i], digits), format);
  });
  print({std::move(table)}, format);
  if (plot) write_plot(figure, *plot);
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

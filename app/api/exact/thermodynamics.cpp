// The command `exact`.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/collapse.hpp"
#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/report/figures/exact_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::api {
namespace {

using report::Ordinate;

const Argument<std::vector<Size>> lattices_argument{
    {"size", "PxPBAR", "Lattices of STRIPSxSTRINGS cells, a comma list (default: infinite)"},
    list_of(study::as_size)};
const Argument<bool> kinds_argument =
    switch_named("kinds", "Also e and c of the horizontal, strip and string bonds apart");
const Argument<bool> per_site_argument{
    {"per", "spin|site", "site: count the holes too, as the paper's N (m + n) does", "spin"},
    choice_of<bool>({"spin", "site"})};
const Argument<bool> decoupled_argument =
    switch_named("decoupled", "Cut each string at its far end, which parts the strips or boxes");
const Argument<bool> excess_argument =
    switch_named("excess", "Also how much the strings add to c of the parted strips or boxes");
const Argument<bool> collapse_argument =
    switch_named("collapse", "Also e and c of tori scaled about Tc, beside their universal values");
const Argument<Ordinate> quantity_argument{
    {"quantity", "NAME", "What to plot: specific_heat (default), energy, entropy, free_energy",
     "specific_heat"},
    choice_of<Ordinate>({"specific_heat", "energy", "entropy", "free_energy"})};

/// What --collapse adds to a row.
struct ScaledColumns {
  double x = 0;
  double aspect = 0;
  exact::ScaledState own{};
  exact::ScaledState universal{};
};

ScaledColumns scaled_columns(const exact::Solution& solution, const Size& size,
                             double temperature) {
  const exact::CriticalPoint critical = solution.critical().required();
  ScaledColumns scaled{exact::scaled_temperature(critical, size, temperature),
                       exact::aspect_of(critical, size)};
  if (std::isinf(temperature)) return scaled;
  scaled.own = torus_scales(solution, size, temperature)(solution.at(size, 1 / temperature));
  if (critical.skew == 0) scaled.universal = exact::universal_state(scaled.x, scaled.aspect);
  return scaled;
}

struct StateRow {
  Geometry geometry{};
  std::optional<Size> size{};
  exact::Options options{};
  bool per_site = false;
  exact::StateNumbers state{};
  std::optional<double> decoupled_heat{};  ///< If the excess was asked for.
  std::vector<exact::Number> kinds{};      ///< As in KindNumbers, if they were asked for.
  std::optional<ScaledColumns> scaled{};
};

void state_columns(report::RowWriter row, const StateRow& point) {
  const exact::StateNumbers& state = point.state;
  row.model(point.geometry).cells(point.size);
  row.add(report::column::temperature, cell_of(state.temperature));
  row.add(report::column::beta, cell_of(state.beta));
  row.add({"free_energy", "f, like the next three per spin or per site"},
          cell_of(state.free_energy))
      .add({"energy", "e"}, cell_of(state.energy));
  row.add({"entropy", "s"}, cell_of(state.entropy))
      .add({"specific_heat", "c"}, cell_of(state.specific_heat));
  row.boundary(point.size);
  for (std::size_t k = 0; 2 * k < point.kinds.size(); ++k) {
    const std::string kind(bond_kinds[k]);
    const std::string brief = k == 0 ? "horiz." : kind;
    row.add({"energy_" + kind, "With --kinds, the " + kind + " bonds' part of e", "e " + brief},
            cell_of(point.kinds[2 * k]));
    row.add(
        {"specific_heat_" + kind, "With --kinds, the " + kind + " bonds' part of c", "c " + brief},
        cell_of(point.kinds[2 * k + 1]));
  }
  if (point.decoupled_heat) {
    row.add({"specific_heat_decoupled", "With --excess, c with the strings cut", "c decoupled"},
            *point.decoupled_heat);
    row.add({"specific_heat_excess", "With --excess, c less that", "c excess"},
            state.specific_heat.value - *point.decoupled_heat);
  }
  if (const auto& scaled = point.scaled) {
    namespace column = report::column;
    row.add(column::x, scaled->x).add(column::aspect, scaled->aspect);
    row.add(column::scaled_energy, scaled->own.energy).universal(scaled->universal.energy);
    row.add(column::scaled_specific_heat, scaled->own.specific_heat)
        .universal(scaled->universal.specific_heat);
  }
  row.add({"formula", "corrected, or as the paper prints it"},
          std::string(name(point.options.formula)));
  row.add({"per", "spin or site"}, std::string(point.per_site ? "site" : "spin"));
  row.add({"decoupled", "Whether the strings are cut"}, point.options.decoupled);
}

/// The tables for people have room for beta or x only if it was asked for.
report::Text states_text(const report::Table& table, Unit unit, bool kinds, bool excess) {
  std::vector<std::string> names{"strips",      "strings", "temperature", "beta",
                                 "free_energy", "energy",  "entropy",     "specific_heat"};
  if (unit != Unit::beta) std::erase(names, "beta");
  report::Text text = report::to_text(select_with_x(table, unit, names));
  names = {"strips", "strings",
           unit == Unit::beta     ? "beta"
           : unit == Unit::scaled ? "x"
                                  : "temperature"};
  if (excess) {
    const report::Table added = table.select(
        {names[0], names[1], names[2], "specific_heat_decoupled", "specific_heat_excess"});
    text += "\nWhat the strings add:\n" + report::to_text(added);
  }
  if (!kinds) return text;
  for (const char* quantity : {"energy", "specific_heat"}) {
    for (const std::string_view kind : bond_kinds)
      names.push_back(fmt::format("{}_{}", quantity, kind));
  }
  report::Table by_kind = table.select(names);
  for (report::Column& column : by_kind.columns) column.digits = 6;
  return text + "\nBy kind of bond:\n" + report::to_text(by_kind);
}

report::Text scaled_text(const report::Table& table) {
  report::Table scaled =
      table.select({"strips", "strings", "aspect", "x", "scaled_energy", "scaled_energy_universal",
                    "scaled_specific_heat", "scaled_specific_heat_universal"});
  for (report::Column& column : scaled.columns) {
    if (column.name.ends_with("_universal")) column.heading = "universal";
    if (!column.is_parameter) column.digits = 5;
  }
  return "\nScaled about Tc:\n" + report::to_text(scaled);
}

/// What the arguments ask for. Making it refuses whatever is out of reach at every temperature.
class StatesRequest {
 public:
  explicit StatesRequest(const Arguments& arguments)
      : options_{arguments[formula_argument], arguments[decoupled_argument]},
        per_site_(arguments[per_site_argument]),
        kinds_(arguments[kinds_argument]),
        excess_(arguments[excess_argument]),
        collapse_(arguments[collapse_argument]),
        digits_(arguments[digits_argument]),
        geometries_(geometries_of(arguments)),
        temperatures_(temperatures_of(arguments)) {
    if (excess_ && (options_.decoupled || digits_ > 0)) {
      throw study::KeyError(
          {"the excess is c less that with the strings cut, and is computed only in double "
           "precision",
           {"leave out --decoupled and --digits", "leave out decoupled and digits"},
           "excess"});
    }
    const std::vector<Size> cells = arguments[lattices_argument];
    const std::vector<Boundary> edges = arguments[boundary_argument];
    if (cells.empty() && std::ranges::count(edges, Boundary::periodic) < std::ssize(edges)) {
      throw study::KeyError(
          {"an open boundary needs a size, since the infinite lattice has no edges",
           {"give one as in --size 4x24", "give one as in size=(4, 24)"},
           "size"});
    }
    if (collapse_) require_collapse(cells, edges);
    if (!cells.empty() && arguments.has(boundary_argument.name)) headings_ = edges;
    limit_rows({geometries_.size(), edges.size(), cells.size()});
    std::vector<Size> sizes;
    for (const Boundary boundary : edges) {
      for (const auto [strips, strings] : cells) sizes.push_back({strips, strings, boundary});
    }
    sizes_ = or_infinite(sizes);
    for (const Geometry& geometry : geometries_) {
      for (const std::optional<Size>& size : sizes_)
        require_within_reach(size ? "size" : "cell", exact::Solution(geometry, options_), size);
    }
    rows_ = limit_rows({geometries_.size(), sizes_.size(), temperatures_.values.size()});
  }

  /// A row for each model, boundary, size and temperature, nested in that order.
  [[nodiscard]] report::Table table(const Call& call) const {
    std::vector<StateRow> rows(rows_);
    const std::size_t count = temperatures_.values.size();
    Steps(call, rows_).take(rows_, [&](std::size_t i) {
      StateRow& row = rows[i] = {geometries_[i / count / sizes_.size()],
                                 sizes_[i / count % sizes_.size()], options_, per_site_};
      const exact::Solution solution(row.geometry, options_);
      const exact::Conditions conditions{row.size, temperatures_.values[i % count],
                                         temperatures_.unit, per_site_};
      row.state = solution.solve(conditions, digits_);
      if (excess_) row.decoupled_heat = solution.decoupled().solve(conditions).specific_heat.value;
      if (collapse_)
        row.scaled =
            scaled_columns(solution, row.size.value_or(Size{}), row.state.temperature.value);
      if (kinds_)
        std::ranges::copy(solution.solve_kinds(conditions, digits_), std::back_inserter(row.kinds));
    });
    for (const Geometry& geometry : geometries_) {
      if (!collapse_ || exact::Solution(geometry).critical().required().skew == 0) continue;
      call.warn(to_string(geometry) +
                " has a skew, so its tori act as sheared ones and have no universal values.");
    }
    report::Table table = table_of(state_columns, rows);
    add_x(table, temperatures_.unit,
          [&](std::size_t row) { return temperatures_.values[row % count]; });
    return table;
  }

  /// A column for the boundary would not fit on the page, so each boundary has a heading instead.
  [[nodiscard]] report::Text text_of(const report::Table& table) const {
    const report::Text scaled = collapse_ ? scaled_text(table) : report::Text();
    if (headings_.empty())
      return options_text() + states_text(table, temperatures_.unit, kinds_, excess_) + scaled;
    const std::size_t column = table.index_of("boundary");
    report::Text text;
    for (const Boundary boundary : headings_) {
      report::Table part = table;
      std::erase_if(part.rows, [&](const report::Row& row) {
        return std::get<std::string>(row[column]) != name(boundary);
      });
      text += fmt::format("{}Boundary: {}\n", text.empty() ? "" : "\n", name(boundary));
      text += states_text(part, temperatures_.unit, kinds_, excess_);
    }
    return options_text() + text + scaled;
  }

  /// Smooth curves over the whole range of the temperatures.
  [[nodiscard]] report::Figure figure(Ordinate quantity) const {
    const auto [low, high] = std::ranges::minmax(temperatures_.values);
    if (low == high) {
      throw study::KeyError({"a plot needs a range of temperatures",
                             {"give one as in -T 1:3:21", "give a list, as in [1.0, 3.0]"},
                             "temperature"});
    }
    const report::Abscissa abscissa{temperatures_.unit, {low, high}};
    if (!collapse_) return exact_figure(curves(quantity, abscissa));
    if (kinds_ || excess_ || (quantity != Ordinate::energy && quantity != Ordinate::specific_heat))
      throw InputError("the plot of the collapse has only the whole energy and specific heat");
    if (abscissa.unit == Unit::beta && low == 0)
      throw InputError(
          "beta = 0 has no scaled temperature, so the plot of the collapse cannot reach it");
    limit_curves(geometries_.size() * sizes_.size());
    std::vector<exact::Solution> solutions;
    solutions.reserve(geometries_.size());
    for (const Geometry& geometry : geometries_) solutions.emplace_back(geometry, options_);
    std::vector<Size> tori;
    tori.reserve(sizes_.size());
    for (const std::optional<Size>& size : sizes_) tori.push_back(size.value_or(Size{}));
    return exact_collapse(solutions, tori, abscissa);
  }

 private:
  void require_collapse(const std::vector<Size>& cells, const std::vector<Boundary>& edges) const {
    if (cells.empty()) {
      throw study::KeyError({"the collapse is what a finite size adds, so it needs one",
                             {"give one as in --size 4x24", "give one as in size=(4, 24)"},
                             "size"});
    }
    if (std::ranges::count(edges, Boundary::periodic) < std::ssize(edges))
      throw study::KeyError({"the collapse is that of tori, which are periodic", {}, "boundary"});
    if (options_.decoupled || digits_ > 0) {
      throw study::KeyError(
          {"the collapse needs the strings uncut, and is computed only in double precision",
           {"leave out --decoupled and --digits", "leave out decoupled and digits"},
           "collapse"});
    }
  }

  [[nodiscard]] report::ExactCurves curves(Ordinate quantity,
                                           const report::Abscissa& abscissa) const {
    if (kinds_ && quantity != Ordinate::energy && quantity != Ordinate::specific_heat)
      throw InputError("only the energy and the specific heat can be drawn by kind of bond");
    if (excess_ && (kinds_ || quantity != Ordinate::specific_heat))
      throw InputError("the excess is drawn only for the whole specific heat");
    std::vector<std::optional<BondKind>> parts{std::nullopt};
    if (kinds_)
      parts.insert(parts.end(), {BondKind::horizontal, BondKind::strip, BondKind::string});
    limit_curves(geometries_.size() * sizes_.size() * parts.size());

    report::ExactCurves data{quantity, abscissa, options_, per_site_};
    data.is_excess = excess_;
    for (const Geometry& geometry : geometries_) {
      const exact::Solution solution(geometry, options_);
      for (const std::optional<Size>& size : sizes_) {
        const auto spike = size ? std::nullopt : spike_on(data.abscissa, solution);
        for (const std::optional<BondKind> kind : parts) {
          const report::Marks marks =
              exact_marks(solution, {size, kind, per_site_, excess_}, quantity, data.abscissa);
          data.curves.push_back({geometry, size, kind, marks, spike});
        }
      }
    }
    return data;
  }

  /// A sentence for each option that changes what the numbers mean.
  [[nodiscard]] std::string options_text() const {
    const std::string text =
        fmt::format("{}{}{}", options_.decoupled ? "The strings are cut.\n" : "",
                    per_site_ ? "Values are per site, which counts the holes.\n" : "",
                    options_.formula == exact::Formula::printed
                        ? "The formula is the paper's, with its misprint.\n"
                        : "");
    return text.empty() ? text : text + '\n';
  }

  exact::Options options_;
  bool per_site_;
  bool kinds_;
  bool excess_;
  bool collapse_;
  int digits_;
  std::vector<Geometry> geometries_;
  Temperatures temperatures_;
  std::vector<Boundary> headings_;
  std::vector<std::optional<Size>> sizes_;
  std::size_t rows_ = 0;
};

Reply find_states(const Arguments& arguments, const Call& call) {
  const StatesRequest request(arguments);
  Reply reply;
  if (call.wants_figure) reply.figure = request.figure(arguments[quantity_argument]);
  if (call.wants_values) reply.document.points = request.table(call);
  if (call.for_people) reply.text = request.text_of(reply.document.points);
  return reply;
}

}  // namespace

ExactCommand thermodynamics_command() {
  const Options own{lattices_argument,  boundary_argument, kinds_argument,  per_site_argument,
                    decoupled_argument, formula_argument,  digits_argument, excess_argument,
                    collapse_argument,  quantity_argument};
  return {"exact", "Exact free energy, energy, entropy and specific heat",
          R"(  ising-holes exact -N 6 -m 4 -n 4 -T 1:3:21
  ising-holes exact -N 6 -m 4 -n 4 -T 0.99,1,1.01 --unit tc --size 4x24,8x48 --format csv
  ising-holes exact -N 6 -m 4 -n 4 -T 1.6,2 --size 1x48,4x48 --boundary open-vertical --kinds
  ising-holes exact -N 6 -m 4 -n 2,4,8 -T 1:3:11 --excess --plot excess.svg
  ising-holes exact -N 6 -m 4 -n 4 -T -5:2.5:16 --unit scaled --size 2x12,8x48 --collapse
  ising-holes exact --cell honeycomb,lieb -T 1:2:11 --plot cells.svg
  ising-holes exact -N 3 -m 2 -n 3 --j-horizontal 0.5 -T 1 --digits 50
  ising-holes exact -N 3 -m 2,4,8,16 -n 2,4,8,16 --paired -T 0.8:3:12 --plot spike.svg)",
          model_options() + temperature_options() + own, find_states};
}

}  // namespace ising_holes::api

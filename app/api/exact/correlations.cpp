#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/api/exact/sampling.hpp"
#include "app/report/figures/exact_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::api {
namespace {

constexpr std::int64_t farthest_default_distance = 256;

const Argument<std::vector<Size>> tori_argument{
    {"size", "PxPBAR", "Tori of STRIPSxSTRINGS cells, a comma list (default: infinite)"},
    list_of(study::as_size)};
const Argument<std::vector<std::int64_t>> distances_argument{
    {"distances", "LIST",
     fmt::format("In strings (default: 1, 2, 4, ... up to half a row, or {})",
                 farthest_default_distance)},
    counts_in(1, limits::cells)};

struct Torus {
  std::optional<Size> size;  ///< None for the infinite lattice.
  std::vector<std::int64_t> distances;
  std::int64_t farthest_drawn;  ///< By default that is half a row, even if it is no power of two.
};

/// Checks the sizes and distances before any work is done.
std::vector<Torus> tori_of(const Arguments& arguments) {
  const std::vector<std::int64_t> given = arguments[distances_argument];
  std::vector<Torus> tori;
  for (const std::optional<Size>& size : or_infinite(arguments[tori_argument])) {
    if (size && size->strings < 2) {
      throw study::KeyError(
          {fmt::format("the {} torus has one string in a row, and a correlation needs two",
                       to_string(*size)),
           {},
           "size"});
    }
    const std::int64_t half =
        std::min(farthest_default_distance, size ? size->strings / 2 : limits::cells);
    Torus& torus =
        tori.emplace_back(Torus{size, given, given.empty() ? half : std::ranges::max(given)});
    for (std::int64_t r = 1; given.empty() && r <= half; r *= 2) torus.distances.push_back(r);
    // At beta = 0 this only checks its arguments.
    study::at_key("distances", "", [&] {
      return exact::Solution(Geometry()).string_correlations(size, 0, torus.distances);
    });
  }
  return tori;
}

/// What one model has at one temperature, whatever the size.
struct InfiniteLattice {
  Geometry geometry{};
  double temperature = 0;
  double beta = 0;
  exact::Attempt<exact::OrderAndLengths> order{};
};

InfiniteLattice infinite_lattice_at(const Geometry& geometry, const exact::Conditions& conditions) {
  const exact::Solution solution(geometry);
  const exact::Conditions at = solution.unscaled(conditions);
  const auto [temperature, beta] = temperature_at(solution, at);
  return {geometry, temperature, beta,
          exact::attempt([&] { return solution.order_and_lengths(at.temperature, at.unit); })};
}

void correlation_columns(report::RowWriter row, const InfiniteLattice& infinite,
                         const std::optional<Size>& size, const std::int64_t& distance,
                         const double& correlation) {
  namespace column = report::column;
  const auto limit = [&](double exact::OrderAndLengths::*member) {
    return infinite.order ? (*infinite.order).*member : report::Cell();
  };
  row.model(infinite.geometry).cells(size);
  row.add(column::temperature, infinite.temperature).add(column::beta, infinite.beta);
  row.add(column::distance, distance).add(column::correlation, correlation);
  row.add({"string_magnetization", "Of a string's end spin in the infinite lattice"},
          limit(&exact::OrderAndLengths::string_magnetization));
  row.add({"xi_horizontal", "That lattice's correlation length, in columns"},
          limit(&exact::OrderAndLengths::xi_horizontal));
  row.add({"xi_vertical", "The same in rows"}, limit(&exact::OrderAndLengths::xi_vertical));
}

/// A row for each model, size, temperature and distance, nested in that order.
report::Table correlation_table(const std::vector<Geometry>& geometries,
                                const std::vector<Torus>& tori, const Temperatures& temperatures,
                                const Call& call) {
  const std::size_t count = temperatures.values.size();
  std::vector<std::vector<double>> values(limit_rows({geometries.size(), tori.size(), count}));
  for (const Torus& torus : tori) limit_rows({values.size(), torus.distances.size()});
  // The tori of a model share their temperatures, unless those are scaled.
  const std::size_t sharing = temperatures.unit == Unit::scaled ? 1 : tori.size();
  std::vector<InfiniteLattice> infinite(values.size() / sharing);
  const auto point = [&](std::size_t i) {
    return std::tie(infinite[i / count / sharing * count + i % count],
                    tori[i / count % tori.size()]);
  };

  Steps steps(call, infinite.size() + values.size());
  steps.take(infinite.size(), [&](std::size_t i) {
    const std::size_t lattice = i / count * sharing;
    infinite[i] = infinite_lattice_at(
        geometries[lattice / tori.size()],
        {tori[lattice % tori.size()].size, temperatures.values[i % count], temperatures.unit});
  });
  steps.take(values.size(), [&](std::size_t i) {
    const auto [limit, torus] = point(i);
    values[i] = exact::Solution(limit.geometry)
                    .string_correlations(torus.size, limit.beta, torus.distances);
  });

  for (const InfiniteLattice& limit : infinite) {
    if (limit.order) continue;
    call.warn(fmt::format("no magnetization or lengths at T = {:g}: {}", limit.temperature,
                          limit.order.why_not));
  }
  report::TableOf table(correlation_columns);
  std::vector<double> as_given;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto [limit, torus] = point(i);
    for (std::size_t k = 0; k < values[i].size(); ++k)
      table.add(limit, torus.size, torus.distances[k], values[i][k]);
    as_given.resize(table.rows.size(), temperatures.values[i % count]);
  }
  add_x(table, temperatures.unit, [&](std::size_t row) { return as_given[row]; });
  return table;
}

/// The magnetization and the lengths depend on neither size nor distance, so for people they stand
/// in a table of their own, once for each temperature.
report::Text correlations_text(const report::Table& table, Unit unit) {
  const std::string temperature = unit == Unit::beta ? "beta" : "temperature";
  report::Table order =
      table.select({temperature, "string_magnetization", "xi_horizontal", "xi_vertical"});
  std::vector<report::Row> distinct;
  for (const report::Row& row : order.rows) {
    if (std::find(distinct.rbegin(), distinct.rend(), row) == distinct.rend())
      distinct.push_back(row);
  }
  order.rows = distinct;
  return report::to_text(select_with_x(
             table, unit, {"strips", "strings", temperature, "distance", "correlation"})) +
         "\nThe infinite lattice, with lengths in columns and in rows:\n" + report::to_text(order);
}

/// At most `most` of the sorted values, evenly spread over the list. The first that is `needed`
/// takes the place of the nearest.
std::vector<double> thinned(const std::vector<double>& values, std::size_t most,
                            const std::function<bool(double)>& needed) {
  if (values.size() <= most) return values;
  std::vector<double> kept;
  for (std::size_t i = 0; i < most; ++i)
    kept.push_back(values[i * (values.size() - 1) / std::max<std::size_t>(1, most - 1)]);
  if (const auto found = std::ranges::find_if(values, needed); found != values.end())
    *std::ranges::min_element(kept, {}, [&](double x) { return std::abs(x - *found); }) = *found;
  return kept;
}

/// On an even grid over the axis, and at points that close in on T_c from both sides.
report::OrderCurves order_curves(const exact::Solution& solution,
                                 const report::Abscissa& abscissa) {
  const double tc = solution.critical().required().tc;
  const double critical = abscissa.critical_x(tc);
  const report::Range& range = abscissa.range;
  std::vector<double> grid{critical};
  for (int i = 0; i <= 150; ++i)
    grid.push_back(between(range, i / 150.0, abscissa.axis().logarithmic));
  for (int step = 4; step <= 24; ++step) {  // Quarter decades, from 0.1 to 1e-6.
    for (const double side : {-1.0, 1.0})
      grid.push_back(critical * (1 + side * std::pow(10, -step / 4.0)));
  }
  std::erase_if(grid, [&](double x) { return x < range.low || x > range.high; });
  std::ranges::sort(grid);

  const report::Marks marks(grid.size());
  report::OrderCurves curves{solution.geometry(), critical, marks, marks, marks};
  analysis::parallel_for(grid.size(), [&](std::size_t k) {
    const double beta = grid[k] == critical ? 1 / tc : abscissa.beta_at(grid[k], tc);
    const auto [order, along, across] = exact::attempt([&] {
                                          return solution.order_and_lengths(beta, Unit::beta);
                                        }).value_or(exact::OrderAndLengths{NAN, NAN, NAN});
    curves.magnetization[k] = {grid[k], order};
    curves.xi_horizontal[k] = {grid[k], along > 0 ? along : NAN};
    curves.xi_vertical[k] = {grid[k], across > 0 ? across : NAN};
  });
  return curves;
}

/// The correlation against distance, at up to six of the temperatures. If those span a range, also
/// the infinite lattice's magnetization and correlation lengths over all of it, unless it is
/// scaled: that lattice has no x.
report::Figure correlations_figure(const std::vector<Geometry>& geometries,
                                   const std::vector<Torus>& tori,
                                   const Temperatures& temperatures) {
  const std::size_t lattices = geometries.size() * tori.size();
  limit_curves(lattices);
  const std::vector<double> values = study::sorted_once(temperatures.values);
  const report::Abscissa abscissa{temperatures.unit, {values.front(), values.back()}};
  const auto beta_at = [&](const exact::Solution& solution, const Torus& torus, double x) {
    return temperature_at(solution, {torus.size, x, temperatures.unit}).beta;
  };
  // A T_c that was typed to six digits counts.
  const auto is_critical = [&](const exact::Solution& solution, const Torus& torus, double x) {
    return std::abs(beta_at(solution, torus, x) * solution.critical().required().tc - 1) < 1e-5;
  };
  const std::vector<double> drawn =
      thinned(values, std::min<std::size_t>(6, most_curves / lattices),
              [&](double x) { return is_critical(exact::Solution(geometries[0]), tori[0], x); });
  std::vector<report::CorrelationCurve> curves;
  std::vector<report::OrderCurves> orders;
  for (const Geometry& geometry : geometries) {
    const exact::Solution solution(geometry);
    for (const Torus& torus : tori) {
      for (const double x : drawn) {
        const report::Marks marks = correlation_marks(
            solution, torus.size, beta_at(solution, torus, x), torus.farthest_drawn, 10);
        curves.push_back({geometry, torus.size, x, is_critical(solution, torus, x), marks});
      }
    }
    if (values.size() > 1 && temperatures.unit != Unit::scaled)
      orders.push_back(order_curves(solution, abscissa));
  }
  return exact_correlation_figure(curves, orders, abscissa);
}

Reply find_correlations(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const Temperatures temperatures = temperatures_of(arguments);
  const std::vector<Torus> tori = tori_of(arguments);
  Reply reply;
  if (call.wants_figure) reply.figure = correlations_figure(geometries, tori, temperatures);
  if (call.wants_values)
    reply.document.points = correlation_table(geometries, tori, temperatures, call);
  if (call.for_people) reply.text = correlations_text(reply.document.points, temperatures.unit);
  return reply;
}

}  // namespace

ExactCommand correlations_command() {
  return {"correlations", "Exact spin correlation, magnetization and correlation lengths",
          R"(  ising-holes correlations -N 6 -m 4 -n 4 -T 0.9,1,1.1 --unit tc
  ising-holes correlations -N 6 -m 4 -n 4 -T 1.6 --size 8x48 --distances 1,2,3,24 --format csv
  ising-holes correlations -N 6 -m 4 -n 4 -T 0.9:1.1:5 --unit tc --plot correlations.pdf)",
          model_options() + temperature_options() + Options{tori_argument, distances_argument},
          find_correlations};
}

}  // namespace ising_holes::api

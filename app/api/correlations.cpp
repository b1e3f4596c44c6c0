#include "app/api/correlations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>

#include "app/api/exact.hpp"
#include "app/study/key_error.hpp"

namespace ising_holes::api {
namespace {

std::vector<std::optional<Size>> lattices_of(const CorrelationsRequest& request) {
  if (request.sizes.empty()) return {std::nullopt};
  return {request.sizes.begin(), request.sizes.end()};
}

std::vector<std::int64_t> distances_on(const CorrelationsRequest& request,
                                       const std::optional<Size>& size) {
  if (size && size->strings < 2) {
    throw study::KeyError(
        {fmt::format("the {} torus has one string in a row, and a correlation needs two",
                     to_string(*size)),
         study::Remedy::none, "size"});
  }
  if (!request.distances.empty()) return request.distances;
  std::vector<std::int64_t> distances;
  for (std::int64_t r = 1; r <= farthest_default_distance && (!size || 2 * r <= size->strings);
       r *= 2) {
    distances.push_back(r);
  }
  return distances;
}

/// Checks the sizes and distances before any work is done, and returns the most rows of one point.
std::size_t most_distances(const CorrelationsRequest& request) {
  std::size_t most = 0;
  for (const std::optional<Size>& size : lattices_of(request)) {
    const std::vector<std::int64_t> distances = distances_on(request, size);
    // At beta = 0 this only checks its arguments.
    study::at_key("distances", "", [&] { exact::string_correlations({}, size, 0, distances); });
    most = std::max(most, distances.size());
  }
  return most;
}

/// What one model has at one temperature, whatever the size.
struct InfiniteLattice {
  double temperature = 0, beta = 0;
  report::Row order_and_lengths = report::Row(3);
  std::string warning{};
};

InfiniteLattice infinite_lattice_at(const Model& model, double value, study::Unit unit) {
  const double scale = unit == study::Unit::tc ? exact::critical_point(model).tc : 1;
  InfiniteLattice found{value * scale, 1 / (value * scale)};
  if (unit == study::Unit::beta) std::swap(found.temperature, found.beta);
  try {
    const auto [order, horizontal, vertical] =
        exact::solve_order({model, std::nullopt, value, scale_of(unit), {}});
    found.order_and_lengths = {order, horizontal, vertical};
  } catch (const exact::AccuracyError& error) {
    found.warning =
        fmt::format("no magnetization or lengths at T = {:g}: {}", found.temperature, error.what());
  }
  return found;
}

}  // namespace

report::Document correlations(const CorrelationsRequest& request, const Warn& warn,
                              const ShouldStop& should_stop) {
  const std::vector<std::optional<Size>> sizes = lattices_of(request);
  const std::size_t temperatures = request.temperatures.size();
  limit_rows(request.models.size(), sizes.size());
  limit_rows(request.models.size() * sizes.size(), temperatures);
  const std::size_t points = request.models.size() * sizes.size() * temperatures;
  limit_rows(points, most_distances(request));

  std::vector<InfiniteLattice> infinite(request.models.size() * temperatures);
  for_each_index(infinite.size(), should_stop, [&](std::size_t i) {
    infinite[i] = infinite_lattice_at(request.models[i / temperatures],
                                      request.temperatures[i % temperatures], request.unit);
  });
  std::vector<std::vector<report::Row>> rows(points);
  for_each_index(points, should_stop, [&](std::size_t i) {
    const std::size_t model = i / temperatures / sizes.size();
    const std::optional<Size>& size = sizes[i / temperatures % sizes.size()];
    const InfiniteLattice& limit = infinite[model * temperatures + i % temperatures];
    const std::vector<std::int64_t> distances = distances_on(request, size);
    const std::vector<double> values =
        exact::string_correlations(request.models[model], size, limit.beta, distances);
    report::Cell strips, strings;
    if (size) strips = size->strips, strings = size->strings;
    for (std::size_t k = 0; k < values.size(); ++k) {
      report::Row row{strips, strings, limit.temperature, limit.beta, distances[k], values[k]};
      row.insert(row.end(), limit.order_and_lengths.begin(), limit.order_and_lengths.end());
      rows[i].push_back(report::model_row(request.models[model], row));
    }
  });

  for (const InfiniteLattice& limit : infinite) {
    if (warn && !limit.warning.empty()) warn(limit.warning);
  }
  report::Table table =
      report::model_table({"strips", "strings", "temperature", "beta", "distance", "correlation",
                           "string_magnetization", "xi_horizontal", "xi_vertical"});
  for (const auto& some : rows) table.rows.insert(table.rows.end(), some.begin(), some.end());
  return {std::move(table)};
}

report::Figure correlations_figure(const CorrelationsRequest& request) {
  if (request.models.empty() || request.temperatures.empty()) {
    throw InputError("a figure needs a model and a temperature");
  }
  most_distances(request);
  report::CorrelationCurves curves{request.models};
  curves.sizes = lattices_of(request);
  for (const std::optional<Size>& size : curves.sizes) {
    // By default a torus is drawn to half its row, even if that is not a power of two.
    const std::int64_t half =
        std::min(farthest_default_distance, size ? size->strings / 2 : limits::cells);
    curves.farthest.push_back(request.distances.empty() ? half
                                                        : std::ranges::max(request.distances));
  }
  curves.temperatures = request.temperatures;
  curves.unit = abscissa_of(request.unit);
  return report::exact_correlation_figure(curves);
}

}  // namespace ising_holes::api

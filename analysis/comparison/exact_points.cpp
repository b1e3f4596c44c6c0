#include "analysis/comparison/exact_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/parallel.hpp"
#include "analysis/quantities.hpp"
#include "analysis/scaling/windows.hpp"

namespace ising_holes::analysis {
namespace {

void add_values(Point& point, const exact::Options& options) {
  const auto& [geometry, size, algorithm] = point.group;
  point.exact_quantities.assign(quantity_table().size(), undefined);
  point.exact_string_correlations.assign(point.estimates.string_correlations.size(), undefined);
  const auto set = [&](std::string_view name, double value) {
    point.exact_quantities[quantity_index(name)] = value;
  };
  const exact::Solution solution(geometry, options);
  point.infinite = solution.at(std::nullopt, point.beta);
  point.exact = solution.at(size, point.beta);
  set("energy", point.exact.energy);
  set("specific_heat", point.exact.specific_heat);

  const exact::KindNumbers shares = solution.solve_kinds({size, point.beta, Unit::beta});
  for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
    set(fmt::format("energy_{}", bond_kinds[k]), shares[2 * k].value);
    set(fmt::format("specific_heat_{}", bond_kinds[k]), shares[2 * k + 1].value);
  }
  if (size.boundary != Boundary::periodic || point.exact_string_correlations.empty()) return;
  std::vector<std::int64_t> distances = correlation_distances(size);
  std::erase_if(distances, [](std::int64_t distance) { return distance > exact::max_distance; });
  std::ranges::copy(solution.string_correlations(size, point.beta, distances),
                    point.exact_string_correlations.begin());
}

}  // namespace

std::vector<Warning> add_exact_values(std::span<Point> points, exact::Formula formula) {
  std::vector<std::string> causes(points.size());
  parallel_for(points.size(), [&](std::size_t i) {
    try {
      add_values(points[i], {.formula = formula});
    } catch (const exact::AccuracyError& error) {
      causes[i] = error.what();
    }
  });
  std::vector<Warning> warnings;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (causes[i].empty()) continue;
    if (warnings.empty() || warnings.back().group != points[i].group)
      warnings.push_back(Warning::on(points[i].group, {Reason::exact_values_missing}));
    warnings.back().cause.subject = causes[i];
    warnings.back().cause.numbers.push_back(points[i].temperature);
  }
  return warnings;
}

std::vector<Interval> intervals_of(std::span<const Point> points) {
  std::vector<Interval> intervals;
  const Point* low = nullptr;
  for (const Point& high : points) {
    if (!high.is_ok() || high.beta == 0) continue;
    if (low != nullptr && low->group == high.group && low->temperature < high.temperature) {
      const double width = high.temperature - low->temperature;
      intervals.push_back(
          {low, &high, mean_specific_heat(low->energy, high.energy, width).estimate(),
           mean_specific_heat(low->exact.energy, high.exact.energy, width).value()});
    }
    low = &high;
  }
  return intervals;
}

}  // namespace ising_holes::analysis

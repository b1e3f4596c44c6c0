#include "analysis/comparison/exact_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/parallel.hpp"
#include "analysis/quantities.hpp"
#include "analysis/scaling/windows.hpp"

namespace ising_holes::analysis {
namespace {

/// Which exact values a point gets, and how long each may take.
struct Allowance {
  double seconds = 0;          ///< For e and c of its own lattice.
  double further_seconds = 0;  ///< For its parts by kind of bond, and for the infinite lattice.
};

/// The points are those of one model, whose lattices share the budget. If that is too little for
/// all the points of a lattice, it goes to some that are evenly spread.
std::vector<Allowance> allowances_of(std::span<const Point> points) {
  const double budget = exact_budget(points);
  const exact::Solution solution(points[0].group.geometry);
  std::vector<Allowance> allowances;
  const auto groups = split_by(points, &Point::group);
  for (const std::span<const Point> group : groups) {
    const double share = budget / static_cast<double>(groups.size());
    const auto count = static_cast<double>(group.size());
    const double chosen =
        std::min(count, std::floor(share / solution.seconds_per_point(group[0].group.size)));
    for (std::size_t i = 0; i < group.size(); ++i) {
      const auto chosen_among = [&](std::size_t first) {
        return std::round(static_cast<double>(first) * chosen / count);
      };
      allowances.push_back(chosen_among(i + 1) > chosen_among(i)
                               ? Allowance{share / chosen, share / count}
                               : Allowance{});
    }
  }
  return allowances;
}

void add_values(Point& point, const exact::Solution& solution, double further_seconds) {
  const auto& [geometry, size, algorithm] = point.group;
  point.exact_quantities.assign(quantity_table().size(), undefined);
  point.exact_string_correlations.assign(point.estimates.string_correlations.size(), undefined);
  const auto set = [&](std::string_view name, double value) {
    point.exact_quantities[quantity_index(name)] = value;
  };
  point.infinite = exact::attempt([&] {
                     return solution.within(further_seconds).at(std::nullopt, point.beta);
                   }).value_or(point.infinite);
  point.exact = solution.at(size, point.beta);
  set("energy", point.exact.energy);
  set("specific_heat", point.exact.specific_heat);

  const exact::Conditions conditions{size, point.beta, Unit::beta};
  const auto shares =
      exact::attempt([&] { return solution.within(further_seconds / 6).solve_kinds(conditions); });
  // Only a drawn cell has an allowance of time, so for the paper's lattice a refusal needs a
  // warning.
  if (!shares && !geometry.pattern()) throw exact::AccuracyError(shares.why_not);
  for (std::size_t k = 0; shares && k < bond_kinds.size(); ++k) {
    set(fmt::format("energy_{}", bond_kinds[k]), (*shares)[2 * k].value);
    set(fmt::format("specific_heat_{}", bond_kinds[k]), (*shares)[2 * k + 1].value);
  }
  if (size.boundary != Boundary::periodic || point.exact_string_correlations.empty()) return;
  std::vector<std::int64_t> distances = correlation_distances(size);
  std::erase_if(distances, [](std::int64_t distance) { return distance > exact::max_distance; });
  std::ranges::copy(solution.string_correlations(size, point.beta, distances),
                    point.exact_string_correlations.begin());
}

}  // namespace

std::vector<Warning> add_exact_values(std::span<Point> points, exact::Formula formula) {
  std::vector<Allowance> allowances;
  for (const auto own : split_by(points, [](const Point& point) { return point.group.geometry; }))
    std::ranges::copy(allowances_of(own), std::back_inserter(allowances));
  std::vector<Caution> causes(points.size());
  parallel_for(points.size(), [&](std::size_t i) {
    const Group& group = points[i].group;
    const exact::Solution solution(group.geometry, {.formula = formula});
    try {
      add_values(points[i], solution.within(allowances[i].seconds), allowances[i].further_seconds);
    } catch (const exact::AccuracyError& error) {
      const auto refusal =
          group.geometry.pattern() ? solution.why_out_of_reach(group.size) : error.what();
      causes[i].reason = refusal ? Reason::exact_values_missing : Reason::exact_values_slow;
      causes[i].subject = refusal.value_or("");
    }
  });
  std::vector<Warning> warnings;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (causes[i].reason == Reason::none) continue;
    if (warnings.empty() || warnings.back().group != points[i].group)
      warnings.push_back(Warning::on(points[i].group, causes[i]));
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

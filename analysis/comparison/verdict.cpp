#include "analysis/comparison/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/comparison/exact_maps.hpp"
#include "analysis/comparison/point_tests.hpp"
#include "analysis/quantities.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The chance that so many independent tests give so small a least p-value. Tests that were not
/// made have an undefined one, and do not count.
double combined(std::vector<double> p_values) {
  std::erase_if(p_values, [](double p_value) { return std::isnan(p_value); });
  if (p_values.empty()) return undefined;
  return -std::expm1(static_cast<double>(p_values.size()) *
                     std::log1p(-std::ranges::min(p_values)));
}

double median(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return undefined;
  std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
  return values[values.size() / 2];
}

/// Looks among the estimates of one point that are tested.
void find_worst_pull(const Point& point, std::size_t index, Verdict& verdict) {
  const auto consider = [&](std::string_view quantity, const Estimate& estimate, double exact) {
    const double distance = resolved_pull(estimate, exact);
    if (std::isnan(distance) || std::abs(distance) <= std::abs(verdict.worst_pull)) return;
    verdict.worst_point = index;
    verdict.worst_quantity = quantity;
    verdict.worst_pull = distance;
  };
  const Estimates& estimates = point.estimates;
  for (const std::size_t i : estimates.quantity_errors.members) {
    const std::string_view name = quantity_table()[i].name;
    consider(name, estimates.quantities[name], point.exact_value(name));
  }
  consider("free_energy", point.free_energy, point.exact.free_energy);
  for (const std::size_t i : estimates.string_correlation_errors.members) {
    consider("correlation", estimates.string_correlations[i], point.exact_string_correlations[i]);
  }
  for (const std::size_t i : estimates.controls.errors.members) {
    consider(estimates.controls.names[i], estimates.controls.means[i], 0);
  }
  if (!point.map) return;
  const std::vector<double> exact = exact_tested_sums(point);
  for (const std::size_t i : point.map->tested_errors.members)
    consider(2 * i < exact.size() ? "map_energy" : "map_heat", point.map->tested[i], exact[i]);
}

void describe(std::span<const Point> points, Verdict& verdict) {
  std::vector<double> energy;
  std::vector<double> heat;
  std::vector<double> free_energy;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point& point = points[i];
    if (!point.is_ok()) continue;
    find_worst_pull(point, i, verdict);
    energy.push_back(point.estimates.energy.error);
    heat.push_back(point.estimates.specific_heat.error / point.estimates.specific_heat.value);
    free_energy.push_back(point.free_energy.error);
  }
  verdict.energy_precision = median(energy);
  verdict.specific_heat_precision = median(heat);
  verdict.free_energy_precision = median(free_energy);
}

}  // namespace

Verdict judge(std::span<const Point> points) {
  Verdict verdict;
  std::vector<double> single_results;
  for (const std::span<const Point> group : split_by(points, &Point::group))
    verdict.free_energy += test_free_energy(group);
  for (const Point& point : points) {
    if (!point.is_ok()) continue;
    const PointTests tests = test_point(point);
    if (tests.energy_and_heat.degrees > 0) ++verdict.points;
    const auto add = [&](ChiSquared& sum, const ChiSquared& own) {
      sum += own;
      single_results.push_back(own.p_value());
    };
    add(verdict.energy_and_heat, tests.energy_and_heat);
    add(verdict.kinds, tests.kinds);
    add(verdict.string_correlations, tests.string_correlations);
    add(verdict.controls, tests.controls);
    add(verdict.maps, tests.maps);
    for (const ChiSquared& remainder : tests.remainders)
      single_results.push_back(remainder.p_value());
  }
  verdict.outlier_p_value = combined(std::move(single_results));
  verdict.p_value =
      combined({verdict.energy_and_heat.p_value(), verdict.free_energy.p_value(),
                verdict.kinds.p_value(), verdict.string_correlations.p_value(),
                verdict.controls.p_value(), verdict.maps.p_value(), verdict.outlier_p_value});
  // The control variates can expose a fault where there is no exact value, but cannot confirm
  // one.
  if (verdict.p_value < threshold::false_alarm_rate) {
    verdict.outcome = Outcome::disagree;
  } else if (verdict.points > 0) {
    verdict.outcome = Outcome::agree;
  }
  verdict.suspiciously_small = 1 - verdict.energy_and_heat.p_value() < threshold::false_alarm_rate;
  describe(points, verdict);
  return verdict;
}

}  // namespace ising_holes::analysis

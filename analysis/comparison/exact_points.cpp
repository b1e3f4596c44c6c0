#include "analysis/comparison/exact_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"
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

/// The beta of the maximum reached by going uphill from points[at], which is not at either end. It
/// is undefined if that leaves the points.
double maximum_uphill(const std::function<double(double)>& height,
                      std::span<const CurvePoint> points, std::size_t at) {
  double here = height(points[at].beta);
  const std::ptrdiff_t direction = height(points[at + 1].beta) > here ? 1 : -1;
  for (double next = 0; (next = height(points[at + direction].beta)) > here; here = next) {
    at += direction;
    if (at == 0 || at + 1 == points.size()) return undefined;
  }
  return find_maximum(height, points[at - 1].beta, points[at + 1].beta);
}

void add_exact_peak(const Curve& curve, ReweightedPeak& peak, exact::Formula formula) {
  const double start = 1 / peak.temperature.value();
  const exact::Solution solution(curve.group.geometry, {formula});
  const auto heat = [&](double beta) { return solution.at(curve.group.size, beta).specific_heat; };
  for (const std::vector<CurvePoint>& points : curve.segments) {
    if (start < points.front().beta || start > points.back().beta) continue;
    const auto above = std::ranges::lower_bound(points, start, {}, &CurvePoint::beta);
    const auto at = std::clamp<std::size_t>(above - points.begin(), 1, points.size() - 2);
    try {
      const double beta = maximum_uphill(heat, points, at);
      if (std::isnan(beta)) return;
      peak.exact_height = heat(beta);
      peak.exact_temperature = 1 / beta;
    } catch (const exact::AccuracyError&) {
      return;  // The points of this group already carry the warning.
    }
  }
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

void add_exact_peaks(Curve& curve, exact::Formula formula) {
  if (curve.specific_heat_peak) add_exact_peak(curve, *curve.specific_heat_peak, formula);
  if (curve.rounded_peak) add_exact_peak(curve, *curve.rounded_peak, formula);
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

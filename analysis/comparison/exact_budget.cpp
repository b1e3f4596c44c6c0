#include "analysis/comparison/exact_budget.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {

double exact_budget(const Geometry& geometry, double updates) {
  if (!geometry.pattern()) return HUGE_VAL;
  return std::max(threshold::least_exact_seconds, threshold::exact_seconds_per_update * updates);
}

double exact_budget(std::span<const Point> points) {
  return exact_budget(points[0].group.geometry, updates_of(points));
}

exact::Solution solution_for(const Results& results, const Geometry& geometry, double values,
                             const exact::Options& options) {
  return exact::Solution(geometry, options)
      .within(exact_budget(results.points_of(geometry)) / values);
}

exact::Attempt<exact::CriticalPoint> critical_for(const Results& results,
                                                  const Geometry& geometry) {
  const exact::Solution solution(geometry);
  if (geometry.has_transition() &&
      solution.seconds_for_critical() > exact_budget(results.points_of(geometry)))
    return {std::nullopt, "the exact Tc would take much longer than the simulation did"};
  return solution.critical();
}

double updates_of(std::span<const Point> points) {
  double updates = 0;
  for (const Point& point : points) {
    updates += static_cast<double>(point.sweeps) *
               static_cast<double>(point.group.geometry.spins(point.group.size));
  }
  return updates;
}

}  // namespace ising_holes::analysis

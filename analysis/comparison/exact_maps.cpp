#include "analysis/comparison/exact_maps.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/parallel.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// Returns the solver's refusal, if there is one.
std::string add_exact_map(Point& point, double seconds, exact::Formula formula) {
  if (formula == exact::Formula::printed) return "the printed formula has no map";
  const exact::Solution solution(point.group.geometry.drawn());
  const auto sites = exact::attempt([&] {
    return solution.within(seconds / values_per_map)
        .map({point.group.size, point.beta, Unit::beta});
  });
  if (sites) point.exact_map = bonds_of(*sites);
  return sites.why_not;
}

}  // namespace

void add_exact_maps(Results& results) {
  std::vector<Point>& points = results.points;
  std::map<Geometry, double> seconds;
  for (const Point& point : points) {
    const Geometry& geometry = point.group.geometry;
    if (!point.has_map() || seconds.contains(geometry)) continue;
    const std::span<const Point> own = results.points_of(geometry);
    seconds[geometry] = exact_budget(geometry.drawn(), updates_of(own)) /
                        static_cast<double>(std::ranges::count_if(own, &Point::has_map));
  }
  std::vector<std::string> refusals(points.size());
  parallel_for(points.size(), [&](std::size_t i) {
    if (points[i].has_map())
      refusals[i] = add_exact_map(points[i], seconds.at(points[i].group.geometry), results.formula);
  });

  for (const std::span<Point> group : split_by(std::span(points), &Point::group)) {
    std::map<Reason, Caution> found;
    const auto note = [&](Reason reason, const Point& point, const std::string& subject = "") {
      found.try_emplace(reason, Caution{reason, subject})
          .first->second.numbers.push_back(point.temperature);
    };
    for (const Point& point : group) {
      if (!point.map || !point.is_ok()) continue;
      const auto missing = static_cast<double>(point.map->missing_sweeps);
      if (point.has_short_map()) {
        note(Reason::short_map, point);
      } else if (missing > threshold::noted_map_loss * static_cast<double>(point.sweeps)) {
        note(Reason::partial_map, point);
      }
      const std::string& refusal = refusals[&point - points.data()];
      if (!refusal.empty()) note(Reason::exact_map_missing, point, refusal);
    }
    for (const auto& [reason, caution] : found) {
      (reason == Reason::short_map ? results.warnings : results.cautions)
          .push_back(Warning::on(group[0].group, caution));
    }
  }
}

std::vector<double> exact_tested_sums(const Point& point) {
  std::vector<double> sums(point.map.value().tested.size(), undefined);
  if (point.exact_map.empty()) return sums;
  const Geometry& geometry = point.group.geometry;
  const auto groups = tested_groups(geometry, MapLayout(geometry));
  double heat = 0;
  for (const exact::KindShare& bond : point.exact_map) heat += bond.specific_heat;
  std::ranges::fill(sums, 0);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    for (const std::size_t i : groups[k]) {
      sums[k] += point.exact_map[i].energy;
      sums[groups.size() + k] += point.exact_map[i].specific_heat / heat;
    }
  }
  return sums;
}

}  // namespace ising_holes::analysis

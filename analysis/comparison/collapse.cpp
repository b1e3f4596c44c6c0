#include "analysis/comparison/collapse.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/parallel.hpp"
#include "analysis/thresholds.hpp"
#include "exact/collapse.hpp"

namespace ising_holes::analysis {
namespace {

bool are_like_aspects(double a, double b) {
  return std::abs(std::log(a / b)) < threshold::shape_tolerance;
}

bool is_near_tc(const Point& point, const exact::CriticalPoint& critical) {
  const Size& size = point.group.size;
  return std::abs(exact::scaled_temperature(critical, size, point.temperature)) <=
         threshold::widest_scaled_temperature * std::max(1.0, exact::aspect_of(critical, size));
}

ScaledPoint scaled_point(const Results& results, std::size_t index,
                         const exact::Solution& solution) {
  const Point& point = results.points[index];
  const exact::CriticalPoint critical = solution.critical().required();
  const Size& size = point.group.size;
  const double x = exact::scaled_temperature(critical, size, point.temperature);
  const double aspect = exact::aspect_of(critical, size);
  const exact::TorusScales scales =
      exact::attempt([&] {
        return torus_scales(solution, size, point.temperature, point.infinite);
      }).value_or(exact::TorusScales{});
  const exact::ScaledState own = scales(point.exact);
  const exact::ScaledState universal = exact::attempt([&] {
                                         return exact::universal_state(x, aspect);
                                       }).value_or(exact::ScaledState{});
  const auto scaled = [](const exact::LinearScale& scale, const Estimate& estimate) {
    return Estimate{scale(estimate.value), std::abs(scale.factor) * estimate.error};
  };
  return {index,
          point.group,
          point.temperature,
          x,
          aspect,
          {scaled(scales.energy, point.estimates.energy), own.energy, universal.energy},
          {scaled(scales.specific_heat, point.estimates.specific_heat), own.specific_heat,
           universal.specific_heat},
          point.estimates.binder,
          point.is_ok()};
}

/// The lattices of a model that have one reason share a caution. Returns it if it gained a size.
Caution* leave_out(const Group& group, const Caution& cause, std::vector<Collapse::LeftOut>& all) {
  if (all.empty() || all.back().group.geometry != group.geometry ||
      all.back().cause.reason != cause.reason)
    all.push_back({group, cause});
  Caution& shared = all.back().cause;
  if (std::ranges::count(shared.sizes, group.size) > 0) return nullptr;
  shared.sizes.push_back(group.size);
  return &shared;
}

}  // namespace

Collapse collapse_of(const Results& results, bool is_sought) {
  Collapse collapse{.is_sought = is_sought};
  std::vector<std::pair<std::size_t, exact::Solution>> near;
  const auto model_of = [](const Point& point) { return point.group.geometry; };
  for (const auto own : split_by(std::span(results.points), model_of)) {
    const Geometry& geometry = own[0].group.geometry;
    const auto critical = critical_for(results, geometry);
    // Only a point at T_c needs further values of the model, and it needs two.
    const exact::Solution solution = solution_for(
        results, geometry, 2 * static_cast<double>(split_by(own, &Point::group).size()),
        {results.formula});
    for (const Point& point : own) {
      if (!critical) {
        leave_out(point.group, {Reason::collapse_needs_tc, critical.why_not}, collapse.left_out);
      } else if (!is_near_tc(point, *critical)) {
        continue;
      } else if (critical->skew != 0) {
        leave_out(point.group, {Reason::collapse_is_sheared, {}, {}, {critical->skew}},
                  collapse.left_out);
      } else if (point.group.size.boundary != Boundary::periodic) {
        leave_out(point.group, {Reason::collapse_needs_tori}, collapse.left_out);
      } else {
        near.emplace_back(&point - results.points.data(), solution);
      }
    }
  }
  collapse.points.resize(near.size());
  parallel_for(near.size(), [&](std::size_t i) {
    collapse.points[i] = scaled_point(results, near[i].first, near[i].second);
  });

  const LikeAspects drawn = of_commonest_aspect(collapse.points);
  if (drawn.points.empty()) {
    if (!is_sought) collapse.left_out.clear();
    return collapse;
  }
  for (const ScaledPoint& point : collapse.points) {
    if (are_like_aspects(point.aspect, drawn.aspect)) continue;
    const Caution cause{Reason::collapse_of_one_aspect, {}, {}, {drawn.aspect}};
    if (Caution* shared = leave_out(point.group, cause, collapse.left_out))
      shared->numbers.push_back(point.aspect);
  }
  return collapse;
}

LikeAspects of_commonest_aspect(std::span<const ScaledPoint> points) {
  const auto can_be_drawn = [](const ScaledPoint& point) {
    return point.is_ok && std::isfinite(point.energy.estimate.value - point.energy.universal);
  };
  std::map<double, std::size_t> counts;
  for (const ScaledPoint& point : points) counts[point.aspect] += can_be_drawn(point) ? 1 : 0;
  // Of the aspects that gather the most points, the one that fits those best is taken.
  LikeAspects best;
  std::pair<std::size_t, double> best_score{0, 0};
  for (const auto& candidate : counts) {
    std::pair<std::size_t, double> score{0, 0};
    for (const auto& [aspect, count] : counts) {
      if (!are_like_aspects(aspect, candidate.first)) continue;
      score.first += count;
      score.second -= static_cast<double>(count) * std::abs(std::log(aspect / candidate.first));
    }
    if (score <= best_score) continue;
    best_score = score;
    best.aspect = candidate.first;
  }
  for (const ScaledPoint& point : points) {
    if (can_be_drawn(point) && are_like_aspects(point.aspect, best.aspect))
      best.points.push_back(point);
  }
  return best.points.size() > 1 ? best : LikeAspects{};
}

}  // namespace ising_holes::analysis

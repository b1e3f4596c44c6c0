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

double widest_x(const exact::CriticalPoint& critical, const Size& size) {
  return threshold::widest_scaled_temperature * std::max(1.0, exact::aspect_of(critical, size));
}

bool is_near_tc(const Point& point, const exact::CriticalPoint& critical) {
  const Size& size = point.group.size;
  return std::abs(exact::scaled_temperature(critical, size, point.temperature)) <=
         widest_x(critical, size);
}

bool can_be_drawn(const ScaledPoint& point) {
  return point.is_ok && std::isfinite(point.energy.estimate.value - point.energy.universal);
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

/// Counts one more point of this lattice as left out. The caution's numbers follow the count.
void leave_out_point(const Group& group, Caution cause, std::vector<Collapse::LeftOut>& all) {
  const auto shared = std::ranges::find_if(all, [&](const Collapse::LeftOut& other) {
    return other.cause.reason == cause.reason && other.group.geometry == group.geometry &&
           other.group.size == group.size;
  });
  if (shared != all.end()) {
    ++shared->cause.numbers.at(0);
    return;
  }
  cause.sizes = {group.size};
  cause.numbers.insert(cause.numbers.begin(), 1);
  all.push_back({group, std::move(cause)});
}

void leave_out_other_aspects(std::span<const ScaledPoint> points, double aspect,
                             std::vector<Collapse::LeftOut>& all) {
  for (const ScaledPoint& point : points) {
    if (are_like_aspects(point.aspect, aspect)) continue;
    const Caution cause{Reason::collapse_of_one_aspect, {}, {}, {aspect}};
    if (Caution* shared = leave_out(point.group, cause, all))
      shared->numbers.push_back(point.aspect);
  }
}

}  // namespace

Collapse collapse_of(const Results& results, bool is_sought, std::size_t models_drawn) {
  Collapse collapse{.is_sought = is_sought};
  std::vector<std::pair<std::size_t, exact::Solution>> near;
  std::vector<Collapse::LeftOut> single_points;
  std::size_t models = 0, points_offered = 0;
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
      } else if (!is_sought && !is_near_tc(point, *critical)) {
        continue;
      } else if (critical->skew != 0) {
        leave_out(point.group, {Reason::collapse_is_sheared, {}, {}, {critical->skew}},
                  collapse.left_out);
      } else if (point.group.size.boundary != Boundary::periodic) {
        leave_out(point.group, {Reason::collapse_needs_tori}, collapse.left_out);
      } else if (!is_near_tc(point, *critical)) {
        const double widest = widest_x(*critical, point.group.size);
        leave_out_point(point.group, {Reason::collapse_far_from_tc, {}, {}, {widest}},
                        single_points);
      } else {
        near.emplace_back(&point - results.points.data(), solution);
      }
    }
    if (++models <= models_drawn) points_offered = near.size();
  }
  collapse.points.resize(near.size());
  parallel_for(near.size(), [&](std::size_t i) {
    collapse.points[i] = scaled_point(results, near[i].first, near[i].second);
  });

  const auto offered = std::span<const ScaledPoint>(collapse.points).first(points_offered);
  const LikeAspects drawn = of_commonest_aspect(offered);
  if (!drawn.points.empty()) leave_out_other_aspects(offered, drawn.aspect, collapse.left_out);
  if (!is_sought) {
    if (drawn.points.empty()) collapse.left_out.clear();
    return collapse;
  }
  for (const ScaledPoint& point : offered) {
    if (can_be_drawn(point)) continue;
    leave_out_point(point.group,
                    {point.is_ok ? Reason::collapse_needs_exact : Reason::collapse_unconverged},
                    single_points);
  }
  collapse.left_out.insert(collapse.left_out.end(), single_points.begin(), single_points.end());
  const auto first = std::ranges::find_if(offered, can_be_drawn);
  if (drawn.points.empty() && first != offered.end())
    collapse.left_out.push_back({first->group, {Reason::collapse_of_one_point}});
  return collapse;
}

LikeAspects of_commonest_aspect(std::span<const ScaledPoint> points) {
  std::map<double, std::size_t> counts;
  for (const ScaledPoint& point : points) {
    if (can_be_drawn(point)) ++counts[point.aspect];
  }
  struct Candidate {
    double aspect = 1;
    std::size_t gathered = 0;  ///< How many points have about this aspect.
    double misfit = 0;         ///< The sum of their distances from it.
  };
  std::vector<Candidate> candidates;
  for (const auto& entry : counts) {
    Candidate& own = candidates.emplace_back(Candidate{entry.first});
    for (const auto& [aspect, count] : counts) {
      if (!are_like_aspects(aspect, own.aspect)) continue;
      own.gathered += count;
      own.misfit += static_cast<double>(count) * std::abs(std::log(aspect) - std::log(own.aspect));
    }
  }
  if (candidates.empty()) return {};
  std::ranges::stable_sort(candidates, {},
                           [](const Candidate& own) { return std::abs(std::log(own.aspect)); });
  // The first that gathers the most points chooses them, and the curves are for the aspect near it
  // that fits them best.
  const Candidate commonest = *std::ranges::max_element(candidates, {}, &Candidate::gathered);
  std::erase_if(candidates, [&](const Candidate& own) {
    return own.gathered < commonest.gathered || !are_like_aspects(own.aspect, commonest.aspect);
  });
  LikeAspects best{std::ranges::min_element(candidates, {}, &Candidate::misfit)->aspect};
  for (const ScaledPoint& point : points) {
    if (!are_like_aspects(point.aspect, best.aspect)) continue;
    if (can_be_drawn(point)) best.points.push_back(point);
    if (!point.is_ok) ++best.unconverged;
  }
  return best.points.size() > 1 ? best : LikeAspects{};
}

}  // namespace ising_holes::analysis

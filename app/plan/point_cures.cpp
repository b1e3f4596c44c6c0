// The cures for the warnings about one lattice: more sweeps, a longer thermalization, and
// temperatures between those that overlap too little.

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/exact_budget.hpp"
#include "analysis/comparison/warnings.hpp"
#include "analysis/thresholds.hpp"
#include "app/plan/cures.hpp"
#include "app/plan/design.hpp"
#include "app/run/cost.hpp"
#include "app/study/temperature.hpp"

namespace ising_holes::plan {
namespace {

using analysis::Cure;
using analysis::Point;
using analysis::Reason;

/// A short chain knows its needs only roughly. So a point gets up to this many times what it seems
/// to need, as long as that takes no more than the spin updates below, or a twentieth of a second.
constexpr double most_surplus = 4;
constexpr double cheap_updates = 5e7;

/// Temperatures between others get at least so many sweeps, which converge for a tau of up to 10.
constexpr std::int64_t least_sweeps_between = 20'000;

/// Neighbours overlap well up to this step in beta, in units of the spread of the energy, and
/// still enough up to the second.
constexpr double safe_step = 2;
constexpr double widest_step = 3;

double work_of_sweep(const Point& point) {
  sim::ChainSpec spec{.size = point.group.size, .beta = point.beta};
  spec.set_geometry(point.group.geometry);
  return static_cast<double>(point.replicas) * run::sweep_work(spec);
}

/// A thermalization that is long enough, which is the point's own unless that is in doubt. A chain
/// with another one is run again from its start.
std::int64_t safe_thermalization(const Point& point) {
  const auto wanted = static_cast<std::int64_t>(thermalization_for(point.slowest_tau));
  if (point.dropped_sweeps > 0)
    return std::max(wanted, 2 * (point.thermalization + point.dropped_sweeps));
  return 2 * point.thermalization >= wanted ? point.thermalization : wanted;
}

Cure cure_thermalization(const std::vector<const Point*>& points, StudyChanges& changes) {
  Cure cure{Cure::Kind::thermalization};
  for (const Point* point : points)
    cure.sweeps = std::max(cure.sweeps, safe_thermalization(*point));
  for (const Point* point : points) {
    PointChange& change = changes.points[{point->group, point->beta}];
    change.thermalization = cure.sweeps;
    // A chain that converged narrowly might not do so again.
    if (point->estimates.set_aside > 0) change.sweeps = 3 * point->sweeps_of_each();
  }
  return cure;
}

Cure cure_sweeps(const std::vector<const Point*>& points, double most_updates,
                 StudyChanges& changes) {
  Cure cure{Cure::Kind::sweeps};
  std::vector<const Point*> curable;
  for (const Point* point : points) {
    const double needed = point->estimates.sweeps_needed;
    // The user has asked for a target, so only the limits of the analysis apply to its cost.
    if (point->is_ok() ? std::isfinite(needed) : needed * work_of_sweep(*point) <= most_updates) {
      curable.push_back(point);
      cure.sweeps = std::max(cure.sweeps, static_cast<std::int64_t>(needed));
    } else {
      changes.points[{point->group, point->beta}] = {0, 0, !point->is_ok(), point->is_ok()};
      cure.temperatures.push_back(point->temperature);
    }
  }
  // Points whose needs are within a factor of 2 get the same, so that they stay in one scan.
  std::ranges::stable_sort(curable, std::greater(),
                           [](const Point* point) { return point->estimates.sweeps_needed; });
  double level = HUGE_VAL;
  for (const Point* point : curable) {
    if (point->estimates.sweeps_needed < level / 2) level = point->estimates.sweeps_needed;
    const double ample =
        std::clamp(study::round_to_digits(cheap_updates / work_of_sweep(*point), 2), level,
                   most_surplus * level);
    // A chain that has reached its target would not go on for the sake of its map.
    changes.points[{point->group, point->beta}] = {static_cast<std::int64_t>(ample),
                                                   safe_thermalization(*point), false,
                                                   point->has_short_map()};
  }
  return cure;
}

/// The values of beta that join two neighbouring points, or none if they need no others.
std::vector<double> betas_between(const analysis::Curve* curve, const Point& colder,
                                  const Point& hotter) {
  const auto inner = [&](double step) {
    const std::vector<double> betas = analysis::overlapping_betas(
        colder.group.geometry, colder.group.size, hotter.beta, colder.beta, step);
    return std::vector(betas.begin() + 1, betas.end() - 1);
  };
  if (!colder.is_ok() || !hotter.is_ok())
    return inner(widest_step).empty() ? std::vector<double>{} : inner(safe_step);
  if (curve == nullptr ||
      std::ranges::count(curve->gaps, colder.beta, &analysis::Gap::colder_beta) == 0)
    return {};
  const std::vector<double> betas = inner(safe_step);
  return betas.empty() ? std::vector{(colder.beta + hotter.beta) / 2} : betas;
}

}  // namespace

Cure cure_points(const analysis::Caution& cause, std::span<const Point> points, double most_updates,
                 StudyChanges& changes) {
  std::vector<const Point*> named;
  for (const Point& point : points) {
    if (std::ranges::binary_search(cause.numbers, point.temperature)) named.push_back(&point);
  }
  if (cause.reason == Reason::short_thermalization) return cure_thermalization(named, changes);
  if (cause.reason == Reason::exact_values_missing || cause.reason == Reason::exact_values_slow ||
      cause.reason == Reason::free_energy_ends)
    return {};
  return cure_sweeps(named, most_updates, changes);
}

Cure cure_gaps(const analysis::Results& results, const analysis::Group& group,
               StudyChanges& changes) {
  const std::span<const Point> points = results.points_of(group);
  const auto values = static_cast<double>(analysis::values_per_range * points.size());
  if (!analysis::seeks_free_energy(points) ||
      analysis::solution_for(results, group.geometry, values).why_out_of_reach(group.size))
    return {};
  AddedPoints between{group, Unit::beta, {}, least_sweeps_between, study::Scan().thermalization};
  const Point* colder = nullptr;
  for (const Point& hotter : points) {
    const auto change = changes.points.find({group, hotter.beta});
    if (change != changes.points.end() && change->second.is_left_out) continue;
    const auto betas = exact::attempt([&] {
      return colder != nullptr ? betas_between(curve_of(results.curves, group), *colder, hotter)
                               : std::vector<double>{};
    });
    for (const double beta : betas.value_or(std::vector<double>{})) {
      between.values.push_back(study::round_to_digits(beta, 6));
      // What the colder neighbour needs for its rare events is enough at any higher temperature.
      const auto own = changes.points.find({group, colder->beta});
      between.sweeps = std::max({between.sweeps, colder->sweeps_of_each(),
                                 own != changes.points.end() ? own->second.sweeps : 0});
    }
    colder = &hotter;
  }
  if (between.values.empty()) return {};
  Cure cure{Cure::Kind::temperatures};
  for (const double beta : between.values) cure.temperatures.push_back(1 / beta);
  std::ranges::sort(cure.temperatures);
  changes.added.push_back(std::move(between));
  return cure;
}

}  // namespace ising_holes::plan

#include "analysis/comparison/warnings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <tuple>

#include "analysis/comparison/exact_budget.hpp"

namespace ising_holes::analysis {
namespace {

using PointSpan = std::span<const Point>;

/// Points with the same trouble share one warning.
void warn_of_points(PointSpan points, std::vector<Warning>& warnings) {
  std::map<std::pair<Reason, std::string_view>, std::vector<double>> troubles;
  for (const Point& point : points) {
    if (point.reason == Reason::incomplete) continue;
    if (point.reason != Reason::none) {
      troubles[{point.reason, point.estimates.frozen_bonds}].push_back(point.temperature);
    } else if (point.dropped_sweeps > 0) {
      troubles[{Reason::short_thermalization, {}}].push_back(point.temperature);
    }
  }
  for (const auto& [trouble, temperatures] : troubles) {
    warnings.push_back(Warning::on(points[0].group,
                                   {trouble.first, std::string(trouble.second), {}, temperatures}));
  }
}

/// Only the free energy and T_c need overlap, and T_c has a warning of its own.
void warn_of_free_energy(const Results& results, PointSpan points, std::vector<Warning>& warnings) {
  const Group& group = points[0].group;
  const Curve* curve = curve_of(results.curves, group);
  if (!seeks_free_energy(points) || curve == nullptr ||
      exact::Solution(group.geometry).why_out_of_reach(group.size))
    return;
  for (const Gap& gap : curve->gaps) {
    // Where an unconverged point leaves the gap, that point has the warning.
    if (std::next(std::ranges::find(points, gap.colder_beta, &Point::beta))->beta !=
        gap.hotter_beta)
      continue;
    const std::vector numbers{1 / gap.colder_beta, 1 / gap.hotter_beta, gap.overlap};
    return warnings.push_back(Warning::on(group, {Reason::free_energy_ends, {}, {}, numbers}));
  }
}

/// Why the curve of a group does not pass through T_c, if it does not.
std::optional<Caution> why_no_curve_at(const Results& results, const Group& group, double tc) {
  if (const Curve* curve = curve_of(results.curves, group)) {
    for (const std::vector<CurvePoint>& segment : curve->segments) {
      if (segment.front().beta < 1 / tc && 1 / tc < segment.back().beta) return std::nullopt;
    }
  }
  const PointSpan points = results.points_of(group);
  if (!(points.front().temperature < tc && tc < points.back().temperature)) {
    return Caution{Reason::tc_out_of_range,
                   {},
                   {group.size},
                   {points.front().temperature, points.back().temperature, tc}};
  }
  const auto above = std::ranges::upper_bound(points, tc, {}, &Point::temperature);
  const bool are_ok = above[-1].is_ok() && above->is_ok();
  return Caution{are_ok ? Reason::coarse_at_tc : Reason::unconverged_at_tc,
                 {},
                 {group.size},
                 {above[-1].temperature, above->temperature, tc}};
}

/// What most prevents T_c: the lattices themselves, or else the temperatures of the largest one
/// whose curve misses T_c, or else the first caution about the crossings.
std::vector<Caution> obstacle_to_tc(const Results& results, const Scaling& scaling, double tc) {
  for (const Caution& caution : scaling.cautions) {
    if (caution.reason == Reason::too_sheared || caution.reason == Reason::elongated ||
        caution.reason == Reason::small_sizes)
      return {caution};
  }
  const std::vector<Size> sizes = scaling.sizes_meant_to_cross();
  for (auto size = sizes.rbegin(); size != sizes.rend() && size - sizes.rbegin() < 3; ++size) {
    if (auto caution = why_no_curve_at(results, {scaling.geometry, *size, scaling.algorithm}, tc))
      return {*caution};
  }
  const auto first = std::ranges::find_if(scaling.cautions, &Caution::withholds_tc);
  return first != scaling.cautions.end() ? std::vector{*first} : std::vector<Caution>{};
}

/// What most prevents the amplitude from windows.
std::vector<Caution> obstacle_to_amplitude(const Scaling& scaling) {
  for (const Reason reason :
       {Reason::windows_need_tori, Reason::windows_lost, Reason::biased, Reason::unchecked}) {
    for (const Caution& caution : scaling.cautions) {
      if (caution.reason == reason && caution.subject == "amplitude_by_windows") return {caution};
    }
  }
  return {};
}

/// A study of windows alone asks for the amplitude and not for T_c, even if they happen to cross.
bool seeks_tc(const Results& results, const Scaling& scaling) {
  const std::vector<Size> sizes = scaling.sizes_meant_to_cross();
  const auto is_more_than_window = [&](const Size& size) {
    return results.points_of({scaling.geometry, size, scaling.algorithm}).size() > 2;
  };
  return sizes.size() >= 2 &&
         (!scaling.has_windows() || std::ranges::any_of(sizes, is_more_than_window));
}

void warn_of_scaling(const Results& results, const Scaling& scaling,
                     std::vector<Warning>& warnings) {
  const Geometry& geometry = scaling.geometry;
  // A study that is still running may yet give the answer. Without a T_c there is none to give.
  const auto critical = critical_for(results, geometry);
  if (!critical || results.is_answered(geometry, "tc") ||
      std::ranges::count(results.points_of(geometry), Reason::incomplete, &Point::reason) > 0)
    return;
  if (seeks_tc(results, scaling)) {
    warnings.push_back(Warning::on(scaling, {Reason::no_tc}));
    warnings.back().cautions = obstacle_to_tc(results, scaling, critical->tc);
  } else if (scaling.has_windows() && !results.is_answered(geometry, "amplitude")) {
    warnings.push_back(Warning::on(scaling, {Reason::no_amplitude}));
    warnings.back().cautions = obstacle_to_amplitude(scaling);
  }
}

}  // namespace

bool seeks_free_energy(std::span<const Point> group) {
  return group.back().beta == 0 || !std::isnan(group.back().free_energy.value);
}

void add_warnings(Results& results) {
  for (const PointSpan group : split_by(PointSpan(results.points), &Point::group)) {
    warn_of_points(group, results.warnings);
    warn_of_free_energy(results, group, results.warnings);
  }
  for (const Scaling& scaling : results.scalings)
    warn_of_scaling(results, scaling, results.warnings);
}

}  // namespace ising_holes::analysis

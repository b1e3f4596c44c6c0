#include "analysis/comparison/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/study_work.hpp"

namespace ising_holes::analysis {
namespace {

using PointSpan = std::span<const Point>;

/// Points with the same trouble share one warning, which asks for the most that any of them
/// needs.
void advise_on_points(const StudyWork& work, PointSpan points, std::vector<Warning>& warnings) {
  const Group& group = points[0].group;
  std::map<std::tuple<Reason, std::string_view, bool>, Addition> longer;
  Addition early{group.size, {}};
  for (const Point& point : points) {
    if (point.reason == Reason::incomplete) continue;
    const double needed = point.estimates.sweeps_needed;
    if (point.reason != Reason::none) {
      Addition& own = longer[{point.reason, point.estimates.frozen_bonds, std::isfinite(needed)}];
      own.size = group.size;
      own.temperatures.push_back(point.temperature);
      if (std::isfinite(needed))
        own.sweeps = std::max(own.sweeps, static_cast<std::int64_t>(needed));
    } else if (point.dropped_sweeps > 0) {
      early.temperatures.push_back(point.temperature);
      early.sweeps = std::max(early.sweeps, 2 * (point.thermalization + point.dropped_sweeps));
    }
  }
  for (const auto& [trouble, own] : longer) {
    const auto& [reason, bonds, is_curable] = trouble;
    Warning& warning = warnings.emplace_back(
        Warning::on(group, {reason, std::string(bonds), {}, own.temperatures}));
    if (is_curable) warning.additions = {own};
    warning.cure = is_curable
                       ? fmt::format("It needs about {} sweeps there, {}.", own.sweeps,
                                     work.cost_of(group, {own}))
                       : "No practical number of sweeps would do. Leave those temperatures out, or "
                         "take a larger lattice; `ising-holes exact` needs no sweeps.";
  }
  if (early.temperatures.empty()) return;
  Warning& warning = warnings.emplace_back(
      Warning::on(group, {Reason::short_thermalization, {}, {}, early.temperatures}));
  warning.cure = fmt::format("A new study should set thermalization = {}.", early.sweeps);
  warning.thermalization = early.sweeps;
}

/// Only the free energy and T_c need overlap, and T_c has advice of its own.
void advise_on_free_energy(const Results& results, const StudyWork& work, PointSpan points,
                           std::vector<Warning>& warnings) {
  if (points.back().beta > 0 && std::isnan(points.back().free_energy.value)) return;
  const Group& group = points[0].group;
  const Curve* curve = curve_of(results.curves, group);
  if (curve == nullptr || exact::Solution(group.geometry).why_out_of_reach(group.size)) return;
  Addition between{group.size, {}, sweeps_of_each(points[0])};
  const Gap* first = nullptr;
  for (const Gap& gap : curve->gaps) {
    // Where an unconverged point leaves the gap, that point has the warning.
    if (std::next(std::ranges::find(points, gap.colder_beta, &Point::beta))->beta !=
        gap.hotter_beta)
      continue;
    if (first == nullptr) first = &gap;
    std::vector<double> betas =
        overlapping_betas(group.geometry, group.size, gap.hotter_beta, gap.colder_beta, 2);
    if (betas.size() == 2) betas.insert(betas.begin() + 1, (betas[0] + betas[1]) / 2);
    for (std::size_t i = 1; i + 1 < betas.size(); ++i) between.temperatures.push_back(1 / betas[i]);
  }
  if (first == nullptr) return;
  std::ranges::sort(between.temperatures);
  const std::vector gap{1 / first->colder_beta, 1 / first->hotter_beta, first->overlap};
  Warning& warning =
      warnings.emplace_back(Warning::on(group, {Reason::free_energy_ends, {}, {}, gap}));
  warning.cure = fmt::format("Add T = {:.5g}, {}.", fmt::join(between.temperatures, ", "),
                             work.cost_of(group, {between}));
  warning.additions = {between};
}

}  // namespace

std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

void add_advice(Results& results) {
  const StudyWork work(results);
  for (const PointSpan group : split_by(PointSpan(results.points), &Point::group)) {
    advise_on_points(work, group, results.warnings);
    advise_on_free_energy(results, work, group, results.warnings);
  }
  for (const Scaling& scaling : results.scalings)
    advise_on_scaling(results, work, scaling, results.warnings);
}

}  // namespace ising_holes::analysis

#include "analysis/comparison/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/scaling_advice.hpp"
#include "analysis/comparison/study_work.hpp"

namespace ising_holes::analysis {
namespace {

using PointSpan = std::span<const Point>;

/// Why a point has not converged.
std::string cause_of(const Estimates& estimates) {
  if (estimates.convergence == Convergence::replicas_disagree) return "the replicas disagree";
  if (estimates.convergence == Convergence::too_short)
    return "there are too few independent samples";
  return estimates.frozen_bonds.empty()
             ? "the energy is frozen or nearly so"
             : fmt::format("the {} bonds are broken too seldom", estimates.frozen_bonds);
}

/// Points with the same trouble share one warning, which asks for the most that any of them
/// needs.
void advise_on_points(const StudyWork& work, PointSpan points, std::vector<Advice>& advice) {
  const Group& group = points[0].group;
  std::map<std::pair<std::string, bool>, Addition> longer;
  Addition early{group.size, {}};
  for (const Point& point : points) {
    const double needed = point.estimates.sweeps_needed;
    if (point.status == Status::unconverged || point.missed_target) {
      const std::string trouble = point.missed_target
                                      ? "the target_error was missed at {}"
                                      : "unconverged at {}, where " + cause_of(point.estimates);
      Addition& own = longer.try_emplace({trouble, std::isfinite(needed)}, Addition{group.size, {}})
                          .first->second;
      own.temperatures.push_back(point.temperature);
      if (std::isfinite(needed))
        own.sweeps = std::max(own.sweeps, static_cast<std::int64_t>(needed));
    } else if (point.status == Status::ok && point.dropped_sweeps > 0) {
      early.temperatures.push_back(point.temperature);
      early.sweeps = std::max(early.sweeps, 2 * (point.thermalization + point.dropped_sweeps));
    }
  }
  for (const auto& [trouble, own] : longer) {
    const std::string what =
        to_string(group) + ": " +
        fmt::format(fmt::runtime(trouble.first), temperatures_text(own.temperatures));
    if (trouble.second) {
      advice.push_back({fmt::format("{}. It needs about {} sweeps there, {}.", what, own.sweeps,
                                    work.cost_of(group, {own})),
                        {own}});
    } else {
      advice.push_back(
          {what + ". No practical number of sweeps would do. Leave those temperatures out, or "
                  "take a larger lattice; `ising-holes exact` needs no sweeps."});
    }
  }
  if (early.temperatures.empty()) return;
  advice.push_back(
      {fmt::format("{}: the thermalization was short at {}, so more was dropped, and the results "
                   "hold. A new study should set thermalization = {}.",
                   to_string(group), temperatures_text(early.temperatures), early.sweeps),
       {},
       early.sweeps});
}

/// Only the free energy and T_c need overlap, and T_c has advice of its own.
void advise_on_free_energy(const Results& results, const StudyWork& work, PointSpan points,
                           std::vector<Advice>& advice) {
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
  advice.push_back({fmt::format("{}: the energies at T = {:.6g} and {:.6g} overlap too little "
                                "({:.1f}%), so the free energy ends there. "
                                "Add T = {:.5g}, {}.",
                                to_string(group), 1 / first->colder_beta, 1 / first->hotter_beta,
                                100 * first->overlap, fmt::join(between.temperatures, ", "),
                                work.cost_of(group, {between})),
                    {between}});
}

}  // namespace

std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

std::vector<Advice> advise(const Results& results) {
  const StudyWork work(results);
  std::vector<Advice> advice;
  for (PointSpan rest = results.points; !rest.empty();) {
    const PointSpan group = results.points_of(rest[0].group);
    advise_on_points(work, group, advice);
    advise_on_free_energy(results, work, group, advice);
    rest = rest.subspan(group.size());
  }
  for (const Scaling& scaling : results.scalings) advise_on_scaling(results, work, scaling, advice);
  return advice;
}

}  // namespace ising_holes::analysis

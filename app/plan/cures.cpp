#include "app/plan/cures.hpp"

#include <algorithm>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/parallel.hpp"

namespace ising_holes::plan {
namespace {

using analysis::Cure;
using analysis::Reason;
using analysis::Warning;

/// A point is left out if it would take this many times the work of the whole study so far, and
/// more than the spin updates below, which take about ten seconds.
constexpr double most_growth = 100;
constexpr double affordable_updates = 1e10;

/// Whether the budget allows the exact values that a cure of scaling takes, on tori of typical
/// size.
bool can_design(const analysis::Results& results, const Warning& warning) {
  const double values = warning.cause.reason == Reason::no_tc ? 150 : 1000;
  return !analysis::solution_for(results, warning.group.geometry, values)
              .why_out_of_reach(Size{6, 6});
}

/// The warnings are those of one model, with those of its points first.
StudyChanges cure_model(const analysis::Results& results, const std::vector<Warning*>& warnings,
                        double most_updates) {
  StudyChanges changes;
  std::map<analysis::Group, Cure> gaps;
  for (Warning* warning : warnings) {
    if (warning->scope != Warning::Scope::lattice) continue;
    warning->cure =
        cure_points(warning->cause, results.points_of(warning->group), most_updates, changes);
    gaps[warning->group];
  }
  for (auto& [group, cure] : gaps) cure = cure_gaps(results, group, changes);
  // One answer for the model removes that warning for all its boundaries and algorithms.
  std::map<Reason, Cure> of_scaling;
  for (Warning* warning : warnings) {
    const Reason reason = warning->cause.reason;
    if (reason == Reason::free_energy_ends) warning->cure = gaps.at(warning->group);
    if (warning->scope != Warning::Scope::scaling || !can_design(results, *warning)) continue;
    if (!of_scaling.contains(reason)) {
      const auto cure = reason == Reason::no_tc ? cure_tc : cure_windows;
      of_scaling[reason] = exact::attempt([&] {
                             return cure(results, warning->group, changes);
                           }).value_or(Cure{Cure::Kind::out_of_reach});
    }
    warning->cure = of_scaling[reason];
  }
  return changes;
}

}  // namespace

StudyChanges find_cures(analysis::Results& results) {
  std::map<Geometry, std::vector<Warning*>> by_model;
  for (Warning& warning : results.warnings) {
    if (warning.scope != Warning::Scope::study)
      by_model[warning.group.geometry].push_back(&warning);
  }
  const std::vector<std::pair<Geometry, std::vector<Warning*>>> models(by_model.begin(),
                                                                       by_model.end());
  const double most_updates =
      std::max(affordable_updates, most_growth * analysis::updates_of(results.points));
  std::vector<StudyChanges> parts(models.size());
  analysis::parallel_for(parts.size(), [&](std::size_t i) {
    parts[i] = cure_model(results, models[i].second, most_updates);
  });
  StudyChanges changes;
  for (StudyChanges& part : parts) {
    changes.points.merge(part.points);
    changes.added.insert(changes.added.end(), part.added.begin(), part.added.end());
  }
  return changes;
}

std::optional<NextStudy> next_study(const study::Study& study, const analysis::Results& results,
                                    const StudyChanges& changes) {
  if (changes.points.empty() && changes.added.empty()) return std::nullopt;
  NextStudy next{changed(study, changes), 0, analysis::updates_of(results.points)};
  if (next.study.scans.empty()) return std::nullopt;
  for (const study::PlannedChain& chain : study::chains_of(next.study)) {
    const PointName own = point_name(chain.spec);
    const auto points = results.points_of(own.first);
    const auto stored = std::ranges::find(points, own.second, &analysis::Point::beta);
    std::int64_t sweeps = chain.all_sweeps();
    if (stored != points.end() && stored->thermalization == chain.spec.thermalization) {
      // A chain that has reached its target stays as it is.
      if (chain.target_error && stored->reason == Reason::none) continue;
      sweeps -= stored->thermalization + stored->sweeps_of_each();
    }
    next.more_updates += static_cast<double>(std::max<std::int64_t>(0, sweeps)) *
                         static_cast<double>(own.first.geometry.spins(own.first.size));
  }
  return next;
}

}  // namespace ising_holes::plan

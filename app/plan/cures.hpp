#pragma once

#include <optional>
#include <span>

#include "analysis/comparison/results.hpp"
#include "app/plan/study_changes.hpp"

/// From the warnings of a study to the study that has none. Work is counted in spin updates, and
/// nothing is timed, so equal results give equal cures on every machine.
namespace ising_holes::plan {

/// Sets the cure of each warning that has one, and returns all the cures as changes.
StudyChanges find_cures(analysis::Results& results);

struct NextStudy {
  study::Study study;
  double more_updates = 0;  ///< Beyond those that are stored.
  double updates_so_far = 0;
};

/// The study of these results with the changes, unless that is the same study or an empty one.
std::optional<NextStudy> next_study(const study::Study& study, const analysis::Results& results,
                                    const StudyChanges& changes);

// The steps of find_cures for one model. Those of scaling come last, and see the earlier changes.

/// For a warning about some of these points, which are those of one group. `most_updates` is what
/// one point may take.
analysis::Cure cure_points(const analysis::Caution& cause, std::span<const analysis::Point> points,
                           double most_updates, StudyChanges& changes);
/// Adds temperatures wherever the free energy ends, or would end once all points have converged.
analysis::Cure cure_gaps(const analysis::Results& results, const analysis::Group& group,
                         StudyChanges& changes);
analysis::Cure cure_tc(const analysis::Results& results, const analysis::Group& of_scaling,
                       StudyChanges& changes);
analysis::Cure cure_windows(const analysis::Results& results, const analysis::Group& of_scaling,
                            StudyChanges& changes);

}  // namespace ising_holes::plan

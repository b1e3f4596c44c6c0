#pragma once

#include <string>
#include <vector>

#include "analysis/quantities.hpp"
#include "analysis/series/jackknife.hpp"

/// Which of a point's control variates are tested, and which reduce its errors.
namespace ising_holes::analysis {

/// Measures each control variate that fluctuates throughout the selected measurements. Returns
/// those that are fit for a regression, with the most useful first.
std::vector<std::string> measure_controls(const Samples& samples, const Selection& selection,
                                          Controls& controls);

/// The selection that regresses on as many of them as its `length` measurements allow.
Selection with_regression(const Samples& samples, Selection selection,
                          std::vector<std::string> usable, double length);

/// Whether it regresses on the control variate of the paper's strings.
bool predicts_strings(const Selection& selection);

/// In a cold lattice, flips can predict all that a chain has seen, and what they leave then rests
/// on larger excitations that are too rare. Are these improved means like that?
bool flips_leave_too_little(const Selection& selection, const Means& means, double length);

/// The mean of a series of stretches, over the measurements that have it.
Resampled mean_of_stretches(const Jackknife& jackknife, const std::vector<StretchSum>& sums);

}  // namespace ising_holes::analysis

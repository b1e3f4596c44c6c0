#pragma once

#include <string>
#include <vector>

#include "analysis/series/jackknife.hpp"

/// Which of a point's control variates are tested, and which reduce its errors.
namespace ising_holes::analysis {

/// Measures each control variate that fluctuates throughout the selected measurements. Returns
/// those that are fit for a regression, with the most useful first.
std::vector<std::string> measure_controls(const Samples& samples, const Selection& selection,
                                          Controls& controls);

/// Lets the selection regress on as many of them as its `length` measurements allow.
void plan_regression(const Samples& samples, std::vector<std::string> usable, double length,
                     Selection& selection);

/// The mean of a series of stretches, over the measurements that have it.
Resampled mean_of_stretches(const Jackknife& jackknife, const std::vector<StretchSum>& sums);

}  // namespace ising_holes::analysis

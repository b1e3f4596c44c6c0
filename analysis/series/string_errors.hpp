#pragma once

#include "analysis/quantities.hpp"

namespace ising_holes::analysis {

/// The control variate of the paper's strings leaves so little of the variance of their energy that
/// two things matter which a chain cannot show: rounding, and the flips of a whole strip against
/// its neighbours, if few are expected. This widens the errors of the means for both. The chain's
/// `tau` and `length` are in measurements.
void widen_for_predicted_strings(Means& means, double tau, double length);

}  // namespace ising_holes::analysis

#pragma once

#include "analysis/quantities.hpp"

namespace ising_holes::analysis {

/// The control variate of the paper's strings leaves so little of their energy that two things
/// matter which a chain cannot show: rounding, and the flips of a whole strip against its
/// neighbours, if it has seen few or none. This widens the errors of the means for both.
void widen_for_predicted_strings(Means& means, double tau, double length);

}  // namespace ising_holes::analysis

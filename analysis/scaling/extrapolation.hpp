#pragma once

#include <vector>

#include "analysis/reweighting/curves.hpp"

namespace ising_holes::analysis {

using Groups = std::vector<const ReweightedGroup*>;

/// Adds the crossings of two or more groups, and the limits that follow from them and from the
/// spikes. The groups must have curves and one shape, and rise in size.
void add_extrapolations(const Groups& groups, Scaling& scaling);

}  // namespace ising_holes::analysis

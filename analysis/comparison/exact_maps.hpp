#pragma once

#include <vector>

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

/// Gives each simulated map its exact values, and adds the warnings and cautions about maps.
void add_exact_maps(Results& results);

/// The exact counterparts of the `tested` sums of a point's map. They are undefined if it has no
/// exact map.
std::vector<double> exact_tested_sums(const Point& point);

}  // namespace ising_holes::analysis

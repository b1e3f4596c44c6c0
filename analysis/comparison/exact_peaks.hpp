#pragma once

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

/// Gives each maximum of c the exact one of its lattice, and the name that Solution::named_peaks
/// has for that. So a study and the command `crossover` cannot name one maximum differently.
void add_exact_peaks(Results& results);

}  // namespace ising_holes::analysis

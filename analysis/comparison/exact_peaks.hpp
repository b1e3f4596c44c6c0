#pragma once

#include <span>

#include "analysis/study_estimates.hpp"
#include "exact/lattice_solution.hpp"

namespace ising_holes::analysis {

/// Gives each maximum of c the exact one of its lattice, and the name that Solution::named_peaks
/// has for that. So a study and the command `crossover` cannot name one maximum differently.
void add_exact_peaks(std::span<Curve> curves, exact::Formula formula);

}  // namespace ising_holes::analysis

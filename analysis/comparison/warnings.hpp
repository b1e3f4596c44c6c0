#pragma once

#include <span>

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

/// Whether the points of a group start at beta = 0, or near enough to reach it.
bool seeks_free_energy(std::span<const Point> group);

/// Adds a warning, with its cause, for what prevents a point, the free energy, T_c or the amplitude
/// of a study of windows. The results must have their answers. app/plan finds the cures.
void add_warnings(Results& results);

}  // namespace ising_holes::analysis

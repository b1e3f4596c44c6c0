#pragma once

#include <span>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The distances of converged estimates from their exact values, on the scale of chi^2.
namespace ising_holes::analysis {

/// The estimates of one point are strongly correlated. So each is tested for what the earlier ones
/// do not predict, which makes the tests independent (Roy's step-down procedure), and each has
/// Student's distribution for the number of blocks.
struct PointTests {
  ChiSquared energy_and_heat;
  ChiSquared kinds;
  ChiSquared string_correlations;
  ChiSquared controls;
  ChiSquared maps;
  /// If earlier estimates explain over 64% of an estimate's variance, its residual rests on rare
  /// events and is far from normal. It is left out of those sums, and tested here alone, with its
  /// variance cautiously set to 36%.
  std::vector<ChiSquared> remainders;
};

/// The pull, unless the error is so small that the exact value's own accuracy would show.
double resolved_pull(const Estimate& estimate, double exact);

PointTests test_point(const Point& point);

/// Tests each step in ln Z among the points of one group, allowing for the chain that two
/// neighbouring steps share.
ChiSquared test_free_energy(std::span<const Point> group);

}  // namespace ising_holes::analysis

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
  /// What is left of an estimate that the earlier ones all but predict rests on rare events, and is
  /// far from normal. It adds to no sum, but is tested alone against a variance that is too large.
  std::vector<ChiSquared> remainders;
};

PointTests test_point(const Point& point);

/// Tests each step in ln Z among the points of one group, allowing for the chain that two
/// neighbouring steps share.
ChiSquared test_free_energy(std::span<const Point> group);

}  // namespace ising_holes::analysis

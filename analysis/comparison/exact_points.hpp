#pragma once

#include <span>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The exact counterparts of simulated points.
namespace ising_holes::analysis {

/// Returns a warning for each group that lacks some exact value, and says why it does.
std::vector<Warning> add_exact_values(std::span<Point> points, exact::Formula formula);

/// The mean specific heat between two neighbouring temperatures of one lattice.
struct Interval {
  const Point* low = nullptr;
  const Point* high = nullptr;
  Estimate mean_specific_heat{};
  double exact = undefined;
};

/// Those between the sorted points that are ok. They are functions of energies that the verdict
/// already tests, so it does not count them again.
std::vector<Interval> intervals_of(std::span<const Point> points);

}  // namespace ising_holes::analysis

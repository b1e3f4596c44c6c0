#pragma once

#include <span>

#include "analysis/comparison/results.hpp"

/// How long the exact values of a study may take. One value of a large drawn cell can take longer
/// than all its chains, so each use of the solution gets a budget. That is counted from the sweeps
/// and from the solver's estimates, and is thus the same on every machine.
namespace ising_holes::analysis {

/// About how many values a search for all the maxima of c takes.
inline constexpr double values_per_search = 200;

/// A map takes up to as long as so many values.
inline constexpr double values_per_map = 6;

/// The seconds for each use, if a model's chains make so many spin updates. The paper's lattice has
/// no limit.
double exact_budget(const Geometry& geometry, double updates);

/// The same for all the points of one model.
double exact_budget(std::span<const Point> points);

/// The solution of a model of the study, which refuses a value if so many of them would exceed the
/// budget.
exact::Solution solution_for(const Results& results, const Geometry& geometry, double values,
                             const exact::Options& options = {});

/// The critical point of a model of the study, unless it has none or that would exceed the budget.
exact::Attempt<exact::CriticalPoint> critical_for(const Results& results, const Geometry& geometry);

/// The measured spin updates of these points.
double updates_of(std::span<const Point> points);

}  // namespace ising_holes::analysis

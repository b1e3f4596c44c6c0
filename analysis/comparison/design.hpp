#pragma once

#include <vector>

#include "exact/lattice_solution.hpp"

/// Where to measure, as the exact solution knows it. Advice and plans share these.
namespace ising_holes::analysis {

/// How many exact values overlapping_betas takes. crossing_temperatures takes twice as many.
inline constexpr int values_per_range = 24;

/// Values of beta from `first` to `last`, both included, with steps of about `step` over the exact
/// spread of the energy. Neighbours overlap well up to a step of 2.
std::vector<double> overlapping_betas(const Geometry& geometry, const Size& size, double first,
                                      double last, double step);

/// So many tori of aspect near 1, each twice the last, whose first has `cells` on its shorter side.
std::vector<Size> doubling_tori(const exact::CriticalPoint& critical, std::int64_t cells,
                                std::size_t count);

/// Overlapping temperatures over which the curves of this size can cross those of others.
std::vector<double> crossing_temperatures(const Geometry& geometry,
                                          const exact::CriticalPoint& critical, const Size& size);

}  // namespace ising_holes::analysis

#pragma once

#include <span>

#include "analysis/results.hpp"

namespace ising_holes::analysis {

/// The distance of one converged point's e and c from the exact values, on the scale of chi^2.
/// It allows for their correlation, their skewness and the finite number of blocks.
ChiSquared point_chi_squared(const Estimates& estimates, const exact::Thermodynamics& exact);

/// Makes three tests: the sum of the points' chi^2, which sees a small error everywhere; the
/// largest of them, which sees one bad point among many; and the free energy's chi^2. The p-value
/// is the least of theirs with Sidak's correction, which their correlation only makes safer.
Verdict judge(std::span<const Point> points, const ChiSquared& free_energy);

}  // namespace ising_holes::analysis

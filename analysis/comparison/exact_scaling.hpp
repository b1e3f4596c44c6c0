#pragma once

#include "analysis/comparison/results.hpp"
#include "analysis/scaling/crossings.hpp"
#include "exact/lattice_solution.hpp"

namespace ising_holes::analysis {

/// Whether the universal values apply: the lattice is a torus that is not sheared, and its aspect
/// is within 5% of 1.
bool has_universal_values(const exact::CriticalPoint& critical, const Size& size);

/// Whether the aspect of a lattice is too far from 1 for its curves to cross at T_c.
bool is_elongated(const exact::CriticalPoint& critical, const Size& size);

/// Whether the skew is too large for any crossing to give T_c.
bool is_too_sheared(const exact::CriticalPoint& critical);

/// Whether three rising sizes are large enough, and near enough in shape, for their crossings to
/// give T_c.
bool are_fit_to_cross(const exact::CriticalPoint& critical, const Size& first, const Size& smaller,
                      const Size& larger);

/// An estimate stands for the infinite lattice if its method, on exact values of the same sizes,
/// comes close enough to that. Otherwise this says why it does not.
Reason judge_bias(const Estimate& estimate, double same_sizes, double infinite);

/// Adds the exact value of each extrapolation and, if it rests on e and c, what its estimator gives
/// from exact input. Those, and the exact velocity, then judge which are reliable. The curves of
/// the results must already have their exact peaks.
void add_exact_limits(Scaling& scaling, const Results& results);

}  // namespace ising_holes::analysis

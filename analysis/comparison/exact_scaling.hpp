#pragma once

#include <span>

#include "analysis/study_estimates.hpp"
#include "exact/solution.hpp"

namespace ising_holes::analysis {

/// The Binder cumulant and xi2 / L at T_c of a large torus of aspect 1.
/// Salas and Sokal, J. Stat. Phys. 98, 551.
inline constexpr double universal_binder = 0.61069;
inline constexpr double universal_xi2_over_l = 0.905049;

/// Whether those values apply: the lattice is a torus, and its aspect is within 5% of 1.
bool has_universal_values(const exact::CriticalPoint& critical, const Size& size);

/// Adds the exact value of each extrapolation and, if it rests on e and c, what its estimator gives
/// from exact input. Those, and the exact velocity, then judge which are reliable. The `curves`
/// must already have their exact peaks.
void add_exact_limits(Scaling& scaling, std::span<const Curve> curves);

}  // namespace ising_holes::analysis

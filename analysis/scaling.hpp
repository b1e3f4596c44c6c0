#pragma once

#include <optional>
#include <span>

#include "analysis/curves.hpp"

namespace ising_holes::analysis {

/// The Binder cumulant at T_c of a large torus of aspect 1.
/// Salas and Sokal, J. Stat. Phys. 98, 551.
inline constexpr double universal_binder = 0.61069;

/// Finite-size scaling over the groups of one model and algorithm. It uses the sizes that have
/// curves and the shape of the largest, and gives nothing if fewer than two sizes have curves.
std::optional<Scaling> scale(std::span<const Joined> groups);

}  // namespace ising_holes::analysis

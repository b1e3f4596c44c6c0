#pragma once

#include <bit>
#include <cstdint>

#include "analysis/estimates.hpp"

/// When a chain that runs to a target_error may stop. It is checked after 1024, 1536, 2048, 3072,
/// ... measurements. Few checks give chance few tries at an error that is too small.
namespace ising_holes::analysis {

inline constexpr std::int64_t first_target_check = 1024;

constexpr std::int64_t next_target_check(std::int64_t measurements) {
  return measurements +
         static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(measurements)) / 2);
}

/// Whether the chain has converged, with a relative error of c no larger than `target`.
inline bool meets_target(const Estimates& estimates, double target) {
  return estimates.convergence == Convergence::converged &&
         estimates.specific_heat.error <= target * estimates.specific_heat.value;
}

}  // namespace ising_holes::analysis

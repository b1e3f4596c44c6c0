#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/study_estimates.hpp"

/// Warnings in words, each with what to do about it.
namespace ising_holes::analysis {

/// "N = 6, m = 4, n = 4, J = 1, J' = 1 at 4x24 (wolff)".
std::string to_string(const Group& group);

/// "T = 1.2, 1.3", or "7 temperatures from 1.2 to 1.8".
std::string temperatures_text(const std::vector<double>& temperatures);

std::string gap_advice(const Group& group, std::span<const Gap> gaps);

/// One warning for each kind of trouble among the points of one group.
std::vector<std::string> point_advice(std::span<const Simulation> simulations,
                                      std::span<const PointEstimates> points);

}  // namespace ising_holes::analysis

#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The exact counterparts of simulated points and peaks.
namespace ising_holes::analysis {

/// Whether the exact solution has this quantity of the table.
bool has_exact_value(std::string_view quantity);

/// Returns a warning for each group that lacks some exact value, and says why it does.
std::vector<std::string> add_exact_values(std::span<Point> points, exact::Formula formula);

/// Adds the exact maximum of c that is reached by going uphill from the reweighted one.
void add_exact_peak(Curve& curve, exact::Formula formula);

}  // namespace ising_holes::analysis

#pragma once

#include <span>

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

/// Tests each sum of chi^2 in the Verdict, which sees a small error everywhere, and the worst
/// single result, which sees one bad point among many. The p-value is the least of theirs with
/// Sidak's correction, which their correlation only makes safer. The points must be sorted.
Verdict judge(std::span<const Point> points);

}  // namespace ising_holes::analysis

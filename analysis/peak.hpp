#pragma once

#include <optional>
#include <span>

#include "analysis/results.hpp"
#include "analysis/reweighting.hpp"

namespace ising_holes::analysis {

/// A maximum of the reweighted specific heat that stands clear of its surroundings by twice the
/// error, or nothing. Of several it is the critical one, where the Binder cumulant is steepest.
/// `curve.segments` are the points drawn from `segments`.
std::optional<Peak> find_peak(const Curve& curve, std::span<const Reweighting> segments,
                              exact::Formula formula);

}  // namespace ising_holes::analysis

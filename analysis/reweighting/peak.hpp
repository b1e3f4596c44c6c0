#pragma once

#include <optional>
#include <span>

#include "analysis/reweighting/density.hpp"
#include "analysis/study_estimates.hpp"

namespace ising_holes::analysis {

/// A maximum of a reweighted quantity, or nothing if the curve does not clearly rise before one and
/// fall after it. Of several it is the critical one, where the Binder cumulant is steepest.
/// `curve.segments` are the points drawn from the `densities`.
///
/// The place of a broad maximum is a ratio of two noisy numbers, the slope over the curvature, and
/// a jackknife understates its error. So the error comes from Fieller's interval: the range over
/// which the slope is consistent with zero.
std::optional<ReweightedPeak> find_peak(const Curve& curve, std::span<const Density> densities,
                                        const Quantity& quantity);

}  // namespace ising_holes::analysis

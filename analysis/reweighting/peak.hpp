#pragma once

#include <span>

#include "analysis/reweighting/density.hpp"
#include "analysis/study_estimates.hpp"

namespace ising_holes::analysis {

/// Sets the peaks of a curve, whose segments are the points drawn from the `densities`. A maximum
/// counts if the curve clearly rises before it and falls after it.
///
/// The place of a broad maximum is a ratio of two noisy numbers, the slope over the curvature, and
/// a jackknife understates its error. So the error comes from Fieller's interval: the range over
/// which the slope is consistent with zero.
void add_peaks(Curve& curve, std::span<const Density> densities);

}  // namespace ising_holes::analysis

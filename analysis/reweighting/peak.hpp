#pragma once

#include <functional>
#include <optional>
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
///
/// The noise of a reweighted curve changes over one spread of the energy, so on a large lattice it
/// puts ripples on a broad peak. They widen that interval far more than they move the maximum. The
/// place and the height are therefore those of a smooth fit, wherever one describes the curve.
void add_peaks(Curve& curve, std::span<const Density> densities);

/// The peak that add_peaks would find, with its errors, if c followed `heat` exactly and had the
/// noise of this density times `noise_factor`. It serves to plan a study.
std::optional<ReweightedPeak> expected_peak(const Density& density,
                                            const std::function<double(double)>& heat,
                                            double noise_factor);

}  // namespace ising_holes::analysis

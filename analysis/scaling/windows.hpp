#pragma once

#include <span>
#include <vector>

#include "analysis/reweighting/curves.hpp"

/// The amplitude A of the spike c = -A ln|1 - T / T_c|, from energies alone. The energy of a large
/// lattice averages itself, as its fluctuations do not, and no overlap is needed.
namespace ising_holes::analysis {

/// [e(T + width) - e(T)] / width, which is exactly the mean of c over that interval.
Resampled mean_specific_heat(const Resampled& low_energy, const Resampled& high_energy,
                             double width);

/// The same for a window, from simulated or exact energies.
Resampled heat_of(const Window& window, const ThermalInput& input);

/// The weight in A of each window's mean specific heat, given their half widths and errors. If the
/// centre is T_c, and the lattices have one shape, then
///
///     C(delta) = -A ln delta + B + D delta^2 + D' delta^2 ln delta + ...
///
/// The symmetry removes the odd terms, and the finite size changes only B, since it is the same
/// for all in units of the correlation length. The fit has one term fewer than windows, up to four.
std::vector<double> window_weights(std::span<const double> deltas, std::span<const double> errors);

/// Finds the windows, and adds them and the amplitude that they give.
void add_amplitude_by_windows(std::span<const ReweightedGroup> groups, Scaling& scaling);

}  // namespace ising_holes::analysis

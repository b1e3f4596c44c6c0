#pragma once

#include "analysis/quantities.hpp"
#include "analysis/series/jackknife.hpp"

namespace ising_holes::analysis {

/// The estimates of one point, and what the later steps need of it.
struct PointAnalysis {
  Estimates estimates{};
  Reason reason = Reason::too_short;  ///< Why they are not all that was asked for.
  Resampled energy{};                 ///< Per spin.
  Selection selection{};
  Support magnetization{};  ///< The events behind the magnetic quantities.
};

/// Finds which measurements are in equilibrium and whether they suffice, resamples their means, and
/// evaluates the table of quantities.
PointAnalysis analyze_point(const Samples& samples);

/// Lets the means of the magnetization, and so all that derives from them, rest on these events.
void rest_magnetization_on(Means& means, const Support& support);

/// A length to advise, rounded up to two digits. It is undefined if no one could run so many
/// sweeps.
double practical_sweeps(const Samples& samples, double sweeps);

}  // namespace ising_holes::analysis

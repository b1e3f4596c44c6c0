#pragma once

#include <span>
#include <vector>

#include "analysis/reweighting/density.hpp"
#include "analysis/study_estimates.hpp"

namespace ising_holes::analysis {

/// What the converged temperatures of one group give together.
struct ReweightedGroup {
  Curve curve;
  std::span<const PointEstimates> points{};
  std::vector<Density> densities{};  ///< One for each segment of the curve.

  [[nodiscard]] const Size& size() const { return curve.group.size; }
  /// The density that covers this beta, or null.
  [[nodiscard]] const Density* density_at(double beta) const;
};

/// Reweights between the group's points, which are sorted by temperature and match the
/// simulations one to one, and sets their free energies where overlap reaches from beta = 0.
ReweightedGroup reweight(std::span<const Simulation> simulations, std::span<PointEstimates> points);

/// The densities alone, for simulations of one group.
std::vector<Density> densities_of(std::vector<Simulation> simulations);

}  // namespace ising_holes::analysis

#pragma once

#include <span>
#include <vector>

#include "analysis/advice.hpp"
#include "analysis/reweighting.hpp"

namespace ising_holes::analysis {

/// What the converged temperatures of one group give together.
struct ReweightedGroup {
  Curve curve;
  std::vector<Reweighting> segments{};  ///< Those of the curve.
  std::vector<Gap> gaps{};
};

/// Reweights between the group's points, which are sorted by temperature and match the
/// simulations one to one, and sets their free energies where overlap reaches from beta = 0.
ReweightedGroup reweight(std::span<const Simulation> simulations, std::span<PointEstimates> points);

}  // namespace ising_holes::analysis

#pragma once

#include <span>
#include <vector>

#include "analysis/results.hpp"
#include "analysis/reweighting.hpp"

namespace ising_holes::analysis {

/// What comes of joining the converged temperatures of one group.
struct Joined {
  Curve curve;
  std::vector<Reweighting> segments{};  ///< Those of the curve.
  ChiSquared free_energy{};
  std::vector<std::string> warnings{};
};

/// Reweights between the group's points, which are sorted by temperature and match the
/// simulations one to one, and sets their free energies where overlap reaches from beta = 0.
Joined join_temperatures(std::span<const Simulation> simulations, std::span<Point> points,
                         exact::Formula formula);

}  // namespace ising_holes::analysis

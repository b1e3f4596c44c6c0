#pragma once

#include <cstdint>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "sim/chain.hpp"
#include "tests/calibration/tally.hpp"

/// Measurements of what the manual promises of errors and of the verdict. Each is seeded, and does
/// the share `effort` of its full work: scripts/calibrate does all of it, and the tests a little.
namespace ising_holes::calibration {

/// Runs a chain as a study would by default, and keeps its series in memory.
analysis::Series run_chain(sim::ChainSpec spec, std::int64_t sweeps);

/// One point of a study, with the replicas 0, 1, ... of `spec`.
analysis::Simulation simulate_point(sim::ChainSpec spec, std::int64_t sweeps, int replicas = 1);

/// The sweeps of a replica after its thermalization.
struct MapSchedule {
  std::int64_t sweeps = 0;  ///< Those that the study asks for.
  std::int64_t before = 0;  ///< Those of them that were made before the map was turned on.
  std::int64_t beyond = 0;  ///< Further ones that are stored.
};

/// Such a point with its map.
analysis::Simulation simulate_map(sim::ChainSpec spec, const MapSchedule& schedule,
                                  int replicas = 1);

/// 20 000 small studies of random models, couplings, boundaries, temperatures and lengths.
Findings random_studies(double effort);

/// 5000 such studies of random drawn cells, with three unequal couplings.
Findings random_cell_studies(double effort);

/// The maps of 6000 tori of random cells, with replicas, and on parts of their chains.
Findings maps(double effort);

/// One point at lengths on both sides of convergence, and run to a target_error.
Findings marginal_chains(double effort);

/// The magnetic quantities, the lengths and the susceptibility's peak, against enumeration.
Findings magnetic_quantities(double effort);

/// Intervals, windows, T_c from a fixed xi2 / L and short improved chains, over random models with
/// unequal couplings, uneven sizes and windows that are off centre.
Findings estimators(double effort);

/// The tails of the pulls of 20 000 improved points of 2000 to 3000 sweeps.
Findings short_chains(double effort);

/// Every answer of random studies of models with holes, with all boundaries, uneven sizes from 2
/// cells a side, and aspects from 1/3 to 3.
Findings answers(double effort);

/// The same for random drawn cells: with a mirror line, sheared, and without a transition.
Findings cell_answers(double effort);

/// 100 random studies with warnings, each followed by its next.toml.
Findings advice(double effort);

/// Every question for 40 random models, planned and then run. Without the times, the plans assume a
/// speed, and so are the same on every machine.
Findings plans(double effort, bool with_times);

/// The same for 20 random cells: 10 with a T_c and a mirror line, 5 sheared, and 5 without a
/// transition.
Findings cell_plans(double effort, bool with_times);

/// One error covers both sides of a lopsided peak, so its pulls are a little narrow. The peak of a
/// small lattice is so shallow that about one seed in five does not find it.
inline constexpr PullLimits peak_limits{
    .mean = 0.25, .least_width = 0.85, .most_width = 1.1, .least_share = 0.6};

/// Peaks and finite-size scaling, over seeds.
Findings peaks(double effort);
Findings scaling(double effort);

}  // namespace ising_holes::calibration

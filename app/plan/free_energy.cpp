// The free energy from steps in beta, from 0 to beyond beta_c. Its error at a fixed cost does not
// depend on the size, but the number of steps grows as the root of the spins.

#include <cmath>

#include "analysis/comparison/design.hpp"
#include "app/plan/design.hpp"

namespace ising_holes::plan {
namespace {

/// Of beta, times the spread of the energy. Neighbours then overlap by about 70%.
constexpr double step_width = 1.2;
constexpr double last_beta = 1.1;  ///< In units of beta_c.

/// With more sweeps than this a larger lattice is as good, and takes less disk.
constexpr double sweeps_for_more_points = 100'000;
constexpr std::size_t most_steps = 300;

}  // namespace

std::optional<Design> design_free_energy(Pilot& pilot, double seconds) {
  std::optional<Design> best;
  for (const Size& size : growing_tori(pilot, 1000)) {
    if (best && !pilot.has_time_for(size, 4 * analysis::values_per_range)) break;
    DesignScan scan{
        size, {}, 0, "Each temperature overlaps with the next, from infinity to below "};
    scan.purpose += pilot.geometry().has_transition() ? "Tc." : "the peak of c.";
    for (const double beta : rounded_between_neighbours(
             pilot.overlapping_betas(size, 0, last_beta / pilot.critical.tc, step_width))) {
      scan.temperatures.push_back(beta > 0 ? 1 / beta : HUGE_VAL);
    }
    scan.sweeps = sweeps_within(pilot, scan, false, seconds);
    if (scan.sweeps < fewest_sweeps || (best && scan.temperatures.size() > most_steps)) break;
    Design design{{scan}};
    // A small lattice may have too few excitations to converge in the cold.
    if (scan.sweeps < least_sweeps(pilot, scan, design.tau)) continue;
    // ln Z is nearly the integral of -E over beta, so each chain counts with the width of its step.
    double variance = 0;
    for (std::size_t i = 1; i < scan.temperatures.size(); ++i) {
      const double width = (1 / scan.temperatures[i] - 1 / scan.temperatures[i - 1]) *
                           (i + 1 < scan.temperatures.size() ? 1 : 0.5);
      variance += width * width * pilot.measured(size, scan.temperatures[i]).energy / scan.sweeps;
    }
    const double coldest = scan.temperatures.back();
    design.expected = {
        {"free_energy", std::sqrt(variance) * coldest, pilot.exact_at(size, coldest).free_energy}};
    best = std::move(design);
    if (scan.sweeps < sweeps_for_more_points) break;
  }
  return best;
}

}  // namespace ising_holes::plan

#include <mutex>

#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {

Findings short_chains(double effort) {
  Pulls energy;
  Pulls heat;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(38'000 * effort), [&](std::size_t seed) {
    Draws draw(seed);
    sim::ChainSpec spec = random_lattice(draw, 300);
    spec.algorithm = sim::Algorithm::swendsen_wang;
    spec.thermalization = 100;
    const exact::Solution solution(spec.model);
    spec.beta = 1 / (solution.critical().required().tc * draw.logarithmic(0.7, 3));
    const analysis::Estimates found =
        analysis::estimate(simulate_point(spec, draw.whole(2000, 3000)).samples);
    if (!found.improved) return;
    const exact::Thermodynamics exact = solution.at(spec.size, spec.beta);
    const std::scoped_lock lock(mutex);
    energy.add(found.energy, exact.energy);
    heat.add(found.specific_heat, exact.specific_heat);
  });
  // This is the share of a normal distribution beyond 3.
  constexpr double most_rate = 1.5 * 0.0027;
  return {energy.finding("e"), heat.finding("c"),
          rate_finding("pulls of e beyond 3", energy.beyond_three(), energy.count(), most_rate,
                       chance_at(effort)),
          rate_finding("pulls of c beyond 3", heat.beyond_three(), heat.count(), most_rate,
                       chance_at(effort))};
}

}  // namespace ising_holes::calibration

#include <cmath>
#include <map>
#include <mutex>

#include "analysis/numerics.hpp"
#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"
#include "tests/support/enumeration.hpp"

namespace ising_holes::calibration {
namespace {

/// The magnetic quantities that this lattice has, by enumeration.
std::map<std::string, double> enumerated(const sim::ChainSpec& spec) {
  const test::Averages exact =
      test::averages(spec.model, spec.size, test::enumerate(spec.model, spec.size), spec.beta);
  std::map<std::string, double> values{{"abs_magnetization", exact.abs_magnetization},
                                       {"susceptibility", exact.susceptibility},
                                       {"binder", exact.binder},
                                       {"magnetization_squared", exact.magnetization_squared}};
  const test::Lengths lengths = test::second_moment_lengths(spec.model, spec.size, spec.beta);
  for (const auto& [name, length] : {std::pair{"xi2_horizontal", lengths.horizontal},
                                     {"xi2_vertical", lengths.vertical},
                                     {"xi2_over_l", lengths.over_side}}) {
    if (std::isfinite(length)) values[name] = length;
  }
  return values;
}

/// A third of the lattices are so hot that their lengths sink into the noise.
void calibrate_points(double effort, Findings& findings) {
  std::map<std::string, Pulls> usual;
  Pulls hot_lengths;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(4000 * effort), [&](std::size_t seed) {
    Draws draw(seed);
    sim::ChainSpec spec = random_lattice(draw, 14);
    const bool hot = draw.whole(0, 2) == 0;
    spec.beta = hot ? draw.logarithmic(1e-3, 0.3)
                    : draw.logarithmic(0.3, 2) / exact::critical_point(spec.model).tc;
    const analysis::Estimates estimates =
        estimate(simulate_point(spec, std::llround(draw.logarithmic(2000, 16'000))).samples);
    if (estimates.convergence != analysis::Convergence::converged) return;
    const std::map<std::string, double> exact = enumerated(spec);
    const std::scoped_lock lock(mutex);
    for (const auto& [name, value] : exact) {
      if (!hot || !name.starts_with("xi2")) {
        usual[name].add(estimates.quantities[name], value);
      } else if (name != "xi2_over_l") {
        hot_lengths.add(estimates.quantities[name], value);
      }
    }
  });
  for (const auto& [name, pulls] : usual) {
    findings.push_back(pulls.finding(name, {.least_share = name.starts_with("xi2") ? 0.6 : 0.8}));
  }
  // Where half of the estimates pass, it is the high ones, so the limit on the mean is a peak's.
  findings.push_back(
      hot_lengths.finding("lengths, beta from 0.001 to 0.3", {.mean = 0.25, .least_share = 0.1}));
}

void calibrate_susceptibility_peak(double effort, Findings& findings) {
  const Model model{2, 1, 2, 1, 0.6};
  const Size size{1, 3};
  const std::vector<test::Level> levels = test::enumerate(model, size);
  const auto susceptibility = [&](double beta) {
    return test::averages(model, size, levels, beta).susceptibility;
  };
  const double peak_beta = analysis::find_maximum(susceptibility, 0.3, 1);
  Pulls place;
  Pulls height;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(400 * effort), [&](std::size_t seed) {
    std::vector<analysis::Simulation> simulations;
    for (const double share : {0.65, 0.95, 1.35}) {
      simulations.push_back(simulate_point(
          {.model = model, .size = size, .beta = share * peak_beta, .seed = seed}, 6000));
    }
    const analysis::ReweightedPeak peak =
        analysis::estimate_study(simulations)
            .curves.at(0)
            .susceptibility_peak.value_or(analysis::ReweightedPeak{});
    const std::scoped_lock lock(mutex);
    place.add(peak.temperature.estimate(), 1 / peak_beta);
    height.add(peak.height.estimate(), susceptibility(peak_beta));
  });
  findings.push_back(place.finding("temperature of the susceptibility's peak", peak_limits));
  findings.push_back(height.finding("height of the susceptibility's peak", peak_limits));
}

}  // namespace

Findings magnetic_quantities(double effort) {
  Findings findings;
  calibrate_points(effort, findings);
  calibrate_susceptibility_peak(effort, findings);
  return findings;
}

}  // namespace ising_holes::calibration

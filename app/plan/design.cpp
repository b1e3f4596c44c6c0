#include "app/plan/design.hpp"

#include <algorithm>
#include <cmath>

#include "app/study/temperature.hpp"

namespace ising_holes::plan {

double thermalization_for(double tau) {
  // The analysis asks for 20 tau, but a large lattice starts many standard deviations away.
  return std::max(planned_thermalization, 100 * std::ceil(60 * tau / 100));
}

double rounded_sweeps(double sweeps) {
  const double step = std::pow(10.0, std::max(0.0, std::floor(std::log10(sweeps)) - 2));
  return std::ceil(sweeps / step) * step;
}

double sweeps_within(Pilot& pilot, const DesignScan& scan, bool correlations, double seconds) {
  double per_sweep = 0;
  for (const double temperature : scan.temperatures) {
    seconds -= pilot.seconds_per_chain();
    per_sweep += pilot.seconds_per_sweep(scan.size, correlations, temperature);
  }
  return seconds / per_sweep - planned_thermalization;
}

double least_sweeps(Pilot& pilot, const DesignScan& scan, double& tau) {
  double least = 0;
  for (const double temperature : scan.temperatures) {
    const Noise noise = pilot.measured(scan.size, temperature);
    least = std::max(least, noise.least_sweeps);
    tau = std::max(tau, noise.tau);
  }
  return least;
}

std::vector<Size> growing_tori(const Pilot& pilot, double least_spins) {
  std::vector<Size> sizes;
  const double velocity = pilot.critical.velocity;
  for (double cells = std::max(4.0, least_spins / pilot.spins({})); cells < 1e12; cells *= 2) {
    const double strips = std::round(std::clamp(std::sqrt(cells / velocity), 2.0, cells / 2));
    const Size size{static_cast<std::int64_t>(strips), std::llround(cells / strips)};
    if (!pilot.fits(size)) break;
    sizes.push_back(size);
  }
  return sizes;
}

std::vector<double> rounded_between_neighbours(std::vector<double> values) {
  std::ranges::sort(values);
  std::vector<double> rounded = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    double gap = values[i];
    if (i > 0) gap = std::min(gap, values[i] - values[i - 1]);
    if (i + 1 < values.size()) gap = std::min(gap, values[i + 1] - values[i]);
    for (int digits = 1; digits <= 12; ++digits) {
      rounded[i] = study::round_to_digits(values[i], digits);
      if (std::abs(rounded[i] - values[i]) <= gap / 12) break;
    }
  }
  return rounded;
}

std::vector<double> rounded_temperatures(const Pilot& pilot, std::vector<double> temperatures) {
  const double unit = pilot.geometry().has_transition() ? pilot.critical.tc : 1;
  for (double& temperature : temperatures) temperature /= unit;
  temperatures = rounded_between_neighbours(std::move(temperatures));
  for (double& temperature : temperatures) temperature *= unit;
  return temperatures;
}

}  // namespace ising_holes::plan

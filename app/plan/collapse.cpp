// The scaled energy from x = -5 to 2.5, on one torus of aspect 1. Its error for a number of sweeps
// does not depend on the size, and its distance from the universal curve falls as 1 / strips. So
// the best torus is the smallest whose distance is below the errors.

#include "exact/collapse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/comparison/design.hpp"
#include "app/plan/design.hpp"

namespace ising_holes::plan {
namespace {

/// The universal curve peaks at 0.26, and larger errors would not show it.
constexpr double most_scaled_error = 0.05;

/// Tori within this share of aspect 1 share a figure, whichever of them sets its curve.
constexpr double most_aspect_miss = 0.07;

/// A small torus would be nearly frozen at the coldest x. This is its least T / T_c.
constexpr double coldest_share = 0.75;

struct UniversalPoint {
  double x;
  double energy;
};

/// The points are closest at the peak. Between its ends, each model of a plan takes somewhat other
/// values of x, so that the figure's points do not hide each other.
const std::vector<UniversalPoint>& universal_points(std::size_t place) {
  static const auto all = [] {
    constexpr std::array shifts{0.0, 0.4, 0.8, 0.2, 0.6};  // Of the way to the next x.
    std::array<std::vector<UniversalPoint>, shifts.size()> made;
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      constexpr std::array xs{-5.0, -4.5, -3.5, -2.5, -1.5, -1.0, -0.5, 0.0, 0.5, 1.5, 2.5};
      for (std::size_t i = 0; i < xs.size(); ++i) {
        const bool is_end = i == 0 || i + 1 == xs.size();
        const double x = is_end ? xs[i] : std::lerp(xs[i], xs[i + 1], shifts[k]);
        made[k].push_back({x, exact::universal_state(x, 1).energy});
      }
    }
    return made;
  }();
  return all[place % all.size()];
}

/// The variance of the scaled energy after one sweep, from that of e.
double scaled_variance(const Pilot& pilot, const Size& size, double temperature,
                       const Noise& noise) {
  return noise.energy *
         std::pow(exact::energy_factor(pilot.geometry(), pilot.critical, size, temperature), 2);
}

/// The r.m.s. distance of the torus's exact energy from the universal one.
double distance_from_curve(Pilot& pilot, const DesignScan& scan) {
  const std::vector<UniversalPoint>& universal = universal_points(pilot.place);
  double sum = 0;
  for (std::size_t i = 0; i < universal.size(); ++i) {
    const double temperature = scan.temperatures[i];
    const double added = pilot.exact_at(scan.size, temperature).energy -
                         pilot.exact_at(std::nullopt, temperature).energy;
    sum += std::pow(
        added * exact::energy_factor(pilot.geometry(), pilot.critical, scan.size, temperature) -
            universal[i].energy,
        2);
  }
  return std::sqrt(sum / static_cast<double>(universal.size()));
}

}  // namespace

double weight_in_collapse(Pilot& pilot) {
  if (pilot.is_too_anisotropic()) return 1;
  // The sum of the variances is least if each model's time goes as the root of its variance after
  // one update of each spin.
  const Size size = analysis::doubling_tori(pilot.critical, 2, 1)[0];
  const double tc = pilot.critical.tc;
  return std::sqrt(pilot.spins(size) * scaled_variance(pilot, size, tc, pilot.typical(size, tc)));
}

std::optional<Design> design_collapse(Pilot& pilot, double seconds) {
  if (pilot.is_too_anisotropic()) return std::nullopt;
  const exact::CriticalPoint& critical = pilot.critical;
  for (std::int64_t cells = 1;; cells += 1 + cells / 6) {
    DesignScan scan{analysis::doubling_tori(critical, cells, 1)[0], {}};
    if (!pilot.fits(scan.size)) return std::nullopt;
    const double slope = critical.mass_slope * static_cast<double>(scan.size.strips);
    for (const UniversalPoint& point : universal_points(pilot.place))
      scan.temperatures.push_back(critical.tc * (1 - point.x / slope));
    if (scan.temperatures.back() < coldest_share * critical.tc ||
        std::abs(exact::aspect_of(critical, scan.size) - 1) > most_aspect_miss)
      continue;
    scan.sweeps = sweeps_within(pilot, scan, false, seconds);
    if (scan.sweeps < fewest_sweeps) return std::nullopt;
    std::vector<double> errors;
    for (const double temperature : scan.temperatures) {
      const Noise noise = pilot.measured(scan.size, temperature);
      errors.push_back(
          std::sqrt(scaled_variance(pilot, scan.size, temperature, noise) / scan.sweeps));
    }
    std::ranges::sort(errors);
    const double error = errors[errors.size() / 2];
    if (error > most_scaled_error) return std::nullopt;
    const double distance = distance_from_curve(pilot, scan);
    if (distance > error) continue;
    scan.purpose = fmt::format(
        "The exact scaled energy of this torus is {:.2g} r.m.s. from the universal one.", distance);
    Design design{{scan}, {{"scaled_energy", error, NAN}}};
    // A small lattice may have too few excitations to converge in the cold.
    if (scan.sweeps >= least_sweeps(pilot, scan, design.tau)) return design;
  }
}

}  // namespace ising_holes::plan

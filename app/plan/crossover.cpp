// T_c and the exponents from three doubling tori, each with a few temperatures about T_c.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/comparison/design.hpp"
#include "analysis/scaling/crossings.hpp"
#include "analysis/thresholds.hpp"
#include "app/plan/design.hpp"

namespace ising_holes::plan {
namespace {

/// In units of tau, over all the temperatures of a size. With fewer sweeps the slopes of two curves
/// cannot be told apart.
constexpr double least_taus = 8000;

/// A smaller lattice is cheap, so it gets this many times the sweeps of the next.
constexpr double more_sweeps = 1.5;

// Near T_c the noise is universal. These are the errors from one tau of sweeps on the largest size,
// with that of T_c in units of T_c / (mass_slope strips). `scripts/calibrate plans` checks them.
constexpr double error_of_tc = 2.15;
constexpr double error_of_sheared_tc = 6;  ///< From crossings alone.
constexpr double error_of_nu = 3.9;
constexpr double error_of_gamma_over_nu = 0.67;

/// About the least tau of m^2 at T_c, from a fit to six models with 6 to 48 cells on the shorter
/// side. Where the spike is weak, the pilot's tau is too small.
double magnetic_tau(const Size& size) {
  return 1.9 * std::pow(static_cast<double>(std::min(size.strips, size.strings)), 0.22);
}

/// Only about three temperatures overlap with T_c, however many there are.
double taus_per_sweep(Pilot& pilot, const Size& largest) {
  return 3 / std::max(pilot.measured(largest, pilot.critical.tc).tau, magnetic_tau(largest));
}

}  // namespace

Design least_crossover_on(Pilot& pilot, const std::vector<Size>& sizes) {
  Design design{.scans = {}, .correlations = true};
  double sweeps = least_taus / taus_per_sweep(pilot, sizes.back());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const double share = std::pow(more_sweeps, static_cast<double>(sizes.size() - 1 - i));
    const DesignScan scan{
        sizes[i], rounded_temperatures(pilot, pilot.crossing_temperatures(sizes[i])), share};
    sweeps = std::max(sweeps, least_sweeps(pilot, scan, design.tau) / share);
    design.scans.push_back(scan);
  }
  for (DesignScan& scan : design.scans) scan.sweeps *= sweeps;
  return design;
}

std::optional<Design> design_crossover(Pilot& pilot, double seconds) {
  const exact::CriticalPoint& critical = pilot.critical;
  if (pilot.is_too_anisotropic()) return std::nullopt;
  std::optional<Design> best;
  for (std::int64_t cells = least_crossing_cells;; cells += (cells + 1) / 3) {
    const std::vector<Size> sizes = analysis::doubling_tori(critical, cells, 3);
    if (best && !pilot.has_time_for(sizes.back(), 4 * analysis::values_per_range)) break;
    if (!pilot.fits(sizes.back()) ||
        least_taus * pilot.seconds_per_sweep(sizes.back(), true) > seconds)
      break;
    Design design = least_crossover_on(pilot, sizes);
    double fixed = 0;
    double least = 0;
    for (const DesignScan& scan : design.scans) {
      const auto chains = static_cast<double>(scan.temperatures.size());
      const double sweep = pilot.seconds_per_sweep(scan.size, true);
      fixed += chains * (pilot.seconds_per_chain() + planned_thermalization * sweep);
      least += chains * scan.sweeps * sweep;
    }
    if (fixed + least > seconds) break;
    for (DesignScan& scan : design.scans) scan.sweeps *= (seconds - fixed) / least;
    const double taus = design.scans.back().sweeps * taus_per_sweep(pilot, sizes.back());
    design.scans[0].purpose =
        "Each size has overlapping temperatures across its own critical region.";
    const double width =
        critical.tc / (critical.mass_slope * static_cast<double>(sizes.back().strips));
    const auto error_of = [&](double statistical, double systematic) {
      return std::hypot(statistical / std::sqrt(taus),
                        systematic * analysis::relative_corrections(sizes.back()));
    };
    design.expected = {
        {"tc", error_of((critical.skew == 0 ? error_of_tc : error_of_sheared_tc) * width, 0),
         critical.tc},
        {"nu", error_of(error_of_nu, analysis::threshold::nu_systematic), 1},
        {"gamma_over_nu", error_of(error_of_gamma_over_nu, analysis::threshold::gamma_systematic),
         1.75}};
    if (critical.skew != 0) {
      design.note = fmt::format(
          "the skew of {:.3g} rules out the universal value of xi2/L, so Tc comes from crossings "
          "alone and has a larger error",
          critical.skew);
    }
    // The error of T_c hardly depends on the sizes. Those of the exponents are least where the
    // noise has grown as large as the corrections to scaling.
    if (best && design.expected.back().error > best->expected.back().error) break;
    best = std::move(design);
  }
  return best;
}

}  // namespace ising_holes::plan

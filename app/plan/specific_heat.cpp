// The whole curve of c on a large lattice, and the rounded peak on one just large enough to show
// it.

#include <algorithm>
#include <cmath>

#include "analysis/scaling/scaling.hpp"
#include "app/plan/design.hpp"

namespace ising_holes::plan {
namespace {

constexpr std::size_t curve_points = 24;
/// The curve is followed as far as c is this share of its highest value.
constexpr double least_height = 0.3;
/// So many sweeps give c to about 1% on any lattice, so further time goes into its size.
constexpr double ample_sweeps = 20'000;

/// The share of the time that the rounded peak gets.
constexpr double peak_share = 0.5;
/// Its slope must be this many planned errors from zero on both sides, for the analysis to find
/// three.
constexpr double least_slope = 5;
// For overlapping chains whose energy has the spread s, the error of a reweighted c is up to the
// first of these times that of a single point. The error of its slope against beta is up to the
// second times s times that of a point. They decide whether the slope is steep enough, and which
// lattices are worth pilot chains.
constexpr double error_of_height = 0.51;
constexpr double error_of_slope = 1.15;
constexpr double peak_step = 1.2;

/// Temperatures at equal distances along the curve of c against ln T, so that they are closest
/// where it is steep or bends, as through the spike.
std::vector<double> temperatures_along_curve(Pilot& pilot, const Size& size) {
  const double tc = pilot.critical.tc;
  const double hottest = 5 * std::max(tc, std::ranges::max(pilot.geometry().couplings()));
  std::vector<double> xs;
  for (double x = std::log(0.4); x < std::log(hottest / tc);
       x += std::min(0.06, 0.002 + 0.2 * std::abs(x)))
    xs.push_back(x);
  const auto heat = [&](double x) { return pilot.exact_at(size, tc * std::exp(x)).specific_heat; };
  const double top = heat(*std::ranges::max_element(xs, {}, heat));
  // The curve reaches from below T_c to above it, even if c is small there.
  const auto is_shown = [&](double x) {
    return heat(x) > least_height * top || std::abs(x) < 0.08;
  };
  xs.erase(std::find_if(xs.rbegin(), xs.rend(), is_shown).base(), xs.end());
  xs.erase(xs.begin(), std::ranges::find_if(xs, is_shown));

  std::vector<double> length{0};
  for (std::size_t i = 1; i < xs.size(); ++i) {
    length.push_back(length.back() + std::hypot((xs[i] - xs[i - 1]) / (xs.back() - xs[0]),
                                                (heat(xs[i]) - heat(xs[i - 1])) / top));
  }
  std::vector<double> temperatures;
  for (std::size_t k = 0; k < curve_points; ++k) {
    const double wanted = length.back() * static_cast<double>(k) / (curve_points - 1);
    const std::size_t i = std::min<std::size_t>(
        xs.size() - 1, std::ranges::upper_bound(length, wanted) - length.begin());
    temperatures.push_back(
        tc * std::exp(std::lerp(xs[i - 1], xs[i],
                                (wanted - length[i - 1]) / (length[i] - length[i - 1]))));
  }
  return rounded_temperatures(pilot, temperatures);
}

/// The c with the median error. Whichever point has that is measured closely, until it stays there.
Expectation median_point(Pilot& pilot, const DesignScan& scan) {
  struct NoisyPoint {
    double temperature;
    Noise noise;
    bool is_close = false;
  };
  std::vector<NoisyPoint> points;
  for (const double temperature : scan.temperatures)
    points.push_back({temperature, pilot.measured(scan.size, temperature)});
  for (;;) {
    std::ranges::sort(points, {},
                      [](const NoisyPoint& point) { return point.noise.specific_heat; });
    NoisyPoint& median = points[points.size() / 2];
    if (median.is_close)
      return {"specific_heat", std::sqrt(median.noise.specific_heat / scan.sweeps),
              median.noise.heat};
    median.noise = pilot.measured_closely(scan.size, median.temperature);
    median.is_close = true;
  }
}

std::optional<Design> design_curve(Pilot& pilot, double seconds) {
  std::vector<Size> sizes = growing_tori(pilot, 500);
  const auto sweeps_of = [&](const Size& size) {
    return sweeps_within(pilot, {size, std::vector<double>(curve_points)}, true, seconds);
  };
  // The largest lattice with ample sweeps comes first. Larger ones converge sooner in the cold.
  std::size_t first = 0;
  while (first + 1 < sizes.size() && pilot.has_time_for(sizes[first + 1], 4 * curve_points) &&
         sweeps_of(sizes[first + 1]) > ample_sweeps)
    ++first;
  for (std::size_t i = first; i < sizes.size() && sweeps_of(sizes[i]) > fewest_sweeps; ++i) {
    const DesignScan scan{
        sizes[i], temperatures_along_curve(pilot, sizes[i]), sweeps_of(sizes[i]),
        "The whole curve. The rise of the energy also gives the mean c between neighbours."};
    Design design{{scan}, {}, true};
    if (scan.sweeps < least_sweeps(pilot, scan, design.tau)) continue;
    design.expected = {median_point(pilot, scan)};
    return design;
  }
  return std::nullopt;
}

/// The rounded peak on one lattice, if that lattice shows the infinite one's and the time finds it.
std::optional<Design> design_peak_on(Pilot& pilot, const Size& size, const exact::Peak& peak,
                                     double seconds) {
  const double top = peak.temperature;
  const auto heat = [&](double temperature) {
    return pilot.exact_at(size, temperature).specific_heat;
  };
  const auto slope = [&](double temperature) {
    return (heat(1.002 * temperature) - heat(0.998 * temperature)) / (0.004 * temperature);
  };
  // The temperatures reach to where each side is steepest, or has fallen by a fifth.
  const double coldest = pilot.geometry().has_transition() ? pilot.critical.tc : 0;
  const auto end_of = [&](double factor) {
    double end = top * factor;
    while (std::abs(slope(end * factor)) > std::abs(slope(end)) &&
           heat(end) > 0.8 * peak.specific_heat && end * factor > coldest)
      end *= factor;
    return end;
  };
  const double curvature = (slope(0.995 * top) - slope(1.005 * top)) / (0.01 * top);
  if (!(curvature > 0 && std::abs(slope(top)) < 0.01 * top * curvature)) return std::nullopt;
  const double low = end_of(0.99);
  const double high = end_of(1.01);
  const double spread = std::sqrt(heat(top) * pilot.spins(size)) * top;
  // A curve is noisier at its ends, so it goes on for half a step beyond.
  const double high_beta = 1 / low + 0.5 * peak_step / spread;
  const double low_beta = std::max(0.5 / high, 1 / high - 0.5 * peak_step / spread);
  DesignScan scan{
      size, pilot.overlapping_betas(size, high_beta, low_beta, peak_step), 0,
      "Overlapping temperatures over the rounded peak, on a lattice just large enough."};
  for (double& beta : scan.temperatures) beta = 1 / beta;
  scan.temperatures = rounded_temperatures(pilot, scan.temperatures);
  scan.sweeps = sweeps_within(pilot, scan, true, seconds);
  if (scan.sweeps < fewest_sweeps) return std::nullopt;

  const auto is_unbiased = [&](double of_place, double of_height) {
    return std::abs(slope(top)) / curvature < most_planned_bias * of_place &&
           std::abs(heat(top) - peak.specific_heat) < most_planned_bias * of_height;
  };
  const auto may_serve = [&](const Noise& noise, double allowance) {
    const double of_point = std::sqrt(noise.specific_heat / scan.sweeps);
    const double of_slope = error_of_slope * of_point * spread / (top * top);
    return std::min(slope(low), -slope(high)) * allowance > least_slope * of_slope &&
           is_unbiased(allowance * of_slope / curvature, allowance * error_of_height * of_point);
  };
  if (!may_serve(pilot.typical(size, top), 2) || !may_serve(pilot.measured(size, top), 1))
    return std::nullopt;
  Design design{{scan}, {}, true};
  if (scan.sweeps < least_sweeps(pilot, scan, design.tau)) return std::nullopt;
  const auto expected =
      pilot.expected_peak(size, low_beta, high_beta, peak_step,
                          scan.sweeps * static_cast<double>(scan.temperatures.size()));
  if (!expected) return std::nullopt;
  const double of_place = expected->temperature.estimate().error;
  const double of_height = expected->height.estimate().error;
  if (!is_unbiased(of_place, of_height)) return std::nullopt;
  design.expected = {{"rounded_peak_temperature", of_place, top},
                     {"rounded_peak_specific_heat", of_height, peak.specific_heat}};
  return design;
}

/// The smallest lattice that serves has the least error. It must differ in shape from that of the
/// curve, or the analysis would look for T_c where the two cross.
std::optional<Design> design_peak(Pilot& pilot, const exact::Peak& peak, const Size& of_curve,
                                  double seconds) {
  std::vector<Size> sizes;
  for (const std::int64_t strips : {1, 2, 3, 4, 6, 8, 12, 16}) {
    for (std::int64_t strings = 1; pilot.spins({strips, strings}) < 200'000;
         strings += (strings + 1) / 2) {
      if (!analysis::have_one_shape({strips, strings}, of_curve))
        sizes.push_back({strips, strings});
    }
  }
  std::ranges::stable_sort(sizes, {}, [&](const Size& size) { return pilot.spins(size); });
  for (const Size& size : sizes) {
    if (auto design = design_peak_on(pilot, size, peak, seconds)) return design;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Design> design_specific_heat(Pilot& pilot, double seconds) {
  const std::optional<exact::Peak> peak = pilot.rounded_peak();
  std::optional<Design> curve =
      peak ? design_curve(pilot, (1 - peak_share) * seconds) : std::nullopt;
  if (curve && peak) {
    if (const auto more = design_peak(pilot, *peak, curve->scans[0].size, peak_share * seconds)) {
      curve->scans.push_back(more->scans[0]);
      curve->expected.insert(curve->expected.end(), more->expected.begin(), more->expected.end());
      curve->tau = std::max(curve->tau, more->tau);
      return curve;
    }
  }
  curve = design_curve(pilot, seconds);
  if (curve && peak)
    curve->note = "its rounded peak cannot be located in this time, though the curve will show it";
  return curve;
}

}  // namespace ising_holes::plan

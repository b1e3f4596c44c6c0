#include <cmath>
#include <map>
#include <mutex>

#include "analysis/comparison/exact_points.hpp"
#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {
namespace {

/// A model with unequal couplings whose torus of aspect 1 is quick to simulate.
Model affordable_model(Draws& draw) {
  for (;;) {
    const Model model{draw.whole(1, 5), draw.whole(0, 3), draw.whole(1, 3), 1,
                      draw.logarithmic(0.4, 2.5)};
    const double velocity = exact::critical_point(model).velocity;
    if (velocity >= 1 && velocity * static_cast<double>(cell_counts(model).spins) < 50)
      return model;
  }
}

/// Two temperatures about `centre` on each of some tori, with mass_slope * strips * delta =
/// `width`.
analysis::Results run_pairs(const Model& model, const std::vector<std::int64_t>& strips,
                            double centre, double width, double sweeps, std::uint64_t seed) {
  const exact::CriticalPoint critical = exact::critical_point(model);
  std::vector<analysis::Simulation> simulations;
  for (const std::int64_t count : strips) {
    const double delta = width / (critical.mass_slope * static_cast<double>(count));
    for (const double side : {-1, 1}) {
      simulations.push_back(simulate_point({.model = model,
                                            .size = exact::size_at_aspect(critical, count, 1),
                                            .beta = 1 / (centre * (1 + side * delta)),
                                            .seed = seed,
                                            .thermalization = 150},
                                           std::llround(sweeps)));
    }
  }
  return analysis::analyze(std::move(simulations));
}

analysis::Extrapolation found_in(const analysis::Results& results, std::string_view quantity) {
  for (const analysis::Scaling& scaling : results.scalings) {
    const auto found =
        std::ranges::find(scaling.extrapolations, quantity, &analysis::Extrapolation::quantity);
    if (found != scaling.extrapolations.end()) return *found;
  }
  return {.quantity = "", .reason = analysis::Reason::no_value};
}

using NamedPulls = std::map<std::string, Pulls>;

void try_windows(Draws& draw, NamedPulls& pulls, std::mutex& mutex) {
  const Model model = affordable_model(draw);
  const exact::CriticalPoint critical = exact::critical_point(model);
  std::vector<std::int64_t> strips{static_cast<std::int64_t>(std::ceil(8 / critical.mass_slope))};
  for (std::int64_t more = draw.whole(2, 4); more > 0; --more) {
    strips.push_back(std::max<std::int64_t>(
        strips.back() + 1,
        std::llround(static_cast<double>(strips.back()) * draw.logarithmic(1.4, 2.2))));
  }
  const double width = draw.logarithmic(2, 3.5);
  const double narrowest = width / (critical.mass_slope * static_cast<double>(strips.back()));
  const double centre =
      critical.tc * (1 + narrowest * 0.1 * static_cast<double>(draw.whole(-3, 3)));
  const analysis::Results results =
      run_pairs(model, strips, centre, width, draw.logarithmic(2500, 5000), draw.seed);
  const std::scoped_lock lock(mutex);
  for (const analysis::Interval& interval : analysis::intervals_of(results.points)) {
    pulls["mean_specific_heat"].add(interval.mean_specific_heat, interval.exact);
  }
  for (const analysis::Point& point : results.points) {
    if (!point.estimates.improved) continue;
    pulls["e, improved, 2500 to 5000 sweeps"].add(point.estimates.energy, point.exact.energy);
    pulls["c, improved, 2500 to 5000 sweeps"].add(point.estimates.specific_heat,
                                                  point.exact.specific_heat);
  }
  // A window whose chain did not converge has its reason, and the others may be too few.
  if (results.verdict.points < results.points.size()) return;
  const analysis::Extrapolation limit = found_in(results, "amplitude_by_windows");
  pulls["amplitude_by_windows, against the same sizes"].add(limit.value.estimate(),
                                                            limit.same_sizes);
  if (limit.is_reliable())
    pulls["amplitude_by_windows, where reliable"].add(limit.value.estimate(), limit.exact);
}

void try_fixed_length(Draws& draw, NamedPulls& pulls, std::mutex& mutex) {
  const Model model = affordable_model(draw);
  const exact::CriticalPoint critical = exact::critical_point(model);
  const std::int64_t largest = draw.whole(12, 18);
  const double off_centre = 0.03 * static_cast<double>(draw.whole(-2, 2)) /
                            (critical.mass_slope * static_cast<double>(largest));
  const double sweeps = draw.logarithmic(4000, 60'000);
  const analysis::Results results = run_pairs(
      model, {draw.whole(6, 9), largest}, critical.tc * (1 + off_centre), 0.25, sweeps, draw.seed);
  const analysis::Extrapolation tc = found_in(results, "tc_fixed_xi");
  const analysis::Extrapolation misfit = found_in(results, "collapse");
  const std::scoped_lock lock(mutex);
  pulls[sweeps < 15'000 ? "tc_fixed_xi, under 15000 sweeps" : "tc_fixed_xi, longer"].add(
      tc.is_reliable() ? tc.value.estimate() : analysis::Estimate{}, critical.tc);
  if (misfit.value.estimate().error > 0)
    pulls["collapse, where it has an error"].add(misfit.value.estimate(), misfit.same_sizes);
}

}  // namespace

Findings estimators(double effort) {
  NamedPulls pulls;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(600 * effort), [&](std::size_t seed) {
    Draws draw(seed);
    (seed % 4 == 0 ? try_fixed_length : try_windows)(draw, pulls, mutex);
  });
  Findings findings;
  for (const auto& [label, own] : pulls) {
    findings.push_back(own.finding(
        label, {.mean = 0.2, .least_width = 0.85, .most_width = 1.15, .least_share = 0.9}));
  }
  return findings;
}

}  // namespace ising_holes::calibration

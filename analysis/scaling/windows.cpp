#include "analysis/scaling/windows.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/scaling/fits.hpp"
#include "analysis/scaling/scaling.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The point nearest to a temperature, if it is within `tolerance` of it.
const PointEstimates* point_near(const ReweightedGroup& group, double temperature,
                                 double tolerance) {
  const PointEstimates& nearest = *std::ranges::min_element(
      group.points, {},
      [&](const PointEstimates& own) { return std::abs(own.temperature - temperature); });
  return std::abs(nearest.temperature - temperature) <= tolerance ? &nearest : nullptr;
}

/// The windows that go with the pattern, on lattices of its shape.
std::vector<Window> windows_like(const Window& pattern, std::span<const ReweightedGroup> groups) {
  std::vector<Window> windows;
  for (const ReweightedGroup& group : groups) {
    const Size& size = group.size();
    if (!have_one_shape(size, pattern.size) ||
        (!windows.empty() && windows.back().size.strips == size.strips))
      continue;
    const double half = (pattern.high - pattern.low) / 2 *
                        static_cast<double>(pattern.size.strips) / static_cast<double>(size.strips);
    const double tolerance = threshold::window_tolerance * half;
    const PointEstimates* low = point_near(group, pattern.centre() - half, tolerance);
    const PointEstimates* high = point_near(group, pattern.centre() + half, tolerance);
    if (low == nullptr || high == nullptr) continue;
    const Resampled heat =
        mean_specific_heat(low->energy, high->energy, high->temperature - low->temperature);
    windows.push_back({size, low->temperature, high->temperature, heat.estimate()});
  }
  return windows;
}

/// The largest family of windows among the groups of one model: pairs of temperatures about one
/// centre, whose half width delta times the number of strips is the same. One of its lattices must
/// have fewer than six temperatures. There are none unless there are three.
std::vector<Window> find_windows(std::span<const ReweightedGroup> groups) {
  std::vector<Window> best;
  for (const ReweightedGroup& group : groups) {
    // Three windows have six temperatures, which a grid of so many might hold by chance.
    if (group.points.size() >= 6) continue;
    for (std::size_t high = 1; high < group.points.size() && group.points[high].beta > 0; ++high) {
      for (std::size_t low = 0; low < high && best.size() < groups.size(); ++low) {
        std::vector<Window> windows = windows_like(
            {group.size(), group.points[low].temperature, group.points[high].temperature}, groups);
        if (windows.size() > std::max<std::size_t>(2, best.size())) best = std::move(windows);
      }
    }
  }
  return best;
}

}  // namespace

Resampled mean_specific_heat(const Resampled& low_energy, const Resampled& high_energy,
                             double width) {
  return (high_energy - low_energy) / width;
}

std::vector<double> window_weights(std::span<const double> deltas, std::span<const double> errors) {
  std::vector<FitPoint> points;
  for (std::size_t i = 0; i < deltas.size(); ++i) {
    // Relative to the widest window, the terms are of one size and the equations well posed.
    const double x = deltas[i] / std::ranges::max(deltas);
    std::vector terms{-std::log(x), 1.0, x * x, x * x * std::log(x)};
    terms.resize(std::min(terms.size(), deltas.size() - 1));
    points.push_back({terms, Resampled::with_error(0, errors[i])});
  }
  return least_squares(points).weights;
}

void add_amplitude_by_windows(std::span<const ReweightedGroup> groups, Scaling& scaling) {
  const auto point_at = [&](const Size& size, double temperature) {
    return point_near(*std::ranges::find(groups, size, &ReweightedGroup::size), temperature, 0);
  };
  std::vector<Window>& windows = scaling.windows;
  Caution lost{Reason::windows_lost, "amplitude_by_windows"};
  for (const Window& window : find_windows(groups)) {
    const bool is_ok =
        point_at(window.size, window.low)->is_ok() && point_at(window.size, window.high)->is_ok();
    (is_ok ? windows : scaling.lost_windows).push_back(window);
    if (!is_ok) lost.sizes.push_back(window.size);
  }
  if (!scaling.has_windows()) return;
  // An edge adds a term of its own to the energy, whose drift with size the fit does not have.
  const Reason reason =
      scaling.boundary == Boundary::periodic ? Reason::none : Reason::windows_need_tori;
  if (reason != Reason::none) scaling.cautions.push_back({reason, lost.subject});
  if (!lost.sizes.empty()) scaling.cautions.push_back(lost);
  if (windows.size() < 3) return;
  std::vector<double> deltas;
  std::vector<double> errors;
  for (const Window& window : windows) {
    deltas.push_back(window.delta());
    errors.push_back(window.mean_specific_heat.error);
  }
  Extrapolation limit{.quantity = "amplitude_by_windows",
                      .reason = reason,
                      .smallest = windows.end()[-2].size,
                      .largest = windows.back().size};
  limit.estimator = [windows, weights = window_weights(deltas, errors)](const ThermalInput& input) {
    return weighted_sum(weights, [&](std::size_t i) { return heat_of(windows[i], input); });
  };
  ThermalInput simulated;
  simulated.energy = [&](const Size& size, double temperature) {
    return point_at(size, temperature)->energy;
  };
  limit.value = limit.estimator(simulated);
  scaling.extrapolations.push_back(std::move(limit));
}

Resampled heat_of(const Window& window, const ThermalInput& input) {
  return mean_specific_heat(input.energy(window.size, window.low),
                            input.energy(window.size, window.high), window.high - window.low);
}

}  // namespace ising_holes::analysis

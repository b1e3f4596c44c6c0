#include "analysis/reweighting/peak.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/numerics.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

struct IntervalEnd {
  double beta;
  bool falls;  ///< False if the curve ends, or rises as clearly, before it falls.
};

/// Goes from the maximum at `peak` towards higher beta (direction 1) or lower (-1), to where the
/// slope is first so many errors from zero.
IntervalEnd end_of_interval(const Density& density, const Quantity& quantity, double peak,
                            int direction, double errors) {
  const auto fall = [&](double beta) {
    return -direction * pull(density.slope(quantity.of, beta).estimate(), 0);
  };
  std::vector<double> ahead = density.grid();
  std::erase_if(ahead, [&](double beta) { return direction * (beta - peak) <= 0; });
  if (direction < 0) std::ranges::reverse(ahead);
  double last = peak;
  if (!(fall(last) < errors)) return {last, false};
  for (const double beta : ahead) {
    const double here = fall(beta);
    if (!(here > -errors)) break;
    if (here >= errors) {
      return {find_zero([&](double trial) { return fall(trial) - errors; }, std::min(last, beta),
                        std::max(last, beta), 12),
              true};
    }
    last = beta;
  }
  return {last, false};
}

std::optional<ReweightedPeak> peak_between(const Density& density, const Quantity& quantity,
                                           double low, double high) {
  const double beta = find_maximum(
      [&](double trial) { return density.value(quantity.of, trial).value(); }, low, high);
  // One error must serve for both sides of a lopsided interval, so the longer side sets it.
  double error = 0;
  double width = 0;
  for (const int direction : {-1, 1}) {
    const IntervalEnd near =
        end_of_interval(density, quantity, beta, direction, threshold::peak_detection);
    if (!near.falls) return std::nullopt;
    const IntervalEnd far =
        end_of_interval(density, quantity, beta, direction, threshold::peak_cover);
    width += std::abs(near.beta - beta);
    error = std::max(error, std::abs(1 / near.beta - 1 / beta) / threshold::peak_detection);
    if (far.beta > 0)
      error = std::max(error, std::abs(1 / far.beta - 1 / beta) / threshold::peak_cover);
  }
  // A curve is flat at its maximum, so the noise of the place does not widen the height's error.
  // But the maximum of a noisy curve is too high, by half the error of the slope times that of the
  // place.
  const double beta_error = width / (2 * threshold::peak_detection);
  const Resampled slope = density.slope(quantity.of, beta);
  const double excess = slope.estimate().error * beta_error / 2;
  // The place moves with the slope there, which gives it its covariance with the rest of the curve.
  const Resampled shift = (slope.unbiased() - slope.estimate().value) / slope.estimate().error;
  return ReweightedPeak{1 / beta - error * shift, density.value(quantity.of, beta) - excess};
}

struct Maximum {
  ReweightedPeak peak;
  double binder;
  double steepness;  ///< Of the Binder cumulant, which is greatest near T_c.
};

std::vector<Maximum> maxima_of(const Curve& curve, std::span<const Density> densities,
                               const Quantity& quantity) {
  const OfMeans binder = analysis::quantity("binder").of;
  std::vector<Maximum> maxima;
  for (std::size_t k = 0; k < densities.size(); ++k) {
    const std::vector<CurvePoint>& points = curve.segments[k];
    const auto height = [&](std::size_t i) { return points[i].quantities[quantity.name].value; };
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (!(height(i) > height(i - 1) && height(i) >= height(i + 1))) continue;
      const auto peak =
          peak_between(densities[k], quantity, points[i - 1].beta, points[i + 1].beta);
      if (!peak) continue;
      const double beta = 1 / peak->temperature.value();
      maxima.push_back({*peak, densities[k].value(binder, beta).value(),
                        std::abs(densities[k].slope(binder, beta).value())});
    }
  }
  return maxima;
}

}  // namespace

void add_peaks(Curve& curve, std::span<const Density> densities) {
  const std::vector<Maximum> magnetic = maxima_of(curve, densities, quantity("susceptibility"));
  if (!magnetic.empty()) {
    curve.susceptibility_peak = std::ranges::max_element(magnetic, {}, &Maximum::steepness)->peak;
  }
  std::vector<Maximum> maxima = maxima_of(curve, densities, quantity("specific_heat"));
  const bool has_transition = curve.group.geometry.has_transition();
  for (auto& [peak, binder, steepness] : maxima) {
    peak.is_critical = has_transition && binder > threshold::least_spike_binder &&
                       binder < threshold::most_spike_binder;
  }
  std::ranges::stable_sort(maxima, std::greater(), [&](const Maximum& maximum) {
    return std::pair(maximum.peak.is_critical,
                     has_transition ? maximum.steepness : maximum.peak.height.value());
  });
  for (const Maximum& maximum : maxima) curve.maxima.push_back(maximum.peak);
}

}  // namespace ising_holes::analysis

#include "analysis/reweighting/peak.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/numerics.hpp"
#include "analysis/reweighting/smooth_curve.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// A quantity against beta, with a grid that resolves it.
struct Profile {
  OfBeta value;
  OfBeta slope;
  std::vector<double> grid;
};

Profile profile_of(const Density& density, const Quantity& quantity) {
  return {[&](double beta) { return density.value(quantity.of, beta); },
          [&](double beta) { return density.slope(quantity.of, beta); }, density.grid()};
}

Profile profile_of(const SmoothCurve& fit) {
  constexpr int steps = 40;
  Profile profile{[&](double beta) { return fit.value(beta); },
                  [&](double beta) { return fit.slope(beta); },
                  {}};
  for (int i = 0; i <= steps; ++i)
    profile.grid.push_back(std::lerp(fit.range().low, fit.range().high, 1.0 * i / steps));
  return profile;
}

struct IntervalEnd {
  double beta;
  bool falls;  ///< False if the curve ends, or rises as clearly, before it falls.
};

/// Goes from the maximum at `peak` towards higher beta (direction 1) or lower (-1), to where the
/// slope is first so many errors from zero.
IntervalEnd end_of_interval(const Profile& profile, double peak, int direction, double errors) {
  const auto fall = [&](double beta) {
    return -direction * pull(profile.slope(beta).estimate(), 0);
  };
  std::vector<double> ahead = profile.grid;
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

struct FoundPeak {
  ReweightedPeak peak{};
  BetaRange flat{};        ///< Fieller's interval, in which the slope is consistent with zero.
  bool is_covered = true;  ///< Whether the profile also reaches the ends of the wider interval.
};

std::optional<FoundPeak> peak_between(const Profile& profile, double low, double high) {
  const double beta =
      find_maximum([&](double trial) { return profile.value(trial).value(); }, low, high);
  FoundPeak found;
  // One error must serve for both sides of a lopsided interval, so the longer side sets it.
  double error = 0;
  for (const int direction : {-1, 1}) {
    const IntervalEnd near = end_of_interval(profile, beta, direction, threshold::peak_detection);
    if (!near.falls) return std::nullopt;
    const IntervalEnd far = end_of_interval(profile, beta, direction, threshold::peak_cover);
    (direction < 0 ? found.flat.low : found.flat.high) = near.beta;
    found.is_covered = found.is_covered && far.falls;
    error = std::max(error, std::abs(1 / near.beta - 1 / beta) / threshold::peak_detection);
    if (far.beta > 0)
      error = std::max(error, std::abs(1 / far.beta - 1 / beta) / threshold::peak_cover);
  }
  // A curve is flat at its maximum, so the noise of the place does not widen the height's error.
  // But the maximum of a noisy curve is too high, by half the error of the slope times that of the
  // place.
  const double beta_error = (found.flat.high - found.flat.low) / (2 * threshold::peak_detection);
  const Resampled slope = profile.slope(beta);
  const double excess = slope.estimate().error * beta_error / 2;
  // The place moves with the slope there, which gives it its covariance with the rest of the curve.
  const Resampled shift = (slope.unbiased() - slope.estimate().value) / slope.estimate().error;
  found.peak = {1 / beta - error * shift, profile.value(beta) - excess};
  return found;
}

/// The maximum of a smooth fit within the range where the curve is flat, if the fit shows it
/// clearly.
std::optional<ReweightedPeak> smoothed_peak(const Profile& curve, const BetaRange& flat) {
  const std::optional<SmoothCurve> fit =
      widest_smooth_curve(curve.value, flat, {curve.grid.front(), curve.grid.back()});
  if (!fit || !(fit->slope(flat.low).value() > 0 && fit->slope(flat.high).value() < 0))
    return std::nullopt;
  const std::optional<FoundPeak> found = peak_between(profile_of(*fit), flat.low, flat.high);
  return found && found->is_covered ? std::optional(found->peak) : std::nullopt;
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
    const Profile profile = profile_of(densities[k], quantity);
    double smoothed_up_to = 0;  // One fit stands for all the maxima that noise puts on its top.
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (points[i].beta < smoothed_up_to ||
          !(height(i) > height(i - 1) && height(i) >= height(i + 1)))
        continue;
      const auto found = peak_between(profile, points[i - 1].beta, points[i + 1].beta);
      if (!found) continue;
      const std::optional<ReweightedPeak> smoothed = smoothed_peak(profile, found->flat);
      if (smoothed) smoothed_up_to = found->flat.high;
      const ReweightedPeak peak = smoothed.value_or(found->peak);
      const double beta = 1 / peak.temperature.value();
      maxima.push_back({peak, densities[k].value(binder, beta).value(),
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

std::optional<ReweightedPeak> expected_peak(const Density& density,
                                            const std::function<double(double)>& heat,
                                            double noise_factor) {
  const Profile noisy = profile_of(density, quantity("specific_heat"));
  const auto noise_of = [&](const Resampled& value) {
    return value.unbiased(noise_factor) - value.unbiased().value();
  };
  const std::vector<double>& grid = noisy.grid;
  const double step = 1e-4 * (grid.back() - grid.front());
  const Profile profile{[&](double beta) { return heat(beta) + noise_of(noisy.value(beta)); },
                        [&](double beta) {
                          return (heat(beta + step) - heat(beta - step)) / (2 * step) +
                                 noise_of(noisy.slope(beta));
                        },
                        grid};
  const auto top = std::ranges::max_element(grid.begin() + 1, grid.end() - 1, {}, heat);
  const std::optional<FoundPeak> found = peak_between(profile, top[-1], top[1]);
  if (!found) return std::nullopt;
  return smoothed_peak(profile, found->flat).value_or(found->peak);
}

}  // namespace ising_holes::analysis

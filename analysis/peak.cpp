#include "analysis/peak.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// The interval ends where the slope is this many errors from zero. A shorter one would miss a
/// shoulder on which the true maximum may lie, and a longer one would lose many real peaks.
constexpr double interval_in_errors = 3;

/// Goes from the maximum at `peak` towards higher beta (direction 1) or lower (-1), and returns
/// where the curve first falls clearly. It is undefined if the curve rises clearly or ends before.
double end_of_interval(const Reweighting& segment, const Quantity& quantity, double peak,
                       int direction) {
  const auto fall = [&](double beta) {
    return -direction * pull(jackknife_of(segment.slopes(quantity, beta)), 0);
  };
  std::vector<double> ahead = segment.grid();
  std::erase_if(ahead, [&](double beta) { return direction * (beta - peak) <= 0; });
  if (direction < 0) std::ranges::reverse(ahead);
  double last = peak;
  if (!(fall(last) < interval_in_errors)) return undefined;
  for (const double beta : ahead) {
    const double here = fall(beta);
    if (!(here > -interval_in_errors)) break;
    if (here >= interval_in_errors) {
      return find_zero([&](double trial) { return fall(trial) - interval_in_errors; },
                       std::min(last, beta), std::max(last, beta), 12);
    }
    last = beta;
  }
  return undefined;
}

std::optional<ReweightedPeak> peak_between(const Reweighting& segment, const Quantity& quantity,
                                           double low, double high) {
  const double beta = find_maximum(
      [&](double trial) { return quantity.of(segment.at(trial, all_data)); }, low, high);
  const double hot = end_of_interval(segment, quantity, beta, -1);
  const double cold = end_of_interval(segment, quantity, beta, 1);
  if (!(hot > 0 && cold > 0)) return std::nullopt;
  // A curve is flat at its maximum, so the noise of the place does not widen the height's error.
  // But the maximum of a noisy curve is too high, by half the error of the slope times that of the
  // place.
  Estimate height = jackknife_of(segment.values(quantity, beta));
  const double beta_error = (cold - hot) / (2 * interval_in_errors);
  height.value -= jackknife_of(segment.slopes(quantity, beta)).error * beta_error / 2;
  // One error must serve for both sides of a lopsided interval, so the longer side sets it.
  const double longer_side = std::max(1 / hot - 1 / beta, 1 / beta - 1 / cold);
  return ReweightedPeak{{1 / beta, longer_side / interval_in_errors}, height};
}

}  // namespace

std::optional<ReweightedPeak> find_peak(const Curve& curve, std::span<const Reweighting> segments,
                                        const Quantity& quantity) {
  std::optional<ReweightedPeak> best;
  double steepest = -1;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const std::vector<CurvePoint>& points = curve.segments[k];
    const auto height = [&](std::size_t i) { return points[i].quantities[quantity.name].value; };
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (!(height(i) > height(i - 1) && height(i) >= height(i + 1))) continue;
      const double slope =
          std::abs(segments[k].slope(analysis::quantity("binder"), points[i].beta, all_data));
      if (slope <= steepest) continue;
      const auto peak = peak_between(segments[k], quantity, points[i - 1].beta, points[i + 1].beta);
      if (!peak) continue;
      best = peak;
      steepest = slope;
    }
  }
  return best;
}

}  // namespace ising_holes::analysis

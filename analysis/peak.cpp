#include "analysis/peak.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// A peak is reported if the slope is this many errors from zero on both sides. Asking for more
/// would lose many real peaks.
constexpr double detection_in_errors = 3;
/// But a flat stretch of a curve offers several places for such a slope, and shows one by chance in
/// about one study in a hundred. So the error must also cover the interval for this many errors.
constexpr double cover_in_errors = 4;

struct IntervalEnd {
  double beta;
  bool falls;  ///< False if the curve ends, or rises as clearly, before it falls.
};

/// Goes from the maximum at `peak` towards higher beta (direction 1) or lower (-1), to where the
/// slope is first so many errors from zero.
IntervalEnd end_of_interval(const Reweighting& segment, const Quantity& quantity, double peak,
                            int direction, double errors) {
  const auto fall = [&](double beta) {
    return -direction * pull(jackknife_of(segment.slopes(quantity, beta)), 0);
  };
  std::vector<double> ahead = segment.grid();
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

std::optional<ReweightedPeak> peak_between(const Reweighting& segment, const Quantity& quantity,
                                           double low, double high) {
  const double beta = find_maximum(
      [&](double trial) { return quantity.of(segment.at(trial, all_data)); }, low, high);
  // One error must serve for both sides of a lopsided interval, so the longer side sets it.
  double error = 0;
  double width = 0;
  for (const int direction : {-1, 1}) {
    const IntervalEnd near =
        end_of_interval(segment, quantity, beta, direction, detection_in_errors);
    if (!near.falls) return std::nullopt;
    const IntervalEnd far = end_of_interval(segment, quantity, beta, direction, cover_in_errors);
    width += std::abs(near.beta - beta);
    error = std::max(error, std::abs(1 / near.beta - 1 / beta) / detection_in_errors);
    if (far.beta > 0) error = std::max(error, std::abs(1 / far.beta - 1 / beta) / cover_in_errors);
  }
  // A curve is flat at its maximum, so the noise of the place does not widen the height's error.
  // But the maximum of a noisy curve is too high, by half the error of the slope times that of the
  // place.
  Estimate height = jackknife_of(segment.values(quantity, beta));
  const double beta_error = width / (2 * detection_in_errors);
  height.value -= jackknife_of(segment.slopes(quantity, beta)).error * beta_error / 2;
  return ReweightedPeak{{1 / beta, error}, height};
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
      if (std::isnan(points[i].quantities[quantity.name].error)) continue;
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

#include "analysis/curves.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/parallel.hpp"
#include "analysis/peak.hpp"

namespace ising_holes::analysis {
namespace {

/// Histograms are made this many at a time, in parallel, which bounds their memory.
constexpr std::size_t batch_size = 16;

CurvePoint curve_point(const Reweighting& segment, double beta) {
  const std::vector<Means> means = segment.at(beta);
  CurvePoint point{beta, {}};
  for (const Quantity& quantity : quantity_table()) {
    point.quantities.values.push_back(
        jackknife_of(for_each_sample([&](std::size_t s) { return quantity.of(means[s]); })));
  }
  return point;
}

/// A quantity that rests on too few events at a simulated point has no error there. The curve rests
/// on the same events, so it has none up to the neighbouring points. `simulated` is by rising beta.
void withhold_errors(CurvePoint& point, std::span<const PointEstimates* const> simulated) {
  for (std::size_t k = 0; k < simulated.size(); ++k) {
    if (k > 0 && point.beta <= simulated[k - 1]->beta) break;
    if (k + 1 < simulated.size() && point.beta >= simulated[k + 1]->beta) continue;
    const std::vector<Estimate>& own = simulated[k]->estimates.quantities.values;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (std::isfinite(own[i].value) && std::isnan(own[i].error))
        point.quantities.values[i].error = undefined;
    }
  }
}

/// Takes a group's histograms at rising beta, and joins each to the last by Bennett's step.
class CurveBuilder {
 public:
  explicit CurveBuilder(const Group& group)
      : result_{.curve = {group}},
        spins_(static_cast<double>(lattice_counts(group.model, group.size).spins)),
        log_z_(spins_ * std::numbers::ln2) {}

  void add(PointEstimates& point, Histogram histogram) {
    Step step;
    if (last_) {
      step = step_between(*last_, histogram);
    } else if (point.beta > 0) {
      step = step_from_infinite_temperature(histogram).value_or(Step{});
    }
    if (last_ && !step.reliable) {
      result_.gaps.push_back({last_->beta, point.beta, step.overlap});
      close_segment();
    }
    reaches_zero_ = point.beta == 0 || (reaches_zero_ && step.reliable);
    if (reaches_zero_ && point.beta > 0) set_free_energy(point, step);
    histograms_.add(histogram, step);
    simulated_.push_back(&point);
    last_ = std::move(histogram);
  }

  ReweightedGroup finish() && {
    close_segment();
    Curve& curve = result_.curve;
    curve.specific_heat_peak = find_peak(curve, result_.segments, quantity("specific_heat"));
    curve.susceptibility_peak = find_peak(curve, result_.segments, quantity("susceptibility"));
    return std::move(result_);
  }

 private:
  void close_segment() {
    if (histograms_.spans_a_range()) {
      const Group& group = result_.curve.group;
      const Reweighting& segment =
          result_.segments.emplace_back(histograms_, group.model, group.size);
      std::vector<CurvePoint>& points = result_.curve.segments.emplace_back(segment.grid().size());
      parallel_for(points.size(), [&](std::size_t i) {
        points[i] = curve_point(segment, segment.grid()[i]);
        withhold_errors(points[i], simulated_);
      });
    }
    histograms_ = {};
    simulated_.clear();
  }

  void set_free_energy(PointEstimates& point, const Step& step) {
    point.step_error = {variance(step), covariance(last_step_, step)};
    log_z_ += step.value;
    log_z_variance_ += point.step_error.variance + 2 * point.step_error.covariance;
    const double scale = point.beta * spins_;
    // Near beta = 0 the rounding of ln Z, a few units in its last place, outweighs the noise.
    const double error = std::max(std::sqrt(std::abs(log_z_variance_)), 0x1p-50 * log_z_);
    point.free_energy = {-log_z_ / scale, error / scale};
    last_step_ = step;
  }

  ReweightedGroup result_;
  double spins_;
  std::optional<Histogram> last_;
  HistogramSum histograms_;
  std::vector<const PointEstimates*> simulated_;  ///< Those of the open segment.
  bool reaches_zero_ = true;  ///< Whether reliable steps lead from beta = 0 to the last histogram.
  Step last_step_;
  double log_z_;
  double log_z_variance_ = 0;
};

}  // namespace

ReweightedGroup reweight(std::span<const Simulation> simulations,
                         std::span<PointEstimates> points) {
  std::vector<std::size_t> converged;
  for (std::size_t i = points.size(); i-- > 0;) {
    if (points[i].status == Status::ok) converged.push_back(i);
  }
  CurveBuilder builder(points.front().group);
  for (std::size_t first = 0; first < converged.size(); first += batch_size) {
    std::vector<Histogram> batch(std::min(batch_size, converged.size() - first));
    parallel_for(batch.size(), [&](std::size_t k) {
      const std::size_t i = converged[first + k];
      batch[k] = histogram_of(simulations[i].samples, points[i].estimates);
    });
    for (std::size_t k = 0; k < batch.size(); ++k) {
      builder.add(points[converged[first + k]], std::move(batch[k]));
    }
  }
  return std::move(builder).finish();
}

}  // namespace ising_holes::analysis

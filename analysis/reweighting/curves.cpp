#include "analysis/reweighting/curves.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "analysis/parallel.hpp"
#include "analysis/reweighting/peak.hpp"

namespace ising_holes::analysis {
namespace {

/// Histograms are made this many at a time, in parallel, which bounds their memory.
constexpr std::size_t batch_size = 16;

CurvePoint curve_point(const Density& density, double beta) {
  const std::vector<Resampled> values = quantities_of(density.means_at(beta));
  return {beta, {estimates_of(values)}, reasons_of(values)};
}

/// Takes a group's histograms at rising beta, and joins each to the last by Bennett's step.
class CurveBuilder {
 public:
  explicit CurveBuilder(const Group& group, std::span<const PointEstimates> points)
      : result_{.curve = {group}, .points = points},
        spins_(static_cast<double>(group.geometry.spins(group.size))),
        log_z_(spins_ * std::numbers::ln2) {}

  void add(PointEstimates& point, Histogram histogram) {
    const Step step =
        last_ ? step_between(*last_, histogram) : step_from_infinite_temperature(histogram);
    if (last_ && !step.exists()) {
      result_.curve.gaps.push_back({last_->beta, point.beta, step.overlap});
      close_segment();
    }
    if (point.beta > 0) {
      // Only the chain at this point is shared with a later step.
      log_z_ = (log_z_ + step.rise).merged_except(histogram.source);
      point.free_energy = (log_z_ / (-point.beta * spins_)).estimate();
      if (!std::isnan(point.free_energy.value)) point.step = step.rise;
    }
    histograms_.add(histogram, step);
    last_ = std::move(histogram);
  }

  ReweightedGroup finish() && {
    close_segment();
    add_peaks(result_.curve, result_.densities);
    return std::move(result_);
  }

 private:
  void close_segment() {
    HistogramSum histograms = std::exchange(histograms_, {});
    if (!histograms.spans_a_range()) return;
    const Group& group = result_.curve.group;
    const Density& density =
        result_.densities.emplace_back(std::move(histograms), group.geometry, group.size);
    std::vector<CurvePoint>& points = result_.curve.segments.emplace_back(density.grid().size());
    parallel_for(points.size(),
                 [&](std::size_t i) { points[i] = curve_point(density, density.grid()[i]); });
  }

  ReweightedGroup result_;
  double spins_;
  std::optional<Histogram> last_;
  HistogramSum histograms_;
  Resampled log_z_;  ///< At the last histogram. It is undefined beyond a gap.
};

}  // namespace

const Density* ReweightedGroup::density_at(double beta) const {
  const auto found =
      std::ranges::find_if(densities, [&](const Density& own) { return own.covers(beta); });
  return found != densities.end() ? &*found : nullptr;
}

ReweightedGroup reweight(std::span<const Simulation> simulations,
                         std::span<PointEstimates> points) {
  std::vector<std::size_t> converged;
  for (std::size_t i = points.size(); i-- > 0;) {
    if (points[i].is_ok()) converged.push_back(i);
  }
  CurveBuilder builder(points.front().group, points);
  for (std::size_t first = 0; first < converged.size(); first += batch_size) {
    std::vector<Histogram> batch(std::min(batch_size, converged.size() - first));
    parallel_for(batch.size(), [&](std::size_t k) {
      const std::size_t i = converged[first + k];
      batch[k] = histogram_of(simulations[i].samples, points[i]);
      points[i].selection = {};  // The series are not read again, and a study has many points.
    });
    for (std::size_t k = 0; k < batch.size(); ++k) {
      builder.add(points[converged[first + k]], std::move(batch[k]));
    }
  }
  return std::move(builder).finish();
}

std::vector<Density> densities_of(std::vector<Simulation> simulations) {
  std::ranges::sort(simulations, {}, &Simulation::temperature);
  std::vector<PointEstimates> points(simulations.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Samples& samples = simulations[i].samples;
    static_cast<PointAnalysis&>(points[i]) = analyze_point(samples);
    points[i].group = {samples.geometry(), samples.size, simulations[i].algorithm};
    points[i].beta = samples.beta;
  }
  return reweight(simulations, points).densities;
}

}  // namespace ising_holes::analysis

#include "analysis/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/advice.hpp"
#include "analysis/parallel.hpp"
#include "analysis/peak.hpp"

namespace ising_holes::analysis {
namespace {

/// Histograms are made this many at a time, in parallel, and then given up.
constexpr std::size_t batch_size = 16;

std::vector<CurvePoint> draw(const Reweighting& segment) {
  std::vector<CurvePoint> points;
  for (const double beta : segment.grid()) {
    const std::vector<Observables> samples = segment.at(beta);
    const auto of = [&](double Observables::*quantity) {
      return jackknife_samples([&](std::size_t s) { return samples[s].*quantity; });
    };
    points.push_back({beta, of(&Observables::energy), of(&Observables::specific_heat),
                      of(&Observables::binder)});
  }
  return points;
}

/// Walks through a group's histograms at rising beta.
class Ladder {
 public:
  explicit Ladder(const Group& group)
      : joined_{.curve = {group}},
        spins_(static_cast<double>(lattice_counts(group.model, group.size).spins)) {}

  void add(Point& point, Histogram histogram) {
    Step step;
    if (last_) {
      step = step_between(*last_, histogram);
    } else if (point.beta > 0) {
      step = step_from_infinite_temperature(histogram).value_or(Step{});
    }
    if (last_ && !step.reliable) {
      gaps_.push_back({last_->beta, point.beta, step.overlap});
      close_segment();
    }
    anchored_ = point.beta == 0 || (anchored_ && step.reliable);
    if (anchored_ && point.beta > 0) {
      steps_.push_back(step);
      reached_.push_back(&point);
    }
    pool_.add(histogram, step);
    last_ = std::move(histogram);
  }

  Joined finish(exact::Formula formula) && {
    close_segment();
    set_free_energies();
    joined_.curve.peak = find_peak(joined_.curve, joined_.segments, formula);
    if (!gaps_.empty()) joined_.warnings.push_back(gap_advice(joined_.curve.group, gaps_));
    return std::move(joined_);
  }

 private:
  void close_segment() {
    if (pool_.size() > 1)
      joined_.curve.segments.push_back(draw(joined_.segments.emplace_back(pool_, spins_)));
    pool_ = {};
  }

  void set_free_energies() {
    const double log_z_at_zero = spins_ * std::numbers::ln2;
    const std::vector<Estimate> sums = running_sums(steps_);
    std::vector<double> residuals;
    for (std::size_t k = 0; k < sums.size(); ++k) {
      Point& point = *reached_[k];
      const double scale = point.beta * spins_;
      point.free_energy = {-(log_z_at_zero + sums[k].value) / scale, sums[k].error / scale};
      // Steps too small for a double to resolve beside ln Z itself cannot be tested.
      const double error = sums[k].error;
      if (residuals.size() == k && std::isfinite(point.exact.free_energy) &&
          error > 1e-10 * log_z_at_zero) {
        residuals.push_back((point.exact.free_energy - point.free_energy.value) * scale);
      }
    }
    joined_.free_energy = {
        chi_squared_of_sums(std::span(steps_).first(residuals.size()), residuals),
        std::ssize(residuals)};
  }

  Joined joined_;
  double spins_;
  std::optional<Histogram> last_;
  Pool pool_;
  std::vector<Gap> gaps_;
  bool anchored_ = true;  ///< Do reliable steps lead from beta = 0 to the last histogram?
  std::vector<Step> steps_;
  std::vector<Point*> reached_;  ///< Where each of steps_ ends.
};

}  // namespace

Joined join_temperatures(std::span<const Simulation> simulations, std::span<Point> points,
                         exact::Formula formula) {
  std::vector<std::size_t> converged;
  for (std::size_t i = points.size(); i-- > 0;) {
    if (points[i].status == Status::ok) converged.push_back(i);
  }
  Ladder ladder(points.front().group);
  for (std::size_t first = 0; first < converged.size(); first += batch_size) {
    std::vector<Histogram> batch(std::min(batch_size, converged.size() - first));
    parallel_for(batch.size(), [&](std::size_t k) {
      const std::size_t i = converged[first + k];
      batch[k] = histogram_of(simulations[i].samples, points[i].estimates);
    });
    for (std::size_t k = 0; k < batch.size(); ++k)
      ladder.add(points[converged[first + k]], std::move(batch[k]));
  }
  return std::move(ladder).finish(formula);
}

}  // namespace ising_holes::analysis

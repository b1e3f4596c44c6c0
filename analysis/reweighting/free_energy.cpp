#include "analysis/reweighting/free_energy.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

double logistic(double x) { return 1 / (1 + std::exp(-x)); }

/// The sum of weight(E) over a chain's measurements, on all the data.
template <class Weight>
double sum_over(const Histogram& histogram, Weight weight) {
  double sum = 0;
  for (const Level& level : histogram.levels) {
    sum += level.shares[level_sum::count].value() * weight(level.energy);
  }
  return histogram.total * sum;
}

/// The mean of weight(E), in every sample.
template <class Weight>
Resampled mean_over(const Histogram& histogram, Weight weight) {
  Resampled mean = 0;
  for (const Level& level : histogram.levels) {
    const double own = weight(level.energy);
    mean = derive([own](double sum, double share) { return sum + own * share; }, mean,
                  level.shares[level_sum::count]);
  }
  return mean;
}

}  // namespace

Step step_between(const Histogram& hotter, const Histogram& colder) {
  const double rise = colder.beta - hotter.beta;
  const double middle = (hotter.mean_energy + colder.mean_energy) / 2;
  const double odds = std::log(colder.total / hotter.total);
  // The step is offset - rise * middle. Working about the middle keeps every exponent small.
  double offset = 0;
  const auto log_odds = [&](double energy) { return odds - offset - rise * (energy - middle); };
  const auto seems_colder = [&](double energy) { return logistic(log_odds(energy)); };
  const auto seems_hotter = [&](double energy) { return logistic(-log_odds(energy)); };
  const auto imbalance = [&](double trial) {
    offset = trial;
    return sum_over(hotter, seems_colder) - sum_over(colder, seems_hotter);
  };
  // The root is 0 for two normal distributions of equal width; no overlap survives beyond this.
  constexpr double reach = 30;
  if (!(imbalance(-reach) > 0 && imbalance(reach) < 0)) return {};
  offset = find_zero(imbalance, -reach, reach);

  // The imbalance falls with the offset by the sum of f (1 - f).
  const auto either = [&](double energy) { return seems_colder(energy) * seems_hotter(energy); };
  const double slope = sum_over(hotter, either) + sum_over(colder, either);
  Step step{.overlap = slope * (1 / hotter.total + 1 / colder.total)};
  const double samples = std::min(hotter.independent_samples, colder.independent_samples);
  if (step.overlap < std::max(threshold::least_overlap, threshold::least_shared_samples / samples))
    return step;
  // Leaving out one block moves the root so little that one step of Newton's method finds it.
  step.rise = offset - rise * middle +
              (hotter.total * mean_over(hotter, seems_colder) -
               colder.total * mean_over(colder, seems_hotter)) /
                  slope;
  return step;
}

Step step_from_infinite_temperature(const Histogram& colder) {
  // A frozen, ordered lattice has a narrow spread too, but lies far from the mean of 0 at beta = 0.
  if (colder.beta * colder.energy_spread > threshold::reach_to_infinite_temperature ||
      std::abs(colder.mean_energy) > colder.energy_spread)
    return {};
  const Resampled excess = mean_over(colder, [&](double energy) {
    return std::expm1(colder.beta * (energy - colder.mean_energy));
  });
  return {derive([](double shift, double x) { return shift - std::log1p(x); },
                 -colder.beta * colder.mean_energy, excess),
          1};
}

}  // namespace ising_holes::analysis

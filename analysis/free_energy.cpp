#include "analysis/free_energy.hpp"

#include <cmath>
#include <numeric>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// Bennett's step has the variance (1 / overlap - 1) (2 / samples). These limits keep its error
/// under 0.2, so that it is nearly linear in the data and a jackknife holds.
constexpr double least_overlap = 0.05;
constexpr double least_shared_samples = 50;

double logistic(double x) { return 1 / (1 + std::exp(-x)); }

template <class Weight>
double weighted_sum(const Histogram& histogram, Weight weight) {
  double sum = 0;
  for (const auto& [key, level] : histogram.levels) {
    const PerBlock& counts = level.sums[level_sum::count];
    sum += std::reduce(counts.begin(), counts.end()) * weight(level.energy);
  }
  return sum;
}

/// How `scale` times weighted_sum changes when each block is left out and the other blocks are
/// scaled up to the same number of measurements.
template <class Weight>
PerBlock shifts_without_blocks(const Histogram& histogram, Weight weight, double scale) {
  PerBlock sums{};
  for (const auto& [key, level] : histogram.levels) {
    const double w = weight(level.energy);
    for (std::size_t j = 0; j < reweighting_blocks; ++j)
      sums[j] += level.sums[level_sum::count][j] * w;
  }
  const double whole = std::reduce(sums.begin(), sums.end());
  for (std::size_t j = 0; j < reweighting_blocks; ++j) {
    const double share = histogram.sizes[j] / histogram.total;
    sums[j] = scale * (share * whole - sums[j]) / (1 - share);
  }
  return sums;
}

double jackknife_covariance(const PerBlock& a, const PerBlock& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) * (1 - 1.0 / reweighting_blocks);
}

}  // namespace

Step step_between(const Histogram& hotter, const Histogram& colder) {
  const double rise = colder.beta - hotter.beta;
  const double middle = (hotter.mean_energy + colder.mean_energy) / 2;
  const double odds = std::log(colder.total / hotter.total);
  // The log odds that a measurement came from the colder chain, if the step is
  // offset - rise * middle. Working about the middle keeps every exponent small.
  double offset = 0;
  const auto log_odds = [&](double energy) { return odds - offset - rise * (energy - middle); };
  const auto seems_colder = [&](double energy) { return logistic(log_odds(energy)); };
  const auto seems_hotter = [&](double energy) { return logistic(-log_odds(energy)); };
  const auto imbalance = [&](double trial) {
    offset = trial;
    return weighted_sum(hotter, seems_colder) - weighted_sum(colder, seems_hotter);
  };
  // The root is 0 for two normal distributions of equal width; no overlap survives beyond this.
  constexpr double reach = 30;
  if (!(imbalance(-reach) > 0 && imbalance(reach) < 0)) return {};
  offset = find_zero(imbalance, -reach, reach);

  // The derivative of the imbalance is the sum of the Fermi weights f (1 - f).
  const auto fermi_weight = [&](double energy) {
    return seems_colder(energy) * seems_hotter(energy);
  };
  const double slope = weighted_sum(hotter, fermi_weight) + weighted_sum(colder, fermi_weight);
  Step step{.value = offset - rise * middle,
            .overlap = slope * (1 / hotter.total + 1 / colder.total)};
  const double samples = std::min(hotter.independent_samples, colder.independent_samples);
  step.reliable = step.overlap >= least_overlap && step.overlap * samples >= least_shared_samples;
  if (!step.reliable) return step;
  // Leaving out one block moves the root so little that one Newton step finds it.
  step.without_hotter = shifts_without_blocks(hotter, seems_colder, 1 / slope);
  step.without_colder = shifts_without_blocks(colder, seems_hotter, -1 / slope);
  return step;
}

std::optional<Step> step_from_infinite_temperature(const Histogram& colder) {
  // Up to here the weights exp(beta E) keep the share exp(-0.5^2) = 78% of the samples.
  if (colder.beta * colder.energy_spread > 0.5) return std::nullopt;
  // Z(0) / Z(beta) is the mean of exp(beta E).
  const auto excess = [&](double energy) {
    return std::expm1(colder.beta * (energy - colder.mean_energy));
  };
  const double mean_excess = weighted_sum(colder, excess) / colder.total;
  // A frozen, ordered lattice has a narrow spread too, but lies far from the mean of 0 at beta = 0.
  if (std::abs(colder.mean_energy) > colder.energy_spread) return std::nullopt;
  return Step{.value = -colder.beta * colder.mean_energy - std::log1p(mean_excess),
              .overlap = 1,
              .reliable = true,
              .without_colder =
                  shifts_without_blocks(colder, excess, -1 / (colder.total * (1 + mean_excess)))};
}

double variance(const Step& step) {
  return jackknife_covariance(step.without_hotter, step.without_hotter) +
         jackknife_covariance(step.without_colder, step.without_colder);
}

double covariance(const Step& earlier, const Step& later) {
  return jackknife_covariance(earlier.without_colder, later.without_hotter);
}

}  // namespace ising_holes::analysis

#include "analysis/convergence.hpp"

#include <cmath>

#include "analysis/distributions.hpp"

namespace ising_holes::analysis {
namespace {

constexpr double thermalization_taus = 20;
constexpr double least_taus = 400;             // In all replicas together: 200 independent samples.
constexpr double least_taus_per_replica = 20;  // A shorter replica cannot show its own tau.
constexpr double most_variance_noise = 0.1;    // As from 100 rare events.

std::span<const Moments> after(const std::vector<Moments>& bins, std::size_t skip) {
  return std::span(bins).subspan(std::min(skip, bins.size()));
}

/// An analysis of variance: do the replicas' means of E, or of |M|, scatter more than the noise
/// within each explains? That noise is itself uncertain, so half as much again is allowed.
bool replicas_disagree(const ReplicaBins& replicas, std::size_t skip) {
  std::vector<Moments> means;
  std::vector<Moments> centred;
  for (const auto& replica : replicas) {
    if (after(replica, skip).empty()) continue;
    means.push_back(merge(after(replica, skip)));
    for (Moments bin : after(replica, skip)) {
      bin.energy -= means.back().energy;
      bin.order -= means.back().order;
      centred.push_back(bin);
    }
  }
  const auto count = static_cast<double>(means.size());
  if (count < 2) return false;
  const Correlations tau = correlations(centred);
  const Moments within = merge(centred);
  const Moments whole = merge(means);
  if (whole.count < 100 * tau.slowest * count) return false;  // Too short to tell.
  const auto scatters = [&](double total_squares, double within_squares, double within_tau) {
    const double noise = 1.5 * 2 * within_tau * within_squares / whole.count;
    return noise > 0 &&
           chi_squared_tail((total_squares - within_squares) / noise, count - 1) < 1e-5;
  };
  return scatters(whole.energy_squares, within.energy_squares, tau.energy) ||
         scatters(whole.order_squares, within.order_squares, tau.order);
}

}  // namespace

std::vector<Moments> concatenate(const ReplicaBins& replicas, std::size_t skip) {
  std::vector<Moments> bins;
  for (const auto& replica : replicas) {
    const auto kept = after(replica, skip);
    bins.insert(bins.end(), kept.begin(), kept.end());
  }
  return bins;
}

std::size_t unthermalized_bins(const ReplicaBins& replicas, double width, double thermalized) {
  std::size_t half = 0;
  for (const auto& replica : replicas) half = std::max(half, replica.size() / 2);
  if (half == 0) return 0;
  // The later halves are the yardstick, since a transient would inflate tau and the spread.
  const std::vector<Moments> late = concatenate(replicas, half);
  const Moments settled = merge(late);
  const Correlations tau = correlations(late);
  const double missing = thermalization_taus * tau.slowest - thermalized;
  auto bins = static_cast<std::size_t>(
      std::clamp(std::ceil(missing / width), 0.0, static_cast<double>(half)));

  const double bin_variance =
      settled.energy_squares / settled.count * std::min(1.0, 2 * tau.energy / width);
  if (bin_variance == 0 || tau.variance_noise > most_variance_noise) return bins;
  for (const auto& replica : replicas) {
    const auto settles = std::ranges::find_if(replica, [&](const Moments& bin) {
      return std::abs(bin.energy - settled.energy) < 8 * std::sqrt(bin_variance);
    });
    bins = std::max<std::size_t>(bins, 2 * (settles - replica.begin()));
  }
  return std::min(bins, half);
}

Judgement judge_convergence(const ReplicaBins& replicas, std::size_t skip,
                            const Correlations& pooled) {
  const Moments whole = merge(concatenate(replicas, skip));
  const double taus =
      std::max(least_taus, least_taus_per_replica * static_cast<double>(replicas.size()));
  const double too_short = taus * pooled.slowest / std::max(whole.count, 1.0);
  const double too_noisy = std::pow(pooled.variance_noise / most_variance_noise, 2);

  if (whole.count >= 20 && whole.energy_squares == 0) {
    // No event was seen where a hundred are needed.
    return {Convergence::frozen, 1 / (most_variance_noise * most_variance_noise)};
  }
  if (replicas_disagree(replicas, skip))
    return {Convergence::replicas_disagree, std::max(too_short, 5.0)};
  if (too_short <= 1 && too_noisy <= 1)
    return {Convergence::converged, std::max(too_short, too_noisy)};
  // For normally distributed energies the two shortfalls are about equal.
  return {too_noisy > 4 * too_short ? Convergence::frozen : Convergence::too_short,
          std::max(too_short, too_noisy)};
}

}  // namespace ising_holes::analysis

#include "analysis/estimates.hpp"

#include <cmath>

#include "analysis/convergence.hpp"
#include "analysis/jackknife.hpp"
#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

/// Series are first cut to about this many bins, which fix tau to a few per cent.
constexpr std::int64_t most_bins = 1 << 14;
constexpr double taus_per_block = 50;
constexpr double least_blocks = 32;
constexpr double most_blocks = 256;

std::int64_t bin_width(const std::vector<Series>& replicas) {
  std::int64_t total = 0;
  std::int64_t longest = 0;
  for (const Series& series : replicas) {
    total += series.length;
    longest = std::max(longest, series.length);
  }
  return std::max<std::int64_t>(1, std::min((total + most_bins - 1) / most_bins, longest / 64));
}

/// The data with each block left out, built from both ends so that nothing is subtracted.
struct Blocks {
  Moments whole;
  std::vector<Moments> left_out;
  std::vector<double> sizes;

  Blocks(std::span<const Moments> bins, std::size_t count) : left_out(count) {
    std::vector<Moments> blocks;
    for (std::size_t j = 0; j < count; ++j) {
      const std::size_t first = j * bins.size() / count;
      blocks.push_back(merge(bins.subspan(first, (j + 1) * bins.size() / count - first)));
      sizes.push_back(blocks[j].count);
      left_out[j] = whole;
      whole = merge(whole, blocks[j]);
    }
    Moments later;
    for (std::size_t j = count; j-- > 0;) {
      left_out[j] = merge(left_out[j], later);
      later = merge(blocks[j], later);
    }
  }

  template <class Statistic>
  [[nodiscard]] Jackknife jackknife(Statistic statistic) const {
    std::vector<double> values(left_out.size());
    std::ranges::transform(left_out, values.begin(), statistic);
    return {statistic(whole), values, sizes};
  }
};

double binder_of(const Moments& m) {
  const double second = m.order * m.order + m.order_squares / m.count;
  return 1 - m.order_fourths / m.count / (3 * second * second);
}

/// Rounded up to two digits, since it is only advice.
double round_up(double value) {
  const double step = std::pow(10.0, std::max(0.0, std::floor(std::log10(value)) - 1));
  return std::ceil(value / step) * step;
}

}  // namespace

double pull(const Estimate& estimate, double exact) {
  return estimate.error > 0 ? (estimate.value - exact) / estimate.error : undefined;
}

Series series_of(std::span<const Measurement> measurements) {
  return {std::ssize(measurements),
          [measurements](std::int64_t first, std::span<Measurement> part) {
            std::ranges::copy(measurements.subspan(first, part.size()), part.begin());
          }};
}

Estimates estimate(const Samples& samples) {
  const Counts torus = lattice_counts(samples.model, samples.size);
  validate_beta(samples.beta);
  if (samples.measure_every < 1) throw InputError("measure_every must be at least 1");
  const auto spins = static_cast<double>(torus.spins);
  const auto every = static_cast<double>(samples.measure_every);
  const double beta = samples.beta;

  const std::int64_t width = bin_width(samples.replicas);
  ReplicaBins replicas;
  for (const Series& series : samples.replicas) {
    if (series.length > 0) replicas.push_back(bin_series(samples.model, torus, series, width));
  }
  if (replicas.empty()) return {};
  const std::size_t skip = unthermalized_bins(replicas, static_cast<double>(width),
                                              static_cast<double>(samples.thermalization) / every);
  const std::vector<Moments> bins = concatenate(replicas, skip);
  const Correlations tau = correlations(bins);
  const double count = merge(bins).count;

  const double wanted =
      std::clamp(count / (taus_per_block * tau.slowest), least_blocks, most_blocks);
  const Blocks blocks(bins, std::min(bins.size(), static_cast<std::size_t>(wanted)));
  const auto finish = [&](const Jackknife& jackknife, double its_tau) {
    Estimate result = jackknife.estimate();
    result.error *= block_correction(its_tau, count / static_cast<double>(blocks.sizes.size()));
    return result;
  };
  const Jackknife energy = blocks.jackknife([&](const Moments& m) { return m.energy / spins; });
  const Jackknife heat = blocks.jackknife(
      [&](const Moments& m) { return beta * beta * m.energy_squares / m.count / spins; });
  const Jackknife order = blocks.jackknife([&](const Moments& m) { return m.order / spins; });
  const Jackknife response =
      blocks.jackknife([&](const Moments& m) { return beta * m.order_squares / m.count / spins; });

  Estimates result;
  result.energy = finish(energy, tau.energy);
  result.specific_heat = finish(heat, tau.energy);
  result.abs_magnetization = finish(order, tau.order);
  result.susceptibility = finish(response, tau.order);
  result.binder = finish(blocks.jackknife(binder_of), tau.order);
  if (blocks.whole.energy_squares > 0) result.tau_energy = tau.energy * every;
  const double errors = energy.estimate().error * heat.estimate().error;
  if (errors > 0) result.correlation = energy.covariance(heat) / errors;
  result.energy_spread = std::sqrt(blocks.whole.energy_squares / count);
  result.independent_samples = count / (2 * tau.slowest);
  result.blocks = std::ssize(blocks.sizes);
  result.dropped = static_cast<std::int64_t>(skip) * width;

  const Judgement judgement = judge_convergence(replicas, skip, tau);
  result.convergence = judgement.convergence;
  result.shortfall = judgement.shortfall;
  if (result.convergence != Convergence::converged) {
    // Twice the shortfall, since a short series tends to understate its tau.
    const double each = count / static_cast<double>(replicas.size());
    result.sweeps_needed =
        round_up(every * (2 * judgement.shortfall * each + static_cast<double>(result.dropped)));
  }
  return result;
}

}  // namespace ising_holes::analysis

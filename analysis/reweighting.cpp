#include "analysis/reweighting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/jackknife.hpp"

namespace ising_holes::analysis {
namespace {

/// Terms this far below the largest, in the exponent, add nothing that a double could show.
constexpr double negligible = 50;

/// The sum over the blocks in each sample.
PerSample leave_out(const PerBlock& blocks) {
  PerSample sums{};
  sums[all_data] = std::reduce(blocks.begin(), blocks.end());
  for (std::size_t j = 0; j < reweighting_blocks; ++j) sums[j] = sums[all_data] - blocks[j];
  return sums;
}

}  // namespace

Estimate jackknife_samples(const std::function<double(std::size_t)>& statistic) {
  const double whole = statistic(all_data);
  if (std::isnan(whole)) return {};
  PerBlock left_out{};
  for (std::size_t j = 0; j < reweighting_blocks; ++j) left_out[j] = statistic(j);
  return Jackknife(whole, left_out).estimate();
}

void Pool::add(const Histogram& histogram, const Step& step) {
  Chain chain{histogram.beta, 0, leave_out(histogram.sizes)};
  if (!chains_.empty()) {
    chain.log_z = chains_.back().log_z + step.value;
    for (std::size_t j = 0; j < reweighting_blocks; ++j) {
      log_z_shifts_[j] += step.without_hotter[j] + step.without_colder[j];
      chain.weight[j] *= std::exp(-log_z_shifts_[j]);
    }
  }
  chains_.push_back(chain);
  analysis::add(levels_, histogram.levels);
}

Reweighting::Reweighting(const Pool& pool, double spins) : spins_(spins) {
  const std::size_t gaps = pool.size() - 1;
  const std::size_t per_gap = std::clamp<std::size_t>(200 / gaps, 1, 12);
  const std::size_t stride = (gaps + 199) / 200;
  for (std::size_t k = 0; k < gaps; k += stride) {
    for (std::size_t i = 0; i < per_gap; ++i) {
      grid_.push_back(std::lerp(pool.chains_[k].beta, pool.chains_[k + 1].beta,
                                static_cast<double>(i) / static_cast<double>(per_gap)));
    }
  }
  grid_.push_back(pool.chains_.back().beta);

  for (const auto& [key, level] : pool.levels_) {
    const double energy = level.energy;
    const auto exponent = [&](const Pool::Chain& chain) {
      return -chain.beta * energy - chain.log_z;
    };
    const double largest = exponent(*std::ranges::max_element(pool.chains_, {}, exponent));
    PerSample expected{};
    for (const Pool::Chain& chain : pool.chains_) {
      if (exponent(chain) < largest - negligible) continue;
      const double factor = std::exp(exponent(chain) - largest);
      for (std::size_t s = 0; s <= all_data; ++s) expected[s] += factor * chain.weight[s];
    }
    State state{energy, -largest, leave_out(level.count), leave_out(level.second),
                leave_out(level.fourth)};
    for (std::size_t s = 0; s <= all_data; ++s) {
      state.count[s] /= expected[s];
      state.second[s] /= expected[s];
      state.fourth[s] /= expected[s];
    }
    states_.push_back(state);
  }
}

Observables Reweighting::at(double beta, std::size_t sample) const {
  return evaluate(beta, sample, sample)[0];
}

std::vector<Observables> Reweighting::at(double beta) const { return evaluate(beta, 0, all_data); }

std::vector<Observables> Reweighting::evaluate(double beta, std::size_t first,
                                               std::size_t last) const {
  const auto exponent = [&](const State& state) { return state.log_density - beta * state.energy; };
  const State& top = *std::ranges::max_element(states_, {}, exponent);
  PerSample norm{};
  PerSample shift{};
  PerSample square{};
  PerSample second{};
  PerSample fourth{};
  for (const State& state : states_) {
    if (exponent(state) < exponent(top) - negligible) continue;
    const double factor = std::exp(exponent(state) - exponent(top));
    const double offset = state.energy - top.energy;  // About the bulk, so nothing cancels.
    for (std::size_t s = first; s <= last; ++s) {
      const double weight = factor * state.count[s];
      norm[s] += weight;
      shift[s] += weight * offset;
      square[s] += weight * offset * offset;
      second[s] += factor * state.second[s];
      fourth[s] += factor * state.fourth[s];
    }
  }
  std::vector<Observables> samples;
  for (std::size_t s = first; s <= last; ++s) {
    const double mean = shift[s] / norm[s];
    samples.push_back({(top.energy + mean) / spins_,
                       beta * beta * (square[s] / norm[s] - mean * mean) / spins_,
                       1 - fourth[s] * norm[s] / (3 * second[s] * second[s])});
  }
  return samples;
}

}  // namespace ising_holes::analysis

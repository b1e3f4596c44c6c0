#include "analysis/reweighting/density.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::analysis {
namespace {

constexpr std::size_t all_data = reweighting_blocks;

/// Terms this far below the largest, in the exponent, add nothing that a double could show.
constexpr double negligible = 50;

/// A curve changes over a range in beta of about 1 / (the spread of the energy). In this share of
/// that range it is straight to 1e-6, and still changes by far more than its rounding errors.
constexpr double least_step_in_spreads = 1e-3;

/// About 200 points, and up to 12 from one simulated temperature to the next. Simulated values of
/// beta closer together than `least_step` count as one.
std::vector<double> grid_between(const std::vector<double>& betas, double least_step) {
  constexpr std::size_t points = 200;
  std::vector<double> distinct{betas.front()};
  for (const double beta : betas) {
    if (beta - distinct.back() >= least_step) distinct.push_back(beta);
  }
  distinct.back() = betas.back();

  const std::size_t gaps = distinct.size() - 1;
  const std::size_t per_gap = std::clamp<std::size_t>(points / gaps, 1, 12);
  std::vector<double> grid;
  for (std::size_t k = 0; k < gaps; k += (gaps + points - 1) / points) {
    for (std::size_t i = 0; i < per_gap; ++i) {
      grid.push_back(std::lerp(distinct[k], distinct[k + 1],
                               static_cast<double>(i) / static_cast<double>(per_gap)));
    }
  }
  grid.push_back(distinct.back());
  return grid;
}

/// f at a resampled beta. The samples of beta lie far closer together than the scale on which f
/// changes, so Taylor's series to second order gives them all from three values of f.
template <class Function>
Resampled expanded(Function f, const Resampled& beta, double step) {
  Resampled here = f(beta.value());
  if (covariance(beta, beta) == 0) return here;
  const Resampled below = f(beta.value() - step);
  const Resampled above = f(beta.value() + step);
  const Resampled steps = (beta - beta.value()) / step;
  return here + steps * (above - below) / 2 + steps * steps * (above - 2 * here + below) / 2;
}

}  // namespace

void HistogramSum::add(const Histogram& histogram, const Step& step) {
  Chain chain{histogram.beta, histogram.magnetization, 0, {}};
  chain.weight.fill(histogram.total);
  if (!chains_.empty()) {
    const Chain& last = chains_.back();
    chain.log_z = last.log_z + step.rise.value();
    for (std::size_t j = 0; j < all_data; ++j) {
      chain.weight[j] *= last.weight[j] / last.weight[all_data] *
                         std::exp(step.rise.value() - step.rise.without_block(j));
    }
  }
  chains_.push_back(chain);
  widest_spread_ = std::max(widest_spread_, histogram.energy_spread);
  for (const Level& level : histogram.levels) {
    State& state = states_[level.bin];
    state.measurements += level.measurements;
    state.energy += (level.energy - state.energy) * (level.measurements / state.measurements);
    for (std::size_t i = 0; i < level_sum::size; ++i) {
      for (std::size_t j = 0; j < all_data; ++j) {
        state.sums[i][j] += histogram.total * level.shares[i].without_block(j);
      }
      state.sums[i][all_data] += histogram.total * level.shares[i].value();
    }
  }
}

bool HistogramSum::spans_a_range() const {
  return !chains_.empty() &&
         chains_.back().beta - chains_.front().beta >= least_step_in_spreads / widest_spread_;
}

Density::Density(HistogramSum histograms, const Geometry& geometry, const Size& size)
    : lattice_{geometry, size, static_cast<double>(geometry.spins(size))},
      source_(std::make_shared<Blocks>(Blocks{std::vector(all_data, 1.0 / all_data)})),
      difference_step_(least_step_in_spreads / histograms.widest_spread_),
      chains_(std::move(histograms.chains_)) {
  std::vector<double> betas(chains_.size());
  std::ranges::transform(chains_, betas.begin(), &HistogramSum::Chain::beta);
  grid_ = grid_between(betas, difference_step_);

  for (const auto& [bin, summed] : histograms.states_) {
    HistogramSum::State& state = states_.emplace_back(summed);
    const auto exponent = [&](const HistogramSum::Chain& chain) {
      return -chain.beta * state.energy - chain.log_z;
    };
    const double largest = exponent(*std::ranges::max_element(chains_, {}, exponent));
    PerSample expected{};
    for (const HistogramSum::Chain& chain : chains_) {
      if (exponent(chain) < largest - negligible) continue;
      const double factor = std::exp(exponent(chain) - largest);
      for (std::size_t s = 0; s <= all_data; ++s) expected[s] += factor * chain.weight[s];
    }
    state.log_density = -largest;
    for (PerSample& sums : state.sums) {
      for (std::size_t s = 0; s <= all_data; ++s) sums[s] /= expected[s];
    }
  }
}

Means Density::means_at(double beta) const {
  using State = HistogramSum::State;
  const auto exponent = [&](const State& state) { return state.log_density - beta * state.energy; };
  const State& top = *std::ranges::max_element(states_, {}, exponent);
  std::array<PerSample, level_sum::size> sums{};
  // Energies are summed about the likeliest one, so that their variance does not cancel.
  PerSample offsets{};
  PerSample squares{};
  for (const State& state : states_) {
    if (exponent(state) < exponent(top) - negligible) continue;
    const double factor = std::exp(exponent(state) - exponent(top));
    const double offset = state.energy - top.energy;
    for (std::size_t i = 0; i < level_sum::size; ++i) {
      for (std::size_t s = 0; s <= all_data; ++s) sums[i][s] += factor * state.sums[i][s];
    }
    for (std::size_t s = 0; s <= all_data; ++s) {
      const double weight = factor * state.sums[level_sum::count][s];
      offsets[s] += weight * offset;
      squares[s] += weight * offset * offset;
    }
  }
  const auto mean = [&](PerSample total) {
    for (std::size_t s = 0; s <= all_data; ++s) total[s] /= sums[level_sum::count][s];
    return Resampled(total[all_data], source_, {total.begin(), total.begin() + all_data});
  };
  Means means = lattice_;
  means.beta = beta;
  means.energy = top.energy + mean(offsets);
  means.energy_variance = mean(squares) - mean(offsets) * mean(offsets);
  means.abs_magnetization = mean(sums[level_sum::abs_magnetization]);
  means.magnetization_variance = mean(sums[level_sum::magnetization_square]) -
                                 means.abs_magnetization * means.abs_magnetization;
  means.magnetization_fourth = mean(sums[level_sum::magnetization_fourth]);
  for (std::size_t k = 0; k < means.structure_factor.size(); ++k) {
    means.structure_factor[k] = mean(sums[level_sum::structure_factor + k]);
  }
  const auto next = std::ranges::lower_bound(chains_, beta, {}, &HistogramSum::Chain::beta);
  if (next != chains_.end()) rest_magnetization_on(means, next->magnetization);
  if (next != chains_.begin() && (next == chains_.end() || next->beta > beta)) {
    rest_magnetization_on(means, next[-1].magnetization);
  }
  return means;
}

Resampled Density::value(const OfMeans& f, const Resampled& beta) const {
  return expanded([&](double at) { return f(means_at(at)); }, beta, difference_step_);
}

Resampled Density::slope(const OfMeans& f, const Resampled& beta) const {
  const double step = difference_step_;
  return expanded(
      [&](double at) { return (f(means_at(at + step)) - f(means_at(at - step))) / (2 * step); },
      beta, step);
}

}  // namespace ising_holes::analysis

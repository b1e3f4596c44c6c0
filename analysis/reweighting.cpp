#include "analysis/reweighting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/jackknife.hpp"

namespace ising_holes::analysis {
namespace {

/// Terms this far below the largest, in the exponent, add nothing that a double could show.
constexpr double negligible = 50;

/// A curve changes over a range in beta of about 1 / (the spread of the energy). In this share of
/// that range it is straight to 1e-6, and still changes by far more than its rounding errors.
constexpr double least_step_in_spreads = 1e-3;

/// The sum over the blocks in each sample.
PerSample leave_out(const PerBlock& blocks) {
  PerSample sums{};
  sums[all_data] = std::reduce(blocks.begin(), blocks.end());
  for (std::size_t j = 0; j < reweighting_blocks; ++j) sums[j] = sums[all_data] - blocks[j];
  return sums;
}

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

}  // namespace

PerSample for_each_sample(const std::function<double(std::size_t)>& statistic) {
  PerSample values{};
  for (std::size_t s = 0; s <= all_data; ++s) values[s] = statistic(s);
  return values;
}

Estimate jackknife_of(const PerSample& values) {
  return Jackknife(values[all_data], std::span(values).first(reweighting_blocks)).estimate();
}

void HistogramSum::add(const Histogram& histogram, const Step& step) {
  Term term{histogram.beta, 0, leave_out(histogram.sizes)};
  if (!terms_.empty()) {
    term.log_z = terms_.back().log_z + step.value;
    for (std::size_t j = 0; j < reweighting_blocks; ++j) {
      log_z_shifts_[j] += step.without_hotter[j] + step.without_colder[j];
      term.weight[j] *= std::exp(-log_z_shifts_[j]);
    }
  }
  terms_.push_back(term);
  widest_spread_ = std::max(widest_spread_, histogram.energy_spread);
  analysis::add(levels_, histogram.levels);
}

bool HistogramSum::spans_a_range() const {
  return !terms_.empty() &&
         terms_.back().beta - terms_.front().beta >= least_step_in_spreads / widest_spread_;
}

Reweighting::Reweighting(const HistogramSum& histograms, const Model& model, const Size& size)
    : lattice_{model, size, static_cast<double>(lattice_counts(model, size).spins)},
      difference_step_(least_step_in_spreads / histograms.widest_spread_) {
  const std::vector<HistogramSum::Term>& terms = histograms.terms_;
  std::vector<double> betas(terms.size());
  std::ranges::transform(terms, betas.begin(), &HistogramSum::Term::beta);
  grid_ = grid_between(betas, difference_step_);

  for (const auto& [key, level] : histograms.levels_) {
    const double energy = level.energy;
    const auto exponent = [&](const HistogramSum::Term& term) {
      return -term.beta * energy - term.log_z;
    };
    const double largest = exponent(*std::ranges::max_element(terms, {}, exponent));
    PerSample expected{};
    for (const HistogramSum::Term& term : terms) {
      if (exponent(term) < largest - negligible) continue;
      const double factor = std::exp(exponent(term) - largest);
      for (std::size_t s = 0; s <= all_data; ++s) expected[s] += factor * term.weight[s];
    }
    State& state = states_.emplace_back(State{energy, -largest, {}});
    for (std::size_t i = 0; i < level_sum::size; ++i) {
      state.sums[i] = leave_out(level.sums[i]);
      for (std::size_t s = 0; s <= all_data; ++s) state.sums[i][s] /= expected[s];
    }
  }
}

Means Reweighting::at(double beta, std::size_t sample) const {
  return evaluate(beta, sample, sample)[0];
}

std::vector<Means> Reweighting::at(double beta) const { return evaluate(beta, 0, all_data); }

PerSample Reweighting::values(const Quantity& quantity, double beta) const {
  const std::vector<Means> means = at(beta);
  return for_each_sample([&](std::size_t s) { return quantity.of(means[s]); });
}

PerSample Reweighting::slopes(const Quantity& quantity, double beta) const {
  const PerSample below = values(quantity, beta - difference_step_);
  const PerSample above = values(quantity, beta + difference_step_);
  return for_each_sample(
      [&](std::size_t s) { return (above[s] - below[s]) / (2 * difference_step_); });
}

double Reweighting::slope(const Quantity& quantity, double beta, std::size_t sample) const {
  return (quantity.of(at(beta + difference_step_, sample)) -
          quantity.of(at(beta - difference_step_, sample))) /
         (2 * difference_step_);
}

std::vector<Means> Reweighting::evaluate(double beta, std::size_t first, std::size_t last) const {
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
      for (std::size_t s = first; s <= last; ++s) sums[i][s] += factor * state.sums[i][s];
    }
    for (std::size_t s = first; s <= last; ++s) {
      const double weight = factor * state.sums[level_sum::count][s];
      offsets[s] += weight * offset;
      squares[s] += weight * offset * offset;
    }
  }
  std::vector<Means> samples;
  for (std::size_t s = first; s <= last; ++s) {
    const double count = sums[level_sum::count][s];
    const auto mean = [&](std::size_t place) { return sums[place][s] / count; };
    const double offset = offsets[s] / count;
    Means& means = samples.emplace_back(lattice_);
    means.beta = beta;
    means.energy = top.energy + offset;
    means.energy_variance = squares[s] / count - offset * offset;
    means.abs_magnetization = mean(level_sum::abs_magnetization);
    means.magnetization_variance =
        mean(level_sum::magnetization_square) - means.abs_magnetization * means.abs_magnetization;
    means.magnetization_fourth = mean(level_sum::magnetization_fourth);
    means.structure_factor_horizontal = mean(level_sum::structure_factor);
    means.structure_factor_vertical = mean(level_sum::structure_factor + 1);
  }
  return samples;
}

}  // namespace ising_holes::analysis

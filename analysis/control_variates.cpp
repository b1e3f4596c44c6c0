#include "analysis/control_variates.hpp"

#include <cmath>
#include <numeric>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// For each control c, the sum over blocks of c times every sum, over the block's count.
std::vector<Sums> products(Bins blocks, std::span<const std::size_t> controls) {
  std::vector<Sums> rows(controls.size(), Sums(blocks.front().size()));
  for (const Sums& block : blocks) {
    for (std::size_t i = 0; i < controls.size(); ++i) {
      rows[i] += block * (block[controls[i]] / block[sum::count]);
    }
  }
  return rows;
}

/// Turns the products into sums about the means, given the total of the same blocks.
void centre(std::vector<Sums>& rows, const Sums& whole, std::span<const std::size_t> controls) {
  for (std::size_t i = 0; i < controls.size(); ++i) {
    rows[i] -= whole * (whole[controls[i]] / whole[sum::count]);
  }
}

/// The part of those rows that holds the products of the controls with each other.
std::vector<double> matrix_of(const std::vector<Sums>& rows,
                              std::span<const std::size_t> controls) {
  std::vector<double> matrix;
  for (const Sums& row : rows) {
    for (const std::size_t control : controls) matrix.push_back(row[control]);
  }
  return matrix;
}

std::vector<double> covariance_matrix(Bins blocks, std::span<const std::size_t> controls) {
  std::vector<Sums> rows = products(blocks, controls);
  centre(rows, total(blocks), controls);
  return matrix_of(rows, controls);
}

Sums improved_total(std::vector<Sums> rows, Sums whole, std::span<const std::size_t> controls) {
  centre(rows, whole, controls);
  std::vector<double> totals;
  for (const std::size_t control : controls) totals.push_back(whole[control]);
  const std::vector<double> factors = Cholesky(matrix_of(rows, controls), 0).solve(totals);
  for (std::size_t i = 0; i < controls.size(); ++i) whole -= rows[i] * factors[i];
  return whole;
}

}  // namespace

std::vector<std::size_t> usable_controls(Bins bins, std::span<const std::size_t> candidates) {
  std::vector<std::size_t> steady;
  for (const std::size_t place : candidates) {
    double squares = 0;
    double fourths = 0;
    for (const Sums& bin : bins) {
      const double square = bin[place] * bin[place];
      squares += square;
      fourths += square * square;
    }
    // This ratio is a third of the bins for a normal variable, and k if k bins hold all of it.
    constexpr double least_effective_bins = 30;
    if (squares * squares > least_effective_bins * fourths) steady.push_back(place);
  }
  if (steady.empty()) return steady;
  // What the others explain to all but a millionth of its variance would only add rounding errors.
  const Cholesky factors(covariance_matrix(bins, steady), 1e-6);
  std::vector<std::size_t> usable;
  for (std::size_t i = 0; i < steady.size(); ++i) {
    if (factors.is_independent(i)) usable.push_back(steady[i]);
  }
  return usable;
}

std::vector<Sums> improved_samples(Bins fit_blocks, std::span<const std::size_t> controls,
                                   std::size_t count) {
  const std::vector<Sums> all = products(fit_blocks, controls);
  const Sums whole = total(fit_blocks);
  std::vector<Sums> samples;
  for (std::size_t j = 0; j < count; ++j) {
    const Bins group = block_of(fit_blocks, j, count);
    std::vector<Sums> rows = products(group, controls);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = all[i] - rows[i];
    samples.push_back(improved_total(std::move(rows), whole - total(group), controls));
  }
  samples.push_back(improved_total(all, whole, controls));
  return samples;
}

std::vector<RegressionWeights> regression_weights(Bins fit_blocks) {
  std::vector<std::size_t> controls(fit_blocks.front().size() - 1);
  std::iota(controls.begin(), controls.end(), 1);
  const Cholesky factors(covariance_matrix(fit_blocks, controls), 0);
  const Sums whole = total(fit_blocks);
  const auto controls_of = [&](const Sums& sums) { return Sums(&sums[1], controls.size()); };

  std::vector<RegressionWeights> weights;
  Sums leveraged_controls(controls.size());
  double mean_leverage = 0;
  for (const Sums& block : fit_blocks) {
    const double count = block[sum::count];
    const Sums offsets = controls_of(block) / count - controls_of(whole) / whole[sum::count];
    const Sums slopes(factors.solve({&offsets[0], offsets.size()}).data(), offsets.size());
    const double leverage = count * (slopes * offsets).sum();
    weights.push_back({slopes, 1 + leverage});
    leveraged_controls += leverage * count * offsets;
    mean_leverage += leverage * count / whole[sum::count];
  }
  // A residual is a block's sum less its mean and its prediction, so their parts come off again.
  for (RegressionWeights& own : weights) {
    own.unbiased -= mean_leverage + (own.slopes * leveraged_controls).sum();
  }
  return weights;
}

}  // namespace ising_holes::analysis

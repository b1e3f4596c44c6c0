#include "analysis/series/jackknife.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// A control that the earlier ones explain to all but this share would add only rounding errors.
constexpr double least_own_share = 1e-6;

}  // namespace

// With the autocorrelation r^t, tau = (1 + r) / (2 (1 - r)). A block of n measurements then has the
// variance 2 tau n - 2 r / (1 - r)^2, which is 2 tau n times 1 - (tau - 1 / (4 tau)) / n.
double share_lost_between_blocks(double tau, double length) {
  return std::clamp((tau - 0.25 / tau) / length, 0.0, 0.5);
}

std::vector<Segment> Selection::segments(const Samples& samples) const {
  std::vector<Segment> list;
  for (std::size_t r = 0; r < first.size(); ++r) {
    const std::int64_t length = samples.replicas[r].length;
    for (std::int64_t at = first[r]; at < length; at = list.back().end) {
      list.push_back({r, at, std::min(length, (at / segment_length + 1) * segment_length)});
    }
  }
  return list;
}

Jackknife::Jackknife(const Samples& samples, const Selection& selection, std::size_t blocks)
    : segments_(selection.segments(samples)), terms_(1 + selection.controls.size()) {
  std::vector<std::vector<StretchSum>> controls;
  controls.reserve(selection.controls.size());
  for (const std::string& name : selection.controls) {
    controls.push_back(sum_stretches(samples, name, segments_));
  }
  const std::size_t fit_blocks = segments_.size() / selection.segments_per_fit_block;
  blocks = std::min(blocks, fit_blocks);

  // The matrix of the regression, for each block of the jackknife and last for all.
  std::vector matrices(blocks + 1, std::vector<double>(terms_ * terms_));
  std::vector<double> v(terms_);
  for (std::size_t b = 0; b < fit_blocks; ++b) {
    const std::size_t end = (b + 1) * segments_.size() / fit_blocks;
    std::ranges::fill(v, 0);
    for (std::size_t i = block_.size(); i < end; ++i) {
      v[0] += segments_[i].length();
      for (std::size_t k = 1; k < terms_; ++k) v[k] += controls[k - 1][i].sum;
    }
    const double count = v[0];
    for (double& term : v) term /= count;
    const std::size_t block = b * blocks / fit_blocks;
    for (std::size_t k = 0; k < terms_; ++k) {
      for (std::size_t l = 0; l <= k; ++l) matrices[block][k * terms_ + l] += count * v[k] * v[l];
    }
    while (block_.size() < end) {
      block_.push_back(block);
      regressors_.insert(regressors_.end(), v.begin(), v.end());
    }
  }
  std::vector<double>& all = matrices.back();
  for (std::size_t j = 0; j < blocks; ++j) {
    std::ranges::transform(all, matrices[j], all.begin(), std::plus());
  }

  Blocks shares{std::vector<double>(blocks)};
  std::vector<double> intercept(terms_);
  intercept[0] = 1;
  for (std::size_t j = 0; j < blocks; ++j) {
    shares.shares[j] = matrices[j][0] / all[0];
    std::ranges::transform(all, matrices[j], matrices[j].begin(), std::minus());
  }
  for (const std::vector<double>& matrix : matrices) {
    fits_.push_back(Cholesky(matrix, least_own_share).solve(intercept));
  }
  source_ = std::make_shared<Blocks>(std::move(shares));

  // What the controls leave of a mean is all but uncorrelated between blocks. Instead, refitting k
  // slopes to n blocks in each sample overstates its variance by 1 / (1 - k / n).
  const double length = all[0] / static_cast<double>(blocks);
  widening_ =
      std::sqrt(controls.empty()
                    ? 1 / (1 - share_lost_between_blocks(selection.tau, length))
                    : 1 - static_cast<double>(controls.size()) / static_cast<double>(fit_blocks));
}

void Jackknife::add(Totals& totals, std::size_t segment, std::span<const double> sums) const {
  const std::size_t width = sums.size();
  if (totals.in_all.empty()) {
    totals.in_block.resize(terms_ * width);
    totals.in_all.resize(terms_ * width);
    totals.own_shares.resize(fits_.size() * width);
  } else if (totals.block != block_[segment]) {
    close_block(totals);
  }
  totals.block = block_[segment];
  for (std::size_t k = 0; k < terms_; ++k) {
    const double v = regressors_[segment * terms_ + k];
    for (std::size_t i = 0; i < width; ++i) totals.in_block[k * width + i] += v * sums[i];
  }
}

void Jackknife::close_block(Totals& totals) const {
  const std::size_t width = totals.in_all.size() / terms_;
  for (std::size_t k = 0; k < terms_; ++k) {
    for (std::size_t i = 0; i < width; ++i) {
      const double sum = std::exchange(totals.in_block[k * width + i], 0);
      totals.in_all[k * width + i] += sum;
      totals.own_shares[totals.block * width + i] += fits_[totals.block][k] * sum;
    }
  }
}

std::vector<Resampled> Jackknife::means(Totals totals) const {
  close_block(totals);
  const std::size_t width = totals.in_all.size() / terms_;
  std::vector<Resampled> means;
  means.reserve(width);
  for (std::size_t i = 0; i < width; ++i) {
    std::vector<double> samples(fits_.size());
    for (std::size_t j = 0; j < fits_.size(); ++j) {
      for (std::size_t k = 0; k < terms_; ++k)
        samples[j] += fits_[j][k] * totals.in_all[k * width + i];
      samples[j] -= totals.own_shares[j * width + i];
    }
    const double whole = samples.back();
    samples.pop_back();
    // An error from three blocks or fewer has no finite Student factor.
    if (samples.size() <= 3) samples[0] = undefined;
    // With the regression's bias gone here, any later bias is that of a formula alone.
    means.push_back(Resampled(whole, source_, std::move(samples)).unbiased(widening_));
  }
  return means;
}

}  // namespace ising_holes::analysis

#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "analysis/resampled.hpp"
#include "analysis/series/reading.hpp"

namespace ising_holes::analysis {

/// The measurements of one point that are used, and how.
struct Selection {
  std::vector<std::int64_t> first;  ///< For each replica, the first that is used.
  std::int64_t segment_length = stretch_length;
  double tau = 0.5;                     ///< The slowest, in measurements.
  std::vector<std::string> controls{};  ///< The control variates to regress on.
  std::size_t segments_per_fit_block = 1;

  /// The measurements, cut at each multiple of segment_length.
  [[nodiscard]] std::vector<Segment> segments(const Samples& samples) const;
};

/// Neighbouring blocks of this length are correlated across their ends, so their scatter misses
/// this share of a mean's variance.
double share_lost_between_blocks(double tau, double length);

/// Turns sums over the measurements of one point into resampled means. Points and histograms both
/// get theirs here, so this is the one place that knows of control variates and of blocks.
///
/// A control variate u has the expectation zero, but its mean over a chain follows the chance error
/// of any other mean x. So x is regressed on the controls over short blocks b, and the intercept is
/// its estimate at u = 0. With v_b = (1, u_b), and n_b measurements that sum to X_b, that is
///
///     x = a . sum_b v_b X_b,   where a solves   (sum_b n_b v_b v_b^T) a = (1, 0, ..., 0).
///
/// Without controls it is the plain mean. Each jackknife sample has its own a, so the jackknife
/// sees the noise of the regression and removes its bias.
class Jackknife {
 public:
  /// There are fewer blocks only if the measurements are too few for so many.
  Jackknife(const Samples& samples, const Selection& selection, std::size_t blocks);

  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
  [[nodiscard]] const Source& source() const { return source_; }

  /// The running sums of some values. Their memory does not grow with the chain.
  class Totals {
    friend class Jackknife;
    std::size_t block = 0;
    std::vector<double> in_block;    ///< sum_b v_b X_b over the open block, a row for each term.
    std::vector<double> in_all;      ///< The same over the closed blocks.
    std::vector<double> own_shares;  ///< For each closed block j, a_j . (its own sum_b v_b X_b).
  };

  /// Adds the sums of some values over any part of a segment. Segments must come in order.
  void add(Totals& totals, std::size_t segment, std::span<const double> sums) const;
  /// For each value, its mean for one measurement.
  [[nodiscard]] std::vector<Resampled> means(Totals totals) const;

 private:
  void close_block(Totals& totals) const;

  std::vector<Segment> segments_;
  Source source_;
  std::size_t terms_;                      ///< The length of v.
  std::vector<std::size_t> block_;         ///< Of each segment.
  std::vector<double> regressors_;         ///< v of each segment's block of the regression.
  std::vector<std::vector<double>> fits_;  ///< a without each block, and last with all.
  double widening_ = 1;
};

}  // namespace ising_holes::analysis

#pragma once

#include <array>
#include <functional>
#include <map>
#include <vector>

#include "analysis/reweighting/free_energy.hpp"

namespace ising_holes::analysis {

using OfMeans = std::function<Resampled(const Means&)>;

/// Histograms at rising beta, each overlapping the last. They are added up as they come, so the
/// memory depends on the range of energy and hardly on the number of temperatures.
class HistogramSum {
 public:
  /// `step` leads from the last histogram to this one, and is ignored for the first.
  void add(const Histogram& histogram, const Step& step);

  /// Whether the histograms differ enough in temperature to give a curve.
  [[nodiscard]] bool spans_a_range() const;

 private:
  friend class Density;
  /// A value without each block, and last on all the data. A curve needs thousands of these for
  /// each temperature, so they are plain arrays until they become Means.
  using PerSample = std::array<double, reweighting_blocks + 1>;
  struct Chain {
    double beta;
    Support magnetization;
    double log_z;      ///< Relative to the first histogram.
    PerSample weight;  ///< Its measurements over each sample's Z, in units of exp(-log_z).
  };
  struct State {
    double energy = 0;
    double measurements = 0;
    double log_density = 0;  ///< The factor that all samples share.
    std::array<PerSample, level_sum::size> sums{};
  };

  std::vector<Chain> chains_;
  std::map<EnergyBin, State> states_;
  double widest_spread_ = 0;
};

/// Ferrenberg and Swendsen's estimate of the density of states from the histograms H_k of chains
/// with n_k measurements,
///
///     g(E) = sum_k H_k(E) / sum_k n_k exp(-beta_k E) / Z_k,
///
/// which gives the thermal means at any temperature between them. The Z_k come from the steps
/// between neighbours. That costs time linear in the number of temperatures, where solving for all
/// of them at once would not.
class Density {
 public:
  Density(HistogramSum histograms, const Geometry& geometry, const Size& size);

  /// Rising values of beta over the simulated range, close enough to draw a curve. Neighbours
  /// always differ by far more than rounding errors, even if the simulated temperatures do not.
  [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
  [[nodiscard]] bool covers(double beta) const {
    return grid_.front() <= beta && beta <= grid_.back();
  }

  /// The magnetic means rest on the same events as those of the simulated points on each side.
  [[nodiscard]] Means means_at(double beta) const;

  /// A function of the means, and its derivative with respect to beta, at a beta that may have an
  /// error of its own.
  [[nodiscard]] Resampled value(const OfMeans& f, const Resampled& beta) const;
  [[nodiscard]] Resampled slope(const OfMeans& f, const Resampled& beta) const;

 private:
  using PerSample = HistogramSum::PerSample;

  Means lattice_;
  Source source_;
  double difference_step_;  ///< In beta, for derivatives.
  std::vector<double> grid_;
  std::vector<HistogramSum::Chain> chains_;
  std::vector<HistogramSum::State> states_;
};

}  // namespace ising_holes::analysis

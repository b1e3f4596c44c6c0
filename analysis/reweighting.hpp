#pragma once

#include <array>
#include <functional>
#include <vector>

#include "analysis/free_energy.hpp"
#include "analysis/quantities.hpp"

namespace ising_holes::analysis {

/// Jackknife sample j < reweighting_blocks leaves block j out; this one is all the data.
inline constexpr std::size_t all_data = reweighting_blocks;
using PerSample = std::array<double, reweighting_blocks + 1>;

PerSample for_each_sample(const std::function<double(std::size_t sample)>& statistic);

/// The bias-corrected jackknife estimate. It is undefined if any sample's value is.
Estimate jackknife_of(const PerSample& values);

/// Histograms at rising beta, each overlapping the last. They are added up as they come, so the
/// memory depends on the range of energy and hardly on the number of temperatures.
class HistogramSum {
 public:
  /// `step` leads from the last histogram to this one, and is ignored for the first.
  void add(const Histogram& histogram, const Step& step);

  /// Whether the histograms differ enough in temperature to give a curve.
  [[nodiscard]] bool spans_a_range() const;

 private:
  friend class Reweighting;
  struct Term {
    double beta;
    double log_z;      ///< Relative to the first histogram.
    PerSample weight;  ///< Each sample's measurements over its Z, in units of exp(-log_z).
  };
  std::vector<Term> terms_;
  PerBlock log_z_shifts_{};
  double widest_spread_ = 0;
  Levels levels_;
};

/// Ferrenberg and Swendsen's multi-histogram estimate of the density of states,
///     g(E) = sum_k H_k(E) / sum_k n_k exp(-beta_k E) / Z_k,
/// held as a logarithm. The Z_k come from the steps between neighbours, which costs time linear
/// in the number of temperatures where solving for all of them at once would not.
class Reweighting {
 public:
  Reweighting(const HistogramSum& histograms, const Model& model, const Size& size);

  /// Rising values of beta over the simulated range, close enough to draw a curve. Neighbours
  /// always differ by far more than rounding errors, even if the simulated temperatures do not.
  [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
  [[nodiscard]] bool covers(double beta) const {
    return grid_.front() <= beta && beta <= grid_.back();
  }

  /// The means in one jackknife sample.
  [[nodiscard]] Means at(double beta, std::size_t sample) const;
  /// The same for every sample, at little more cost.
  [[nodiscard]] std::vector<Means> at(double beta) const;

  /// A quantity, and its derivative with respect to beta, in every sample.
  [[nodiscard]] PerSample values(const Quantity& quantity, double beta) const;
  [[nodiscard]] PerSample slopes(const Quantity& quantity, double beta) const;
  [[nodiscard]] double slope(const Quantity& quantity, double beta, std::size_t sample) const;

 private:
  struct State {
    double energy;
    double log_density;  ///< The factor that all samples share.
    std::array<PerSample, level_sum::size> sums;
  };
  [[nodiscard]] std::vector<Means> evaluate(double beta, std::size_t first, std::size_t last) const;

  Means lattice_;
  double difference_step_;  ///< In beta, for derivatives.
  std::vector<double> grid_;
  std::vector<State> states_;
};

}  // namespace ising_holes::analysis

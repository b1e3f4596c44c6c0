#pragma once

#include <array>
#include <functional>
#include <vector>

#include "analysis/free_energy.hpp"

namespace ising_holes::analysis {

/// Jackknife sample j < reweighting_blocks leaves block j out; this one is all the data.
inline constexpr std::size_t all_data = reweighting_blocks;
using PerSample = std::array<double, reweighting_blocks + 1>;

/// The bias-corrected jackknife of statistic(sample). Undefined if any sample's is.
Estimate jackknife_samples(const std::function<double(std::size_t sample)>& statistic);

/// Histograms at rising beta, each overlapping the last. They are pooled as they come, so the
/// memory depends on the range of energy and hardly on the number of temperatures.
class Pool {
 public:
  /// `step` leads from the last histogram to this one, and is ignored for the first.
  void add(const Histogram& histogram, const Step& step);
  [[nodiscard]] std::size_t size() const { return chains_.size(); }

 private:
  friend class Reweighting;
  struct Chain {
    double beta;
    double log_z;      ///< Relative to the first chain.
    PerSample weight;  ///< Each sample's measurements over its Z, in units of exp(-log_z).
  };
  std::vector<Chain> chains_;
  PerBlock log_z_shifts_{};
  Levels levels_;
};

struct Observables {
  double energy = 0;
  double specific_heat = 0;
  double binder = 0;
};

/// Ferrenberg and Swendsen's multi-histogram estimate of the density of states,
///     g(E) = sum_k H_k(E) / sum_k n_k exp(-beta_k E) / Z_k,
/// held as a logarithm. The Z_k come from the steps between neighbours, which costs time linear
/// in the number of temperatures where solving for all of them at once would not.
class Reweighting {
 public:
  Reweighting(const Pool& pool, double spins);

  /// Between the simulated values of beta, closely enough spaced to draw a curve. Ascending.
  [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
  [[nodiscard]] bool covers(double beta) const {
    return grid_.front() <= beta && beta <= grid_.back();
  }

  /// Per spin, in one jackknife sample.
  [[nodiscard]] Observables at(double beta, std::size_t sample) const;
  /// The same for every sample, at little more cost.
  [[nodiscard]] std::vector<Observables> at(double beta) const;

 private:
  struct State {
    double energy;
    double log_density;  ///< The factor that all samples share.
    PerSample count;
    PerSample second;
    PerSample fourth;
  };
  [[nodiscard]] std::vector<Observables> evaluate(double beta, std::size_t first,
                                                  std::size_t last) const;

  double spins_;
  std::vector<double> grid_;
  std::vector<State> states_;
};

}  // namespace ising_holes::analysis

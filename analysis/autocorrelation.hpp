#pragma once

#include <span>

#include "analysis/moments.hpp"

namespace ising_holes::analysis {

/// The sum of the autocovariance of centred values over all lags, which is the variance of their
/// mean times their number. The sum stops at the first lag W >= 6 tau(W) (Madras and Sokal's
/// window): a longer one adds noise and a shorter one bias. Costs O(size W).
double summed_autocovariance(std::span<const double> centred);

/// Integrated autocorrelation times in measurements: 1/2 for independent ones, and for a constant.
struct Correlations {
  double energy = 0.5;
  double order = 0.5;
  double slowest = 0.5;  ///< Of E, |M| and (E - mean)^2.
  /// The relative error of the variance of E. About 1 / sqrt(k) if E changes only k times.
  double variance_noise = 0;
};

/// From bins of any width. Binning hides the fast part of a correlation, but the variance within
/// the bins restores it: tau = (summed autocovariance of the bins) / (2 variance), per measurement.
Correlations correlations(std::span<const Moments> bins);

/// The factor by which blocks of this length understate an error, as their ends are correlated.
/// Exact for an exponential autocorrelation with tau << length.
double block_correction(double tau, double length);

}  // namespace ising_holes::analysis

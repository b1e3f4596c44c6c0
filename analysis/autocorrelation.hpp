#pragma once

#include <span>

#include "analysis/bins.hpp"

namespace ising_holes::analysis {

/// The sum of the autocovariance of centred values over all lags, which is the variance of their
/// mean times their number. The sum stops at the first lag W >= 6 tau(W) (Madras and Sokal's
/// window): a longer one adds noise and a shorter one bias. Costs O(size W).
double summed_autocovariance(std::span<const double> centred);

/// How one value x fluctuates along a chain. Times are integrated autocorrelation times in
/// measurements, which are 1/2 for independent measurements and for a constant.
struct Fluctuation {
  double variance = 0;
  double tau = 0.5;
  double tau_of_square = 0.5;  ///< Of (x - mean)^2.
  /// The relative error of the variance. It is about 1 / sqrt(k) if x leaves its usual value only k
  /// times, and infinite if x never does.
  double variance_error = std::numeric_limits<double>::infinity();
};

/// From bins of any width, given the places of the sums of x and of its square. Binning hides the
/// fast part of a correlation, but the variance within the bins restores it:
/// tau = (summed autocovariance of the bins' sums) / (2 variance * measurements in a bin).
Fluctuation fluctuation(Bins bins, std::size_t value, std::size_t square);

/// The fluctuations of the energy and of |M|.
struct Autocorrelation {
  explicit Autocorrelation(Bins bins);

  Fluctuation energy;
  Fluctuation magnetization;
  double slowest_tau;  ///< Of E, |M| and (E - mean)^2.
};

/// The share of a mean's variance that blocks of this length miss, because neighbouring blocks are
/// correlated across their ends. It is exact for an exponential autocorrelation with tau << length.
double share_lost_between_blocks(double tau, double length);

}  // namespace ising_holes::analysis

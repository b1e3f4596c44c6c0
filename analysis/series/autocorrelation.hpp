#pragma once

#include <vector>

#include "analysis/series/bins.hpp"

namespace ising_holes::analysis {

/// How one value x fluctuates along a chain. The integrated autocorrelation time is
///
///     tau = 1/2 + sum over the lags t from 1 to W of C(t) / C(0),
///
/// with C the autocovariance, so n measurements are worth n / (2 tau) independent ones. The sum
/// stops at a window W of a few tau, as Madras and Sokal advise: a longer one adds noise and a
/// shorter one bias. Times are in measurements, and a constant has tau = 1/2.
struct Fluctuation {
  double variance = 0;
  double tau = 0.5;
  double tau_of_square = 0.5;  ///< Of (x - mean)^2.
  /// The relative error of the variance. It is about 1 / sqrt(k) if x leaves its usual value only k
  /// times, and infinite if x never does.
  double variance_error = HUGE_VAL;
  std::size_t window = 0;  ///< W, in bins.
};

/// From bins of any width, given the places of the sums of x and of its square. Binning hides the
/// fast part of a correlation, but the variance within the bins restores it:
/// tau = (summed autocovariance of the bins' sums) / (2 variance * measurements in a bin).
Fluctuation fluctuation(Bins bins, std::size_t value, std::size_t square);

/// For each bin, its deviation from the mean times that of all bins within the window. The mean of
/// these for one measurement is 2 tau times the variance, so they let a jackknife give tau an
/// error.
std::vector<double> windowed_products(Bins bins, std::size_t value, std::size_t window);

/// The fluctuations of the energy and of |M|.
struct Autocorrelation {
  explicit Autocorrelation(Bins bins);

  Fluctuation energy;
  Fluctuation magnetization;
  double slowest_tau;  ///< Of E, |M| and (E - mean)^2.
};

}  // namespace ising_holes::analysis

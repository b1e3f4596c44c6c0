#pragma once

#include <span>
#include <vector>

#include "analysis/resampled.hpp"

/// Linear fits to independent estimates. The result of such a fit is a weighted sum of its data, so
/// the same weights serve for simulated and for exact input.
namespace ising_holes::analysis {

struct FitPoint {
  std::vector<double> terms;  ///< The functions that are fitted, at this point.
  Resampled value;
};

struct Fit {
  /// The coefficient of the first term is the sum of the values times these.
  std::vector<double> weights;
  /// Zero, with the error from the terms that are not fitted.
  Resampled systematic = 0;
  double p_value = 1;
};

/// Weighted least squares of the points from `first` on. If they are fewer than the terms, the last
/// terms are left out.
Fit least_squares(std::span<const FitPoint> points, std::size_t first = 0);

/// The same for points by rising size. Small sizes are left out until the fit is acceptable. The
/// systematic error is from how far the result moves when one more is left out.
Fit fit_sizes(std::span<const FitPoint> points);

/// The sum of value_of(i) times weights[i].
template <class ValueOf>
Resampled weighted_sum(const std::vector<double>& weights, ValueOf value_of) {
  Resampled sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] != 0) sum = sum + weights[i] * value_of(i);
  }
  return sum;
}

/// Zero, with an error that is this share of a correction. Only what exceeds the correction's own
/// noise counts, since the jackknife already has that.
Resampled systematic_error(const Resampled& correction, double share);

}  // namespace ising_holes::analysis

#pragma once

#include <span>
#include <vector>

#include "analysis/estimates.hpp"

/// Limits of infinite size, from independent estimates at two or more ascending lengths L.
namespace ising_holes::analysis {

struct AtLength {
  double length;
  Estimate estimate;
};

/// The function that is fitted. With fewer lengths than terms, the last terms are left out.
enum class SizeLaw {
  limit,            ///< y_0 in y_0 + a / L + b / L^2.
  log_slope,        ///< A in A ln L + a + b / L.
  log_slope_edges,  ///< A in A ln L + a + b / L + d (ln L) / L, where d comes from open edges.
};

std::size_t term_count(SizeLaw law);

struct SizeFit {
  /// The result is the sum of the values times these, which are zero for sizes that were left out.
  std::vector<double> weights;
  /// The error from the terms that are not fitted, from how far the result moves when the smallest
  /// length is left out. It is zero with two lengths, which cannot show it.
  double systematic = 0;
  Estimate estimate;  ///< With the statistical and the systematic error in quadrature.
};

/// Weighted least squares. Small sizes are left out until the fit has a p-value above 1%.
SizeFit fit_sizes(std::span<const AtLength> data, SizeLaw law);

}  // namespace ising_holes::analysis

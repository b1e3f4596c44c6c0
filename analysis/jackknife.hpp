#pragma once

#include <span>
#include <vector>

#include "analysis/estimates.hpp"

namespace ising_holes::analysis {

/// The jackknife of one statistic, from its value on all the data and with each block left out.
/// Blocks may differ in size (Busing, Meijer and van der Leeden's delete-m jackknife).
class Jackknife {
 public:
  /// Without `sizes` the blocks are equal.
  Jackknife(double whole, std::span<const double> left_out, std::span<const double> sizes = {});

  /// The value with its O(1/n) bias removed. The error is undefined with fewer than two blocks.
  [[nodiscard]] Estimate estimate() const;

  /// The covariance of the errors of two statistics on the same blocks.
  [[nodiscard]] double covariance(const Jackknife& other) const;

 private:
  double value_;
  std::vector<double> residuals_;  ///< Scaled so that their squares sum to the variance.
};

}  // namespace ising_holes::analysis

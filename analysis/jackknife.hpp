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

  /// The value with its O(1/n) bias removed. The error includes student_factor, and is undefined
  /// with fewer than two blocks.
  [[nodiscard]] Estimate estimate() const;

  /// The covariance of the errors of two statistics on the same blocks.
  [[nodiscard]] double covariance(const Jackknife& other) const;

  /// Removing the bias multiplies the rounding of the value by the number of blocks. A statistic
  /// that fluctuates at all is given at least this error.
  [[nodiscard]] double rounding_error() const;

  /// The bias that was removed from the value.
  [[nodiscard]] double bias() const { return bias_; }

 private:
  double whole_;
  double bias_ = 0;
  std::vector<double> residuals_;  ///< Scaled so that their squares sum to the variance.
};

/// An error from b blocks is itself uncertain, which gives its pulls Student's distribution, of
/// width sqrt((b - 1) / (b - 3)). Errors are multiplied by that, so that they hold as printed. From
/// 64 blocks on it is under 2%, and is taken as 1.
double student_factor(std::size_t blocks);

}  // namespace ising_holes::analysis

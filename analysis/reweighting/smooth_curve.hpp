#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "analysis/resampled.hpp"

namespace ising_holes::analysis {

struct BetaRange {
  double low = 0;
  double high = 0;
};

using OfBeta = std::function<Resampled(double)>;

/// The least-squares polynomial of degree 5 through a noisy curve. It is a sum of Chebyshev
/// polynomials of the second kind, whose weight vanishes at the ends of the range. That suits c,
/// which is the slope of a curve with short-ranged noise, and leaves the terms nearly independent.
class SmoothCurve {
 public:
  SmoothCurve(const OfBeta& curve, const BetaRange& range);

  [[nodiscard]] const BetaRange& range() const { return range_; }
  /// The p-value for the terms of degree 4 to 7 to be zero. If they can be, the fit has two more
  /// terms than the data ask for, so that what it leaves out is well within its errors.
  [[nodiscard]] double p_value_of_cubic() const;

  [[nodiscard]] Resampled value(double beta) const;
  [[nodiscard]] Resampled slope(double beta) const;

 private:
  BetaRange range_;
  std::vector<Resampled> coefficients_;
};

/// Widens the range from `least` towards `most` until the curve is clearly not cubic, and gives the
/// widest fit on which it can be. There is none if no range passes.
std::optional<SmoothCurve> widest_smooth_curve(const OfBeta& curve, const BetaRange& least,
                                               const BetaRange& most);

}  // namespace ising_holes::analysis

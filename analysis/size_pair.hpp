#pragma once

#include <functional>
#include <optional>

#include "analysis/curves.hpp"

/// What the reweighted curves of two sizes of one shape say together.
namespace ising_holes::analysis {

/// The linear size, as the geometric mean of the sides. Rounding the number of strings then
/// changes nothing to first order near aspect 1.
double length_of(const Size& size);

/// Two sizes whose curves of one quantity cross, the larger lattice's being the higher in the cold.
/// Functions that return a PerSample do so at each jackknife sample's own crossing.
class SizePair {
 public:
  /// Nothing if no crossing stands clear of the noise. The groups must outlive the result.
  static std::optional<SizePair> find(const ReweightedGroup& smaller, const ReweightedGroup& larger,
                                      const Quantity& quantity);

  Size smaller;
  Size larger;

  [[nodiscard]] PerSample temperature() const;
  [[nodiscard]] PerSample value() const;
  /// A function of the means of the larger lattice.
  [[nodiscard]] PerSample of_larger(double (*function)(const Means&)) const;

  /// The x for which a function of the means grows as L^x from the smaller lattice to the larger.
  [[nodiscard]] PerSample exponent(double (*function)(const Means&)) const;
  /// The same for the slopes of the curves that cross, which grow as L^(1/nu).
  [[nodiscard]] PerSample slope_exponent() const;

  /// Where both curves of c are known, within 10% of the crossing.
  [[nodiscard]] CollapseRange collapse_range() const;
  [[nodiscard]] Estimate collapse() const;

 private:
  [[nodiscard]] double ratio() const { return length_of(larger) / length_of(smaller); }

  const Quantity* quantity_ = nullptr;
  const Reweighting* smaller_curve_ = nullptr;
  const Reweighting* larger_curve_ = nullptr;
  PerSample betas_{};
};

/// The root mean square difference of two curves c(T) - c(T_c) against L (T / T_c - 1), divided by
/// the larger lattice's range of values. It tends to zero for large sizes if nu = 1.
double collapse_distance(const std::function<double(double beta)>& smaller,
                         const std::function<double(double beta)>& larger,
                         const CollapseRange& range);

}  // namespace ising_holes::analysis

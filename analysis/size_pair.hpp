#pragma once

#include <optional>

#include "analysis/curves.hpp"

/// What the reweighted curves of two sizes of one shape say together.
namespace ising_holes::analysis {

/// The linear size, as the geometric mean of the sides. Rounding the number of strings then
/// changes nothing to first order near aspect 1.
double length_of(const Size& size);

/// Two sizes whose Binder cumulants cross, the larger lattice's being the higher in the cold.
class SizePair {
 public:
  /// Nothing if no crossing stands clear of the noise. Both arguments must outlive the result.
  static std::optional<SizePair> find(const Joined& smaller, const Joined& larger);

  [[nodiscard]] Crossing crossing() const;

  /// From the slopes at the crossing, which grow as L^(1/nu).
  [[nodiscard]] Estimate nu() const;

  /// How far apart the two curves c(T) - c(T_c) lie against L (T / T_c - 1), as they should not
  /// if nu = 1: the root mean square of their difference over the larger one's range of values.
  /// T_c is the crossing. The exact value is that of the same two tori with the same T_c.
  [[nodiscard]] Extrapolation collapse() const;

 private:
  const Group* smaller_group_ = nullptr;
  const Group* larger_group_ = nullptr;
  const Reweighting* smaller_ = nullptr;
  const Reweighting* larger_ = nullptr;
  PerSample betas_{};  ///< The crossing in each jackknife sample.
};

}  // namespace ising_holes::analysis

#pragma once

#include <functional>
#include <span>

#include "analysis/size_pair.hpp"

/// The limit of what crossings give, from the last two of them.
///
/// A curve near T_c is U* + a t L + b L^-w, with t = T / T_c - 1. Setting two sizes equal gives the
/// drift of each result with both sizes, up to one unknown factor, which two crossings then fix.
/// The exponent w is 7/4 on a torus, from the regular part of the susceptibility, and 1 with an
/// edge.
namespace ising_holes::analysis {

/// With s = L_1^-w - L_2^-w, each drifts in proportion to:
enum class Drift {
  temperature,  ///< s / (L_2 - L_1)
  value,        ///< L_1^-w + L_1 s / (L_2 - L_1), for anything of order 1 at the crossing
  exponent,     ///< s / ln(L_2 / L_1)
};

struct Limit {
  PerSample samples{};
  double systematic = 0;  ///< The error from corrections of higher order.

  /// With the statistical and the systematic error in quadrature.
  [[nodiscard]] Estimate estimate() const;
};

/// `pairs` are by rising size. With only one, the limit is that pair's own result.
Limit limit_of(std::span<const SizePair> pairs, Drift drift,
               const std::function<PerSample(const SizePair&)>& result);

}  // namespace ising_holes::analysis

#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "exact/gauss_sum.hpp"
#include "exact/mean_rule.hpp"

namespace ising_holes::exact {

/// A torus has wave numbers pi j / strings for 0 <= j < 2 strings. A node carries its weight in two
/// sums over them.
template <class Real>
struct TorusNode {
  Real angle;
  Real odd;          ///< In the sum over odd j.
  Real alternating;  ///< In the sum over even j, except j = 0, less that over odd j.
};

/// Weights that taper the first `terms` terms of an alternating series so that they sum to its
/// limit, with an error of 5.83^-terms (Cohen, Rodriguez Villegas and Zagier's acceleration).
template <class Real>
std::vector<Real> alternating_taper(int terms) {
  // The tails of the coefficients of the Chebyshev polynomial T_terms(1 + 2x), over their total.
  std::vector<Real> tails(terms + 1, Real(1));
  for (int k = 0; k < terms; ++k) {
    tails[k + 1] = tails[k] * Real(2 * (terms + k) * (terms - k)) / Real((2 * k + 1) * (k + 1));
  }
  for (int k = terms; k > 0; --k) tails[k - 1] += tails[k];
  std::vector<Real> taper;
  taper.reserve(terms);
  for (int k = 1; k <= terms; ++k) taper.push_back(tails[k] / tails[0]);
  return taper;
}

/// Nodes in (0, pi] that give both sums, to `digits` digits of their terms, for any even function
/// of period 2 pi that is singular only on the imaginary axis. There are O(digits log strings).
///
/// A short torus is summed term by term. In a long one the alternating sum is settled by its first
/// terms, which also keeps it free of the rounding errors of all the others. The odd sum goes on
/// through panels that grow fourfold, each far enough from the imaginary axis for Gauss's rule.
template <class Real>
std::vector<TorusNode<Real>> torus_rule(std::int64_t strings, int digits) {
  const int tapered = 2 * static_cast<int>(foldings(digits) / 3.2 + 1);
  const int order = static_cast<int>(foldings(digits) / 2.2) + 1;
  const Real step = pi<Real>() / Real(strings);
  std::vector<TorusNode<Real>> nodes;

  const bool is_short = strings <= 4 * tapered;
  const std::vector<Real> taper =
      is_short ? std::vector<Real>(strings, Real(1)) : alternating_taper<Real>(tapered);
  for (std::int64_t j = 1; j <= std::ssize(taper); ++j) {
    const Real count = j == strings ? 1 : 2;  // With its mirror image, unless the angle is pi.
    const bool odd = j % 2 == 1;
    nodes.push_back({step * Real(j), odd ? count : Real(0), (odd ? -count : count) * taper[j - 1]});
  }
  if (is_short) return nodes;

  // From here on, j = 2 i + 1.
  for (std::int64_t begin = tapered / 2; begin < strings / 2; begin *= 4) {
    const std::int64_t end = std::min(4 * begin, strings / 2);
    if (end - begin < 3 * order) {
      for (std::int64_t i = begin; i < end; ++i) nodes.push_back({step * Real(2 * i + 1), 2, 0});
    } else {
      for (const auto& [position, weight] : gauss_sum<Real>(order, end - begin)) {
        nodes.push_back({2 * step * (Real(begin) + position), 2 * weight, 0});
      }
    }
  }
  if (strings % 2 == 1) nodes.push_back({pi<Real>(), 1, 0});
  return nodes;
}

}  // namespace ising_holes::exact

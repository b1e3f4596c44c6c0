#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "exact/real.hpp"

namespace ising_holes::exact {

/// The coefficient b_k of p_(k+1) = x p_k - b_k p_(k-1), for the monic polynomials that are
/// orthogonal on the midpoints of `terms` equal parts of [-2, 2] (discrete Chebyshev polynomials).
template <class Real>
Real gram_coefficient(int k, std::int64_t terms) {
  const Real fraction = Real(k) / Real(terms);
  return Real(4 * k * k) * (1 - fraction * fraction) / Real(4 * k * k - 1);
}

/// The zeros of p_order, to double precision.
std::vector<double> gram_zeros(int order, std::int64_t terms);

template <class Real>
struct GaussPoint {
  Real position;
  Real weight;
};

/// Gauss's rule for a sum: `order` points that give the sum of f(j + 1/2) over 0 <= j < terms for
/// every polynomial f of degree below 2 order. Needs terms >= 2 order.
template <class Real>
std::vector<GaussPoint<Real>> gauss_sum(int order, std::int64_t terms) {
  std::vector<Real> b(order);
  Real norm = Real(terms);
  for (int k = 1; k < order; ++k) norm *= b[k] = gram_coefficient<Real>(k, terms);

  std::vector<GaussPoint<Real>> points;
  for (const double zero : gram_zeros(order, terms)) {
    Real x = zero, weight = 0;
    // Newton's method doubles the digits at each step. The last step is for the weight.
    for (int digits = 7; digits < 2 * std::numeric_limits<Real>::digits10; digits *= 2) {
      Real previous = 0, value = 1, previous_slope = 0, slope = 0;
      for (int k = 0; k < order; ++k) {
        const Real next = x * value - b[k] * previous;
        const Real next_slope = x * slope + value - b[k] * previous_slope;
        previous = value, value = next, previous_slope = slope, slope = next_slope;
      }
      weight = norm / (slope * previous - previous_slope * value);
      x -= value / slope;
    }
    points.push_back({Real(terms) * (x + 2) / 4, weight});
  }
  return points;
}

}  // namespace ising_holes::exact

#pragma once

#include <algorithm>

#include "exact/cell.hpp"

namespace ising_holes::exact {

/// The determinant factored as det U = Lambda |1 - e^(-epsilon + i theta)|^2.
template <class Real>
struct Mode {
  Jet<Real> log_lambda;
  Jet<Real> epsilon;     ///< The rate of decay from strip to strip.
  double stiffness = 0;  ///< |d(a, b) / d ln beta|^2 / R, the size of what cancels in Lambda''.
};

/// For 0 < angle <= pi, where a and b are within the range of a double.
template <class Real>
Mode<Real> factor(const Determinant<Real>& determinant) {
  const Jet<Real> a = exp(determinant.log_a);
  const Jet<Real>& b = determinant.b;
  const Jet<Real> below = Real(1) - a;
  const Jet<Real> least = below * below + b * b;  // det U / P at theta = 0
  const Jet<Real> excess = Real(0.5) * (least + sqrt(least) * sqrt(least + Real(4) * a));  // R - a
  const Jet<Real> r = excess + a;
  const Jet<Real> log_r = log(r);
  return {determinant.log_p + log_r,
          excess.value < a.value ? log1p(excess / a) : log_r - determinant.log_a,
          magnitude((a.first * a.first + b.first * b.first) / r.value)};
}

/// A lower bound on gamma, where the zeros of det U nearest the real axis are angle = +-i gamma.
/// That is the inverse correlation length along the strips, and it sets how fine a sum over angles
/// must be. Returns `floor` if the bound is smaller. `tolerance` is the working precision.
///
/// The transfer matrix along the strips is symmetric and positive, so all zeros are imaginary, and
/// det U(0, angle) / det U(0, 0) is the product of 1 + sin^2(angle / 2) / sinh^2(gamma_i / 2) over
/// them. No factor exceeds the product, and they are close once the product is near one.
template <class Real>
Real gap(const Cell<Real>& cell, const Determinant<Real>& zero, bool decoupled, const Real& floor,
         const Real& tolerance) {
  Real log_origin = zero.log_p.value;
  if (!decoupled) {
    const Real& log_a = zero.log_a.value;
    if (log_a == 0) return floor;
    log_origin += 2 * (std::max(log_a, Real(0)) + log(one_minus_exp(Real(abs(log_a)))));
  }
  const Real noise =
      16 * tolerance * (abs(zero.log_p.value) + Real(cell_counts(cell.model()).horizontal_bonds));
  for (Real angle = pi<Real>(); angle > floor; angle /= 16) {
    const Determinant<Real> there = cell.at(angle);
    Real log_ratio = there.log_p.value - log_origin;
    if (!decoupled) {
      const Real below = 1 - exp_or_zero(there.log_a.value);
      log_ratio += log(below * below + there.b.value * there.b.value);
    }
    log_ratio = abs(log_ratio) + noise;
    if (log_ratio < 2) {
      const Real x = sin(angle / 2) / sqrt(expm1(log_ratio));
      return std::max(floor, Real(2 * log1p(x + x * x / (1 + sqrt(1 + x * x)))));  // 2 asinh x
    }
  }
  return floor;
}

}  // namespace ising_holes::exact

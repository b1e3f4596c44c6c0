#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

#include "exact/cell.hpp"

/// Where det U vanishes. Its zeros give the rates at which correlations decay across the strips and
/// along them, and the critical point is where those rates reach zero.
namespace ising_holes::exact {

/// The determinant at one angle, factored as det U = Lambda |1 - e^(-epsilon + i theta)|^2. Here
/// Lambda = P R and e^epsilon = R / a, where R is the larger root of R + a^2 / R = 1 + a^2 + b^2.
template <class Real>
struct FactoredDeterminant {
  Jet<Real> log_lambda;
  Jet<Real> epsilon;  ///< The rate of decay from strip to strip.
  /// (a'^2 + b'^2) / R, where a prime is d / d ln beta. It serves the estimates of error.
  double squared_slope = 0;
};

/// For 0 < angle <= pi, where a and b are within the range of a double.
template <class Real>
FactoredDeterminant<Real> factored(const Determinant<Real>& determinant) {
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
/// must be. Returns `floor` if the bound is smaller. `log_ratio(angle)` is the size of the
/// logarithm of the ratio below.
///
/// The transfer matrix along the strips is symmetric and positive, so all zeros are imaginary, and
/// det U(0, angle) / det U(0, 0) is the product of 1 + sin^2(angle / 2) / sinh^2(gamma_i / 2) over
/// them. The factor of the nearest zero is at most the whole product, which gives the bound. It is
/// tight when the product is near one, so the angle is lowered until the product is below e^2.
template <class Real, class LogRatio>
Real gap_from_ratios(const LogRatio& log_ratio, const Real& floor) {
  for (Real angle = pi<Real>(); angle > floor; angle /= 16) {
    const Real found = log_ratio(angle);
    if (found < 2) {
      const Real x = sin(angle / 2) / sqrt(expm1(found));
      return std::max(floor, Real(2 * log1p(x + x * x / (1 + sqrt(1 + x * x)))));  // 2 asinh x
    }
  }
  return floor;
}

/// That bound for the paper's lattice. `precision` is 10^-digits.
template <class Real>
Real gap(const UnitCell<Real>& cell, const Determinant<Real>& zero, bool decoupled,
         const Real& floor, const Real& precision) {
  Real log_origin = zero.log_p.value;
  if (!decoupled) {
    const Real& log_a = zero.log_a.value;
    if (log_a == 0) return floor;
    log_origin += 2 * (std::max(log_a, Real(0)) + log(one_minus_exp(Real(abs(log_a)))));
  }
  // The ratio is raised by 16 times its rounding error, so that the result stays a lower bound.
  const Real rounding_error =
      16 * precision * (abs(zero.log_p.value) + Real(cell_counts(cell.model()).horizontal_bonds));
  const auto log_ratio = [&](const Real& angle) {
    const Determinant<Real> there = cell.at(angle);
    Real logarithm = there.log_p.value - log_origin;
    if (!decoupled) {
      const Real below = 1 - exp_or_zero(there.log_a.value);
      logarithm += log(below * below + there.b.value * there.b.value);
    }
    return Real(abs(logarithm) + rounding_error);
  };
  return gap_from_ratios(log_ratio, floor);
}

/// The root of ln a = 0 at angle = 0, as closely as rounding allows. The search starts from
/// `guess`, and is shortest if that is right to double precision.
template <class Real>
Real critical_beta(const ModelNumbers& model, double guess) {
  const auto log_a = [&](const Real& beta) {
    return UnitCell<Real>(model, beta).at_zero().log_a.value;
  };
  // Every valid model is disordered at the first of these, because even the square lattice orders
  // only at K = 0.44. It is ordered at the second, because ln a >= 2K' (m + 1) + (m + n) ln z - ln
  // N.
  const Real least = 0.4 / Geometry(model).coupling_range().second;
  const Real most = 100 / Geometry(model).coupling_range().first;

  // Bracket the root by relative steps that start at the accuracy of a good guess and grow fast.
  Real near = guess, at_near = log_a(near), far = near, at_far = at_near;
  const bool ordered = at_near > 0;
  for (double step = 1e-14; (at_far > 0) == ordered; step = std::min(1.0, step * 1000)) {
    near = far, at_near = at_far;
    if (ordered ? near < least : near > most) return near;  // Rounding hides the sign.
    far = ordered ? near / (1 + step) : near * (1 + step);
    at_far = log_a(far);
  }
  if (ordered) std::swap(near, far), std::swap(at_near, at_far);
  std::uintmax_t iterations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      log_a, near, far, at_near, at_far, boost::math::tools::eps_tolerance<Real>(), iterations);
  return (low + high) / 2;
}

}  // namespace ising_holes::exact

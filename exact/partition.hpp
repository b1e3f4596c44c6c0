#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "exact/quadrature.hpp"
#include "exact/spectrum.hpp"

/// ln Z per cell, of the infinite lattice and of a torus, with an estimate of its rounding error.
///
/// The estimates follow one rule: a sum is wrong by the working precision times the sizes of its
/// terms, however small the sum itself is. They give the typical size of the error, not a strict
/// bound, and exact/query.cpp asks for ten times more accuracy than it promises.
/// tests/exact/evaluation_test.cpp measures them against evaluations with more digits.
namespace ising_holes::exact {

template <class Real>
struct LogPartition {
  Jet<Real> per_cell;
  /// The absolute error of each component of `per_cell`, in units of 10^-digits.
  Jet<double> error;
};

namespace detail {

template <class Real>
Real tolerance(int digits) {
  return 1 / integer_power(Real(10), digits);
}

/// The rounding error of ln W + (ln P) / 2, the part of ln Z that the strips have on their own.
///
/// With k = K + K', each spin adds ln 2 and at most k (from ln cosh) to ln W, and a term of order
/// one to ln P, which makes 2 + k. The first derivative of ln cosh K is K tanh K <= K, and that of
/// ln P is as large, which makes 2k. The second derivative is K^2 / cosh^2 K <= min(K, 1), and a
/// product rule has four terms of that size.
template <class Real>
Jet<double> strip_error(const Cell<Real>& cell) {
  const auto spins = static_cast<double>(cell_counts(cell.model()).spins);
  const double k = magnitude(cell.vertical().coupling.value + cell.horizontal().coupling.value);
  return {spins * (2 + k), 2 * spins * k, 4 * spins * std::min(k, 1.0)};
}

/// The rounding error of the derivatives of ln R, the part of ln Z that the strings add.
///
/// Near T_c, ln R is about epsilon = sqrt((ln a)^2 + b^2). With s^2 = mode.squared_slope, its first
/// derivative is of size s and its second of size s^2 / epsilon. An error d in ln a changes each by
/// the fraction d / epsilon. The second is also a difference of terms of its own size. A lattice of
/// p strips smooths the singularity over `least_epsilon` = 1 / p.
template <class Real>
Jet<double> string_error(const Cell<Real>& cell, const Mode<Real>& mode, double least_epsilon) {
  const double scale = std::min(1.0, magnitude(mode.epsilon.value) + least_epsilon);
  const double fraction = cell.log_a_error() / scale;
  return {0, std::sqrt(mode.squared_slope) * fraction, mode.squared_slope / scale * (1 + fraction)};
}

}  // namespace detail

/// `digits` is the working precision. If `critical`, the second derivative is not wanted.
template <class Real>
LogPartition<Real> infinite_partition(const Cell<Real>& cell, bool decoupled, bool critical,
                                      int digits) {
  const Real tolerance = detail::tolerance<Real>(digits);
  const Determinant<Real> zero = cell.at_zero();
  // The rule need not resolve angles below this floor. They add at most floor / mass to the second
  // derivative, which is a thousandth of the tolerance.
  const Real mass = decoupled || critical ? Real(1) : Real(abs(zero.log_a.value));
  const Real floor = tolerance * std::clamp(mass, tolerance, Real(1)) / 1024;

  LogPartition<Real> result{{}, detail::strip_error(cell)};
  for (const auto& [angle, weight] :
       mean_rule(gap(cell, zero, decoupled, floor, tolerance), digits)) {
    const Determinant<Real> determinant = cell.at(angle);
    if (decoupled) {
      result.per_cell += weight * determinant.log_p;
      continue;
    }
    const Mode<Real> mode = mode_of(determinant);
    result.per_cell += weight * mode.log_lambda;
    result.error += magnitude(weight) * detail::string_error(cell, mode, magnitude(tolerance));
  }
  result.per_cell = cell.log_weight() + Real(0.5) * result.per_cell;
  return result;
}

/// Z = W^cells (C_1 + S_1 + C_0 + S_0) / 2, with the last three taken relative to the largest, C_1.
/// docs/exact-solution.md defines the terms. The cost does not depend on the number of strips, and
/// grows as the logarithm of that of strings.
template <class Real>
LogPartition<Real> torus_partition(const Cell<Real>& cell, const Size& size, bool decoupled,
                                   int digits) {
  const Real p = Real(size.strips), strings = Real(size.strings);
  const Determinant<Real> zero = cell.at_zero();

  // A sum over wave numbers differs from the integral by e^(-strings gap). Where that is below the
  // tolerance, the integral's rule is the cheaper one, and C_0 = C_1 and |S_0| = S_1.
  const Real least_gap = Real(error_exponent(digits)) / strings;
  const Real bound = gap(cell, zero, decoupled, least_gap, detail::tolerance<Real>(digits));
  const bool sums_are_integrals = bound > least_gap;
  std::vector<TorusNode<Real>> nodes;
  if (sums_are_integrals) {
    for (const auto& [angle, weight] : mean_rule(bound, digits)) {
      nodes.push_back({angle, weight * strings, 0});
    }
  } else {
    nodes = torus_rule<Real>(size.strings, digits);
  }

  // These are ln C_1, ln(S_1 / C_1), ln(C_0 / C_1) and ln(S_0 / C_0), without angle = 0.
  Jet<Real> log_c1, log_s1_c1, log_c0_c1, log_s0_c0;
  Jet<double> error = detail::strip_error(cell);
  for (const auto& [angle, odd, alternating] : nodes) {
    if (decoupled) {
      if (odd != 0) log_c1 += (odd * p / 2) * cell.at(angle).log_p;
      continue;
    }
    const Mode<Real> mode = mode_of(cell.at(angle));
    const Jet<Real> log_plus = log1p(exp(-(p * mode.epsilon)));
    const Jet<Real> log_cosh = (p / 2) * mode.log_lambda + log_plus;
    const Jet<Real> log_tanh = log(one_minus_exp(p * mode.epsilon)) - log_plus;
    log_c1 += odd * log_cosh;
    log_s1_c1 += odd * log_tanh;
    log_c0_c1 += alternating * log_cosh;
    log_s0_c0 += (odd + alternating) * log_tanh;
    error += magnitude(odd / strings) * detail::string_error(cell, mode, magnitude(1 / p));
  }
  const Real per_cell = 1 / (p * strings);
  if (decoupled) return {cell.log_weight() + per_cell * log_c1, error};

  // The factors of angle = 0 are P^(p/2) (a^p +- 1), which stay analytic through T_c.
  const bool ordered = zero.log_a.value > 0;
  const Jet<Real> rate = (ordered ? p : -p) * zero.log_a;
  const Jet<Real> s1 = exp(log_s1_c1);
  Jet<Real> c0{1}, s0 = s1;
  if (!sums_are_integrals) {
    log_c0_c1 += (p / 2) * zero.log_p + (ordered ? rate : Jet<Real>{});
    c0 = exp(log_c0_c1) * (exp(-rate) + Real(1));
    s0 = exp(log_c0_c1 + log_s0_c0) * one_minus_exp(rate);
  }
  const Jet<Real> sectors = Real(0.5) * (s1 + c0 + (ordered ? s0 : -s0) + Real(1));

  // The logarithm of each ratio is p times a difference of a few values of ln Lambda, for which we
  // count four, and of ln a. Its absolute error is the relative error of the ratio's derivatives.
  const double log_ratio_error = magnitude(p) * (4 * error.value + cell.log_a_error());
  for (const Jet<Real>& ratio : {s1, c0, s0}) {
    const double first = magnitude(ratio.first), second = magnitude(ratio.second);
    error +=
        magnitude(per_cell) * Jet<double>{0, log_ratio_error * first, log_ratio_error * second};
  }
  return {cell.log_weight() + per_cell * (log_c1 + log(sectors)), error};
}

}  // namespace ising_holes::exact

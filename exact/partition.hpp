#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "exact/mean_rule.hpp"
#include "exact/mode.hpp"
#include "exact/torus_rule.hpp"

/// ln Z per cell, of the infinite lattice and of a torus.
namespace ising_holes::exact {

template <class Real>
struct LogPartition {
  Jet<Real> per_cell;
  /// Estimates the error of each component, in units of the working precision, from the sizes of
  /// the terms that cancel in it.
  Jet<double> noise;
};

namespace detail {

template <class Real>
Real tolerance(int digits) {
  return 1 / integer_power(Real(10), digits);
}

/// The noise of ln W and ln P.
template <class Real>
Jet<double> strip_noise(const Cell<Real>& cell) {
  const auto spins = static_cast<double>(cell_counts(cell.model()).spins);
  const double k = magnitude(cell.vertical().coupling.value + cell.horizontal().coupling.value);
  return {spins * (2 + k), 2 * spins * k, 4 * spins * std::min(k, 1.0)};
}

/// The noise of ln R. It grows as epsilon falls, until a finite number of strips rounds it off.
template <class Real>
Jet<double> string_noise(const Cell<Real>& cell, const Mode<Real>& mode, double rounding) {
  const double scale = std::min(1.0, magnitude(mode.epsilon.value) + rounding);
  const double shift = cell.log_a_noise() / scale;
  return {0, std::sqrt(mode.stiffness) * shift, mode.stiffness / scale * (1 + shift)};
}

}  // namespace detail

/// `digits` is the working precision. If `critical`, the second derivative is not wanted.
template <class Real>
LogPartition<Real> infinite_partition(const Cell<Real>& cell, bool decoupled, bool critical,
                                      int digits) {
  const Real tolerance = detail::tolerance<Real>(digits);
  const Determinant<Real> zero = cell.at_zero();
  // A gap below this floor means so large a velocity that the critical part is below rounding.
  const Real mass = decoupled || critical ? Real(1) : Real(abs(zero.log_a.value));
  const Real floor = tolerance * std::clamp(mass, tolerance, Real(1)) / 1024;

  LogPartition<Real> result{{}, detail::strip_noise(cell)};
  for (const auto& [angle, weight] :
       mean_rule(gap(cell, zero, decoupled, floor, tolerance), digits)) {
    const Determinant<Real> determinant = cell.at(angle);
    if (decoupled) {
      result.per_cell += weight * determinant.log_p;
      continue;
    }
    const Mode<Real> mode = factor(determinant);
    result.per_cell += weight * mode.log_lambda;
    result.noise += magnitude(weight) * detail::string_noise(cell, mode, magnitude(tolerance));
  }
  result.per_cell = cell.log_weight() + Real(0.5) * result.per_cell;
  return result;
}

/// Z = W^cells (C_1 + S_1 + C_0 + S_0) / 2, with the last three taken relative to the largest, C_1.
/// The cost does not depend on the number of strips, and grows as the logarithm of that of strings.
template <class Real>
LogPartition<Real> torus_partition(const Cell<Real>& cell, const Size& size, bool decoupled,
                                   int digits) {
  const Real p = Real(size.strips), strings = Real(size.strings);
  const Determinant<Real> zero = cell.at_zero();

  // On a torus of many correlation lengths, sums over either kind of wave number are integrals.
  const Real least_gap = Real(foldings(digits)) / strings;
  const Real bound = gap(cell, zero, decoupled, least_gap, detail::tolerance<Real>(digits));
  const bool uncorrelated = bound > least_gap;
  std::vector<TorusNode<Real>> nodes;
  if (uncorrelated) {
    for (const auto& [angle, weight] : mean_rule(bound, digits)) {
      nodes.push_back({angle, weight * strings, 0});
    }
  } else {
    nodes = torus_rule<Real>(size.strings, digits);
  }

  Jet<Real> log_c1, log_s1_c1, log_c0_c1, log_s0_c1;
  Jet<double> noise = detail::strip_noise(cell);
  for (const auto& [angle, odd, alternating] : nodes) {
    if (decoupled) {
      if (odd != 0) log_c1 += (odd * p / 2) * cell.at(angle).log_p;
      continue;
    }
    const Mode<Real> mode = factor(cell.at(angle));
    const Jet<Real> log_plus = log1p(exp(-(p * mode.epsilon)));
    const Jet<Real> log_cosh = (p / 2) * mode.log_lambda + log_plus;
    const Jet<Real> log_tanh = log(one_minus_exp(p * mode.epsilon)) - log_plus;
    log_c1 += odd * log_cosh;
    log_s1_c1 += odd * log_tanh;
    log_c0_c1 += alternating * log_cosh;
    log_s0_c1 += (odd + alternating) * log_tanh;
    noise += magnitude(odd / strings) * detail::string_noise(cell, mode, magnitude(1 / p));
  }
  const Real per_cell = 1 / (p * strings);
  if (decoupled) return {cell.log_weight() + per_cell * log_c1, noise};

  // The factors of angle = 0 are P^(p/2) (a^p +- 1), which stay analytic through T_c.
  const bool ordered = zero.log_a.value > 0;
  const Jet<Real> rate = (ordered ? p : -p) * zero.log_a;
  const Jet<Real> s1 = exp(log_s1_c1);
  Jet<Real> c0{1}, s0 = s1;
  if (!uncorrelated) {
    log_c0_c1 += (p / 2) * zero.log_p + (ordered ? rate : Jet<Real>{});
    c0 = exp(log_c0_c1) * (exp(-rate) + Real(1));
    s0 = exp(log_c0_c1 + log_s0_c1) * one_minus_exp(rate);
  }
  const Jet<Real> sectors = Real(0.5) * (s1 + c0 + (ordered ? s0 : -s0) + Real(1));

  // The logarithm of each ratio is the small difference of terms in proportion to p.
  const double ratio_noise = magnitude(p) * (4 * noise.value + cell.log_a_noise());
  for (const Jet<Real>& ratio : {s1, c0, s0}) {
    const double first = magnitude(ratio.first), second = magnitude(ratio.second);
    noise += magnitude(per_cell) * Jet<double>{0, ratio_noise * first, ratio_noise * second};
  }
  return {cell.log_weight() + per_cell * (log_c1 + log(sectors)), noise};
}

}  // namespace ising_holes::exact

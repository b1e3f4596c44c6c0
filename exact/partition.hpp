#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "exact/quadrature.hpp"
#include "exact/spectrum.hpp"

/// ln Z per cell is ln W plus the logarithm of a Pfaffian. This file has ln W, and the Pfaffians of
/// the lattices whose left and right sides are joined, each with an estimate of its rounding error.
///
/// The estimates follow one rule: a sum is wrong by the working precision times the sizes of its
/// terms, however small the sum itself is. They give the typical size of the error, not a strict
/// bound, and Solution asks for ten times more accuracy than it promises.
/// tests/exact/evaluation_test.cpp measures them against evaluations with more digits.
namespace ising_holes::exact {

/// ln Z, or a part of it.
template <class Real>
struct LogPartition {
  Jet<Real> value;
  /// The absolute error of each component of `value`, in units of 10^-digits.
  Jet<double> error;
};

/// What exists of a lattice, divided by its number of cells. An open edge leaves fractions.
template <class Real>
struct MeanCounts {
  Real spins, horizontal_bonds, strip_bonds, string_bonds;
  Real sites;  ///< The places in the lattice's rectangle, which count the holes.
};

/// No size means the infinite lattice.
template <class Real>
MeanCounts<Real> mean_counts(const Pattern& cell, const std::optional<Size>& size) {
  const Size cells = size.value_or(Size{});
  const auto mean = [&](std::int64_t Counts::*bonds) {
    Real count = Real(cell.counts().*bonds);
    if (!joins_left_and_right(cells.boundary))
      count -= Real(cell.across_right_edge().*bonds) / Real(cells.strings);
    if (!joins_top_and_bottom(cells.boundary))
      count -= Real(cell.across_bottom_edge().*bonds) / Real(cells.strips);
    return count;
  };
  return {Real(cell.counts().spins), mean(&Counts::horizontal_bonds), mean(&Counts::strip_bonds),
          mean(&Counts::string_bonds), Real(cell.rows() * cell.columns())};
}

/// A string that is `decoupled` lacks its last bond.
template <class Real>
MeanCounts<Real> mean_counts(const Model& model, const std::optional<Size>& size, bool decoupled) {
  const Size cells = size.value_or(Size{});
  const Real rows = Real(model.strip_width + 1), spacing = Real(model.string_spacing);
  const Real strings =
      joins_top_and_bottom(cells.boundary) ? Real(1) : Real(cells.strips - 1) / Real(cells.strips);
  const Real gaps = joins_left_and_right(cells.boundary)
                        ? spacing
                        : Real(model.string_spacing * cells.strings - 1) / Real(cells.strings);
  const Real string_spins = Real(model.string_length - 1) * strings;
  return {rows * spacing + string_spins, rows * gaps, Real(model.strip_width) * spacing,
          Real(model.string_length - (decoupled ? 1 : 0)) * strings,
          (rows + string_spins) * spacing};
}

/// ln W per cell: ln 2 for each spin, and ln cosh K for each bond.
template <class Real>
Jet<Real> log_weight(const Bonds<Real>& bonds, const MeanCounts<Real>& counts) {
  const Jet<Real> with_strings_as_strips =
      counts.horizontal_bonds * bonds.horizontal.log_cosh +
      (counts.strip_bonds + counts.string_bonds) * bonds.strip.log_cosh +
      counts.spins * ln_two<Real>();
  // The two kinds of vertical bond differ only if their couplings or their rates do.
  return with_strings_as_strips +
         counts.string_bonds * (bonds.string.log_cosh - bonds.strip.log_cosh);
}

/// The rounding error of ln W + (ln P) / 2, the part of ln Z that the strips have on their own.
///
/// With k = K + K', each spin adds ln 2 and at most k (from ln cosh) to ln W, and a term of order
/// one to ln P, which makes 2 + k. The first derivative of ln cosh K is K tanh K <= K, and that of
/// ln P is as large, which makes 2k. The second derivative is K^2 / cosh^2 K <= min(K, 1), and a
/// product rule has four terms of that size.
template <class Real>
Jet<double> strip_error(const Bonds<Real>& bonds, double spins) {
  const double k = magnitude(std::max(bonds.strip.coupling.value, bonds.string.coupling.value) +
                             bonds.horizontal.coupling.value);
  return {spins * (2 + k), 2 * spins * k, 4 * spins * std::min(k, 1.0)};
}

/// The rounding error of the derivatives of ln R, the part of ln Z that the strings add.
///
/// Near T_c, ln R is about epsilon = sqrt((ln a)^2 + b^2). With s^2 = mode.squared_slope, its first
/// derivative is of size s and its second of size s^2 / epsilon. An error d in ln a changes each by
/// the fraction d / epsilon. The second is also a difference of terms of its own size. A lattice of
/// p strips smooths the singularity over `least_epsilon` = 1 / p.
template <class Real>
Jet<double> string_error(const UnitCell<Real>& cell, const FactoredDeterminant<Real>& mode,
                         double least_epsilon) {
  const double scale = std::min(1.0, magnitude(mode.epsilon.value) + least_epsilon);
  const double fraction = cell.log_a_error() / scale;
  return {0, std::sqrt(mode.squared_slope) * fraction, mode.squared_slope / scale * (1 + fraction)};
}

/// `digits` is the working precision. If `critical`, the second derivative is not wanted.
template <class Real>
LogPartition<Real> infinite_pfaffian(const UnitCell<Real>& cell, bool decoupled, bool critical,
                                     int digits) {
  const Real precision = tolerance<Real>(digits);
  const Determinant<Real> zero = cell.at_zero();
  // The rule need not resolve angles below this floor. They add at most floor / mass to the second
  // derivative, which is a thousandth of the tolerance.
  const Real mass = decoupled || critical ? Real(1) : Real(abs(zero.log_a.value));
  const Real floor = precision * std::clamp(mass, precision, Real(1)) / 1024;

  LogPartition<Real> result{{},
                            strip_error(cell.bonds(), magnitude(cell_counts(cell.model()).spins))};
  for (const auto& [angle, weight] :
       mean_rule(gap(cell, zero, decoupled, floor, precision), digits)) {
    const Determinant<Real> determinant = cell.at(angle);
    if (decoupled) {
      result.value += weight * determinant.log_p;
      continue;
    }
    const FactoredDeterminant<Real> mode = factored(determinant);
    result.value += weight * mode.log_lambda;
    result.error += magnitude(weight) * string_error(cell, mode, magnitude(precision));
  }
  result.value = Real(0.5) * result.value;
  return result;
}

/// The products over wave numbers in the four terms of a torus, without the factors of angle = 0.
/// docs/exact-solution.md defines the terms. C_1 is the largest.
template <class Real>
struct TorusProducts {
  Jet<Real> log_c1, log_s1_c1, log_c0_c1, log_s0_c0;  ///< ln C_1, ln(S_1 / C_1), and so on.
  Jet<double> error;                                  ///< Of ln C_1 per cell.
  Determinant<Real> zero;                             ///< At angle = 0.
  /// If so, then C_0 = C_1 and |S_0| = S_1 with all their factors, and the last two ratios are
  /// void.
  bool sums_are_integrals = false;
};

/// The cost does not depend on the number of strips, and grows as the logarithm of that of strings.
template <class Real>
TorusProducts<Real> torus_products(const UnitCell<Real>& cell, const Size& size, bool decoupled,
                                   int digits) {
  const Real p = Real(size.strips), strings = Real(size.strings);
  const Determinant<Real> zero = cell.at_zero();

  // A sum over wave numbers differs from the integral by e^(-strings gap). Where that is below the
  // tolerance, the integral's rule is the cheaper one.
  const Real least_gap = Real(error_exponent(digits)) / strings;
  const Real bound = gap(cell, zero, decoupled, least_gap, tolerance<Real>(digits));
  const bool sums_are_integrals = bound > least_gap;
  std::vector<TorusNode<Real>> nodes;
  if (sums_are_integrals) {
    for (const auto& [angle, weight] : mean_rule(bound, digits)) {
      nodes.push_back({angle, weight * strings, 0});
    }
  } else {
    nodes = torus_rule<Real>(size.strings, digits);
  }

  Jet<Real> log_c1, log_s1_c1, log_c0_c1, log_s0_c0;
  Jet<double> error = strip_error(cell.bonds(), magnitude(cell_counts(cell.model()).spins));
  for (const auto& [angle, odd, alternating] : nodes) {
    if (decoupled) {
      if (odd != 0) log_c1 += (odd * p / 2) * cell.at(angle).log_p;
      continue;
    }
    const FactoredDeterminant<Real> mode = factored(cell.at(angle));
    const Jet<Real> log_plus = log1p(exp(-(p * mode.epsilon)));
    const Jet<Real> log_cosh = (p / 2) * mode.log_lambda + log_plus;
    const Jet<Real> log_tanh = log(one_minus_exp(p * mode.epsilon)) - log_plus;
    log_c1 += odd * log_cosh;
    log_s1_c1 += odd * log_tanh;
    log_c0_c1 += alternating * log_cosh;
    log_s0_c0 += (odd + alternating) * log_tanh;
    error += magnitude(odd / strings) * string_error(cell, mode, magnitude(1 / p));
  }
  return {log_c1, log_s1_c1, log_c0_c1, log_s0_c0, error, zero, sums_are_integrals};
}

/// The absolute error in the logarithm of the ratio of two of the terms. That is p times a
/// difference of a few values of ln Lambda, for which we count four, and of ln a.
template <class Real>
double log_ratio_error(const UnitCell<Real>& cell, const Size& size,
                       const TorusProducts<Real>& products) {
  return magnitude(size.strips) * (4 * products.error.value + cell.log_a_error());
}

/// Z = W^cells (C_1 + S_1 + C_0 + S_0) / 2.
template <class Real>
LogPartition<Real> torus_pfaffian(const UnitCell<Real>& cell, const Size& size, bool decoupled,
                                  int digits) {
  const TorusProducts<Real> products = torus_products(cell, size, decoupled, digits);
  auto [log_c1, log_s1_c1, log_c0_c1, log_s0_c0, error, zero, sums_are_integrals] = products;
  const Real p = Real(size.strips), per_cell = 1 / (p * Real(size.strings));
  if (decoupled) return {per_cell * log_c1, error};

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

  // The error of a ratio's logarithm is the relative error of the ratio's derivatives.
  const double relative = log_ratio_error(cell, size, products);
  for (const Jet<Real>& ratio : {s1, c0, s0}) {
    const double first = magnitude(ratio.first), second = magnitude(ratio.second);
    error += magnitude(per_cell) * Jet<double>{0, relative * first, relative * second};
  }
  return {per_cell * (log_c1 + log(sectors)), error};
}

/// A stack of p strips, with open top and bottom: the product of sqrt(P^p D_p) over the odd wave
/// numbers. D_p is the first entry of [1 + b^2, ab; ab, a^2]^(p - 1), in which no term cancels.
template <class Real>
LogPartition<Real> stack_pfaffian(const UnitCell<Real>& cell, const Size& size, bool decoupled,
                                  int digits) {
  const Real p = Real(size.strips);
  LogPartition<Real> result{
      {}, strip_error(cell.bonds(), mean_counts<double>(cell.model(), size, decoupled).spins)};
  for (const TorusNode<Real>& node : torus_rule<Real>(size.strings, digits)) {
    if (node.odd == 0) continue;
    const Real weight = node.odd / Real(2 * size.strings);
    const Determinant<Real> there = cell.at(node.angle);
    result.value += weight * there.log_p;
    if (decoupled || size.strips == 1) continue;
    const Jet<Real> a2 = exp(Real(2) * there.log_a);
    const MatrixPower<Real> d =
        matrix_power<Real>({there.b * there.b + Real(1), there.b, a2}, a2, size.strips - 1);
    const Jet<Real> log_rest = log(d.diagonal);
    result.value += (weight / p) * ((p - 1) * log(d.scale) + log_rest);
    // The second derivative of a logarithm is a difference of terms as large as the first squared.
    const double slope = magnitude(log_rest.first);
    result.error += 2 * magnitude(weight) *
                    (string_error(cell, factored(there), magnitude(1 / p)) +
                     Jet<double>{0, 0, cell.log_a_error() * slope * slope / magnitude(p)});
  }
  return result;
}

}  // namespace ising_holes::exact

#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <utility>

#include "exact/evaluation.hpp"
#include "exact/partition.hpp"

/// The symbols of the Toeplitz determinants that make up the correlation (docs/correlations.md).
/// They are computed with the digits of `Real`, as 1 - a^2 can cancel, and then rounded.
namespace ising_holes::exact {

/// w / |w| - 1 at one angle, where w = 1 - a^2 - b^2 + 2ib. Adds its share to the sensitivity.
template <class Real>
std::complex<long double> phase_less_one(const Determinant<Real>& there, long double weight,
                                         Symbols& symbols) {
  const Real& b = there.b.value;
  const Real a2 = exp_or_zero(Real(2 * there.log_a.value));
  const auto real = static_cast<long double>(one_minus_exp(Real(-2 * there.log_a.value)) - b * b);
  const auto imaginary = static_cast<long double>(2 * b);
  const long double norm = std::hypot(real, imaginary);
  const long double sine = imaginary / norm, cosine = real / norm;
  symbols.sensitivity +=
      magnitude(weight * 2 * static_cast<long double>(a2 + b * b + abs(b)) / norm);
  return {cosine > 0 ? -sine * sine / (1 + cosine) : cosine - 1, sine};
}

/// The infinite lattice has one symbol and one term.
template <class Real>
Symbols infinite_symbols(const UnitCell<Real>& cell, std::int64_t distance, int digits) {
  // |eta| <= 2, so the angles below this floor cannot change a determinant of order z^n.
  const Real floor = tolerance<Real>(19) * exp(cell.log_string().value);
  const Real least_angle = gap(cell, cell.at_zero(), false, floor, tolerance<Real>(digits));
  Symbols result{{{}}, {{}}, cell.log_a_error()};
  for (const auto& [angle, weight] :
       graded_mean_rule(static_cast<long double>(least_angle), distance, panel_order)) {
    result.samples[0].push_back(
        {angle, weight, phase_less_one(cell.at(Real(angle)), weight, result)});
  }
  return result;
}

/// A torus has the symbols of C_1, S_1, C_0 and S_0, in that order.
///
/// At angle = 0 the last two have the factors a^p +- 1 and the symbols (a^p -+ 1) / (a^p +- 1). A
/// determinant is linear in the symbol at one angle, so the product is a^p D(1) +- D(-1), where
/// D(s) has the symbol s there. That makes six terms, and none has a pole at T_c.
template <class Real>
Symbols torus_symbols(const UnitCell<Real>& cell, const Size& size, std::int64_t distance,
                      int digits) {
  Symbols result{{}, {}, cell.log_a_error()};
  const Real p = Real(size.strips);
  for (const int sigma : {1, 0}) {
    std::vector<SymbolSample> with_tanh, with_coth;
    for (const auto& [angle, weight] : graded_sum_rule(size.strings, sigma, distance)) {
      const Determinant<Real> there = cell.at(Real(angle));
      const std::complex<long double> phase = phase_less_one(there, weight, result);
      const auto rate = static_cast<long double>(p * factored(there).epsilon.value);
      const long double decay = exp_or_zero(-rate), tanh = one_minus_exp(rate) / (1 + decay);
      with_tanh.push_back({angle, weight, phase * tanh - 2 * decay / (1 + decay)});
      with_coth.push_back({angle, weight, phase / tanh + 2 * decay / one_minus_exp(rate)});
    }
    result.samples.push_back(std::move(with_tanh));
    result.samples.push_back(std::move(with_coth));
  }

  const TorusProducts<Real> products = torus_products(cell, size, false, digits);
  const Real log_a_p = p * products.zero.log_a.value, log_s1 = products.log_s1_c1.value;
  // The logarithms of C_0 / C_1 and S_0 / C_1, without their factors a^p +- 1.
  Real log_c0 = products.log_c0_c1.value + p / 2 * products.zero.log_p.value;
  Real log_s0 = log_c0 + products.log_s0_c0.value;
  Real log_up = log_a_p, log_down = 0;  // Of the factors in front of D(1) and D(-1).
  if (products.sums_are_integrals) {
    log_up = std::min(log_a_p, Real(0)), log_down = std::min(Real(-log_a_p), Real(0));
    log_c0 = -log1p(exp_or_zero(Real(-abs(log_a_p))));
    log_s0 = log_s1 - log(one_minus_exp(Real(abs(log_a_p))));
  } else {
    result.weight_error = log_ratio_error(cell, size, products);
  }
  const auto weight = [](const Real& logarithm, int sign) {
    return SignedLog{static_cast<long double>(logarithm), sign};
  };
  const long double up = -2.0L / size.strings;  // The symbol 1 is eta = -2, and -1 is eta = 0.
  result.terms = {{weight(0, 1), 0, 0},
                  {weight(log_s1, 1), 1, 0},
                  {weight(log_c0 + log_up, 1), 2, up},
                  {weight(log_c0 + log_down, 1), 2, 0},
                  {weight(log_s0 + log_up, 1), 3, up},
                  {weight(log_s0 + log_down, -1), 3, 0}};
  return result;
}

}  // namespace ising_holes::exact

#pragma once

#include "exact/jet.hpp"

namespace ising_holes::exact {

/// The functions of K = beta J > 0 that the solution uses, with z = tanh K. Each keeps its relative
/// accuracy, and that of its derivatives, however large or small K is.
template <class Real>
struct Bond {
  Jet<Real> z;
  Jet<Real> one_minus_z;
  Jet<Real> log_z;
  Jet<Real> log_cosh;
  Jet<Real> coupling;  ///< K itself.

  explicit Bond(const Real& k) : coupling{k, k, 0} {
    const Jet<Real> twice = coupling + coupling;
    const Jet<Real> x = exp(-twice);
    one_minus_z = Real(2) * x / (x + Real(1));
    const Real tanh = one_minus_exp(twice.value) / (1 + x.value);
    const Real slope = k * one_minus_z.value * (1 + tanh);
    z = {tanh, slope, -2 * k * tanh * slope};
    one_minus_z = {one_minus_z.value, -z.first, -z.second};
    const bool weak = tanh < 0.5;
    log_z = weak ? log(z) : log1p(-one_minus_z);
    log_cosh = {weak ? Real(-log1p(-tanh * tanh) / 2) : Real(k + log1p(x.value) - ln_two<Real>()),
                k * tanh, k * slope};
  }

  /// ln(sinh 2K / 2).
  [[nodiscard]] Jet<Real> log_half_sinh_twice() const { return log_z + Real(2) * log_cosh; }
};

}  // namespace ising_holes::exact

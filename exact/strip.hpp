#pragma once

#include <bit>
#include <cstdint>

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
    // The first form of each logarithm loses digits as z nears 1, and the second as z nears 0.
    const bool weak = tanh < 0.5;
    log_z = weak ? log(z) : log1p(-one_minus_z);
    log_cosh = {weak ? Real(-log1p(-tanh * tanh) / 2) : Real(k + log1p(x.value) - ln_two<Real>()),
                k * tanh, k * slope};
  }

  /// ln(sinh 2K / 2).
  [[nodiscard]] Jet<Real> log_half_sinh_twice() const { return log_z + Real(2) * log_cosh; }
};

/// A strip at one wave number phi: H = A^(m + 1), where A is the symmetric matrix
///
///     [ |1 - z' e^(i phi)|^2     2 z z' sin phi           ]
///     [ 2 z z' sin phi           z^2 |1 + z' e^(i phi)|^2 ]
///
/// Up to a common factor, H_11 and H_12 / z are the paper's F and i D. No term of the power
/// cancels another, whereas the paper's form in alpha^m loses every digit for a wide strip.
template <class Real>
struct Strip {
  Jet<Real> scale;         ///< Close to the larger eigenvalue of A.
  Jet<Real> diagonal;      ///< H_11 / scale^(m + 1)
  Jet<Real> off_diagonal;  ///< H_12 / (z scale^(m + 1))
};

/// Takes the sine and cosine of phi / 2: as numbers, or as jets in order to differentiate by phi.
/// Costs O(log rows).
template <class Real, class Angle>
Strip<Real> strip_at(const Bond<Real>& vertical, const Bond<Real>& horizontal, std::int64_t rows,
                     const Angle& sine, const Angle& cosine) {
  struct Matrix {
    Jet<Real> upper, off, lower;
  };
  // |1 - z' e^(i phi)|^2 = (1 - z')^2 + 4 z' sin^2(phi / 2), in which nothing cancels.
  const Jet<Real> z2 = vertical.z * vertical.z;
  const Jet<Real> least = horizontal.one_minus_z * horizontal.one_minus_z;
  const Jet<Real> four_z = Real(4) * horizontal.z;
  Matrix a{least + (sine * sine) * four_z, (sine * cosine) * four_z,
           z2 * (least + (cosine * cosine) * four_z)};

  // Dividing by the larger eigenvalue keeps both the power and its derivatives of order one. That
  // eigenvalue has a kink where the two cross, which the term `smoothing` removes. It raises the
  // scale by a factor of at most 1 + 1 / rows, and so lowers the power by a factor of at most e.
  const Jet<Real> trace = a.upper + a.lower;
  const Jet<Real> split = a.upper - a.lower;
  const Jet<Real> smoothing = (1 / Real(rows)) * trace;
  const Jet<Real> scale =
      Real(0.5) *
      (trace + sqrt(split * split + Real(4) * z2 * a.off * a.off + smoothing * smoothing));
  const Jet<Real> inverse_scale = inverse(scale);
  a = {a.upper * inverse_scale, a.off * inverse_scale, a.lower * inverse_scale};

  const Jet<Real> z2_off = z2 * a.off;
  Matrix h = a;
  for (auto bit = std::bit_floor(static_cast<std::uint64_t>(rows)) / 2; bit != 0; bit /= 2) {
    const Jet<Real> square = z2 * h.off * h.off;
    h = {h.upper * h.upper + square, h.off * (h.upper + h.lower), h.lower * h.lower + square};
    if ((static_cast<std::uint64_t>(rows) & bit) != 0) {
      const Jet<Real> cross = h.off * z2_off;
      h = {h.upper * a.upper + cross, h.upper * a.off + h.off * a.lower, h.lower * a.lower + cross};
    }
  }
  return {scale, h.upper, h.off};
}

}  // namespace ising_holes::exact

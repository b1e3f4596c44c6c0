#pragma once

#include <bit>
#include <cstdint>

#include "exact/bond.hpp"

namespace ising_holes::exact {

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
  const Jet<Real> z2 = vertical.z * vertical.z;
  const Jet<Real> least = horizontal.one_minus_z * horizontal.one_minus_z;
  const Jet<Real> swing = Real(4) * horizontal.z;
  Matrix a{least + (sine * sine) * swing, (sine * cosine) * swing,
           z2 * (least + (cosine * cosine) * swing)};

  // Dividing by the eigenvalue keeps both the power and its derivatives of order one. The term in
  // `rounding` keeps the scale smooth where the eigenvalues cross, at the cost of a factor <= e.
  const Jet<Real> trace = a.upper + a.lower;
  const Jet<Real> split = a.upper - a.lower;
  const Jet<Real> rounding = (1 / Real(rows)) * trace;
  const Jet<Real> scale =
      Real(0.5) *
      (trace + sqrt(split * split + Real(4) * z2 * a.off * a.off + rounding * rounding));
  const Jet<Real> shrink = inverse(scale);
  a = {a.upper * shrink, a.off * shrink, a.lower * shrink};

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

#pragma once

#include <bit>
#include <cstdint>

#include "exact/jet.hpp"
#include "model/geometry.hpp"

namespace ising_holes::exact {

/// The functions of K = beta J > 0 that the solution uses, with z = tanh K. Each keeps its relative
/// accuracy, and that of its derivatives, however large or small K is.
template <class Real>
struct BondFunctions {
  Jet<Real> z;
  Jet<Real> one_minus_z;
  Jet<Real> log_z;
  Jet<Real> log_cosh;
  Jet<Real> coupling;  ///< K itself.

  BondFunctions(const Real& k, int rate) : coupling{k, k, 0} {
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
    if (rate == 1) return;
    for (Jet<Real>* jet : {&z, &one_minus_z, &log_z, &log_cosh, &coupling}) {
      jet->first *= Real(rate);
      jet->second *= Real(rate * rate);
    }
  }

  /// ln(sinh 2K / 2).
  [[nodiscard]] Jet<Real> log_half_sinh_twice() const { return log_z + Real(2) * log_cosh; }
};

/// The three kinds of bond of a model, at beta > 0.
template <class Real>
struct Bonds {
  BondFunctions<Real> horizontal, strip, string;

  Bonds(const ModelNumbers& model, const Real& beta, const Rates& rates)
      : horizontal(beta * Real(model.j_horizontal), rates.horizontal),
        strip(beta * Real(model.j_vertical), rates.strip),
        string(rates.string == rates.strip && model.j_string == model.j_vertical
                   ? strip
                   : BondFunctions<Real>(beta * Real(model.j_string), rates.string)) {}

  [[nodiscard]] const BondFunctions<Real>& of(BondKind kind) const {
    return kind == BondKind::horizontal ? horizontal : kind == BondKind::strip ? strip : string;
  }
};

/// The symmetric matrix [upper, z off; z off, lower]. The factor z is given apart, as its square.
template <class Real>
struct SymmetricMatrix {
  Jet<Real> upper, off, lower;
};

/// The first row of H = A^power, for such a matrix A.
template <class Real>
struct MatrixPower {
  Jet<Real> scale;         ///< Close to the larger eigenvalue of A.
  Jet<Real> diagonal;      ///< H_11 / scale^power
  Jet<Real> off_diagonal;  ///< H_12 / (z scale^power)
};

/// For power >= 1 and a diagonal that is not negative, so that no term cancels another. Costs
/// O(log power).
template <class Real>
MatrixPower<Real> matrix_power(SymmetricMatrix<Real> a, const Jet<Real>& z2, std::int64_t power) {
  // Dividing by the larger eigenvalue keeps both the power and its derivatives of order one. That
  // eigenvalue has a kink where the two cross, which the term `smoothing` removes. It raises the
  // scale by a factor of at most 1 + 1 / power, and so lowers the power by a factor of at most e.
  const Jet<Real> trace = a.upper + a.lower;
  const Jet<Real> split = a.upper - a.lower;
  const Jet<Real> smoothing = (1 / Real(power)) * trace;
  const Jet<Real> scale =
      Real(0.5) *
      (trace + sqrt(split * split + Real(4) * z2 * a.off * a.off + smoothing * smoothing));
  const Jet<Real> inverse_scale = inverse(scale);
  a = {a.upper * inverse_scale, a.off * inverse_scale, a.lower * inverse_scale};

  const Jet<Real> z2_off = z2 * a.off;
  SymmetricMatrix<Real> h = a;
  for (auto bit = std::bit_floor(static_cast<std::uint64_t>(power)) / 2; bit != 0; bit /= 2) {
    const Jet<Real> square = z2 * h.off * h.off;
    h = {h.upper * h.upper + square, h.off * (h.upper + h.lower), h.lower * h.lower + square};
    if ((static_cast<std::uint64_t>(power) & bit) != 0) {
      const Jet<Real> cross = h.off * z2_off;
      h = {h.upper * a.upper + cross, h.upper * a.off + h.off * a.lower, h.lower * a.lower + cross};
    }
  }
  return {scale, h.upper, h.off};
}

/// A strip at one wave number phi: H = A^(m + 1), where A is the symmetric matrix
///
///     [ |1 - z' e^(i phi)|^2     2 z z' sin phi           ]
///     [ 2 z z' sin phi           z^2 |1 + z' e^(i phi)|^2 ]
///
/// Up to a common factor, H_11 and H_12 / z are the paper's F and i D. No term of the power
/// cancels another, whereas the paper's form in alpha^m loses every digit for a wide strip.
///
/// Takes the sine and cosine of phi / 2: as numbers, or as jets in order to differentiate by phi.
template <class Real, class Angle>
MatrixPower<Real> strip_at(const BondFunctions<Real>& vertical,
                           const BondFunctions<Real>& horizontal, std::int64_t rows,
                           const Angle& sine, const Angle& cosine) {
  // |1 - z' e^(i phi)|^2 = (1 - z')^2 + 4 z' sin^2(phi / 2), in which nothing cancels.
  const Jet<Real> z2 = vertical.z * vertical.z;
  const Jet<Real> least = horizontal.one_minus_z * horizontal.one_minus_z;
  const Jet<Real> four_z = Real(4) * horizontal.z;
  return matrix_power<Real>({least + (sine * sine) * four_z, (sine * cosine) * four_z,
                             z2 * (least + (cosine * cosine) * four_z)},
                            z2, rows);
}

}  // namespace ising_holes::exact

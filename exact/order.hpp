#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "exact/quadrature.hpp"
#include "exact/spectrum.hpp"
#include "exact/toeplitz.hpp"

/// The spontaneous magnetization and the correlation length along the strips, of the infinite
/// lattice. docs/correlations.md has the formulas.
namespace ising_holes::exact {

/// The least ln z^n for which angles of order z^n, and their squares, fit in a long double.
inline constexpr double least_log_string = std::numeric_limits<long double>::min_exponent / 8.0;

/// The magnetization of a string's end spin, by Szego's theorem. Needs a(0) > 1, and
/// ln z^n >= least_log_string. Only the phase chi needs the digits of `Real`, as 1 - a^2 cancels
/// near T_c. The result has those of a long double at most.
template <class Real>
WithRelativeError<Real> string_magnetization(const UnitCell<Real>& cell, int digits) {
  const Determinant<Real> zero = cell.at_zero();
  const Real z_string = exp(cell.log_string().value);
  // The gap is about z^n (1 - 1 / a), or that over the strip's width, so it is far above the floor.
  const Real floor = tolerance<Real>(19) * z_string * std::min(zero.log_a.value, Real(1));
  const auto least_angle =
      static_cast<long double>(gap(cell, zero, false, floor, tolerance<Real>(digits)));
  const auto phases = [&](const std::vector<AngleNode<long double>>& rule) {
    std::vector<long double> chi;
    for (const AngleNode<long double>& node : rule) {
      const Determinant<Real> there = cell.at(Real(node.angle));
      const Real& b = there.b.value;
      const Real minus_real = b * b - one_minus_exp(Real(-2 * there.log_a.value));
      chi.push_back(node.angle - std::atan2(2 * std::abs(static_cast<long double>(b)),
                                            static_cast<long double>(minus_real)));
    }
    return chi;
  };
  const auto rule = graded_mean_rule(least_angle, 0, panel_order);
  const auto other_rule = graded_mean_rule(least_angle, 0, panel_order + 1);
  const long double sum = szego_sum(rule, phases(rule), other_rule, phases(other_rule));
  const long double log_value = -sum / 8 - static_cast<long double>(cell.log_string().value) / 2;

  // Near T_c the magnetization is (ln a)^(1/8), and the errors of ln a at different angles are
  // independent, so we do not count on the 1/8.
  return {(1 + z_string) / 2 * Real(std::exp(log_value)),
          cell.log_a_error() * (1 + 1 / magnitude(zero.log_a.value))};
}

/// Finds the least kappa > 0 at which det U(0, i kappa) = 0.
///
/// At that angle b = iB is imaginary, and det U = P (1 - a - B) (1 - a + B). Above T_c, a + B rises
/// with kappa from a(0) < 1 to a pole at the first zero of P. Below T_c, a - B falls from a(0) > 1,
/// and that pole cancels in it. Either way it passes 1 just once, and bisection finds where.
template <class Real>
class ImaginaryZero {
 public:
  ImaginaryZero(const UnitCell<Real>& cell, bool ordered)
      : cell_(cell), ordered_(ordered), least_cosine_(cos(pi<Real>() / Real(rows()))) {}

  /// The correlation length N / kappa, in columns. A zero stands for one beyond a double's range.
  [[nodiscard]] WithRelativeError<Real> correlation_length() const {
    // The search is in q = kappa / N. Beyond these ends, 1 / q overflows a double or sinh q a long
    // double. The lower end of the bracket falls by ever larger factors, as it may be e^-700.
    const Real least = exp(Real(-720)), most = 4096;
    Real low = 1, high = 1;
    while (is_before_zero(high)) {
      if (high > most) return {1, std::numeric_limits<double>::quiet_NaN()};
      low = high, high *= 2;
    }
    for (Real factor = 0.5; low == high || !is_before_zero(low); factor *= factor) {
      if (!(low > least)) return {0, 0};
      high = low, low = std::max(least, Real(low * factor));
    }
    while (high - low > low * 1e-16) {
      const Real middle = sqrt(low * high);
      if (!(low < middle && middle < high)) break;
      (is_before_zero(middle) ? low : high) = middle;
    }
    // The error of q is that of a +- B over its slope, which a step of a thousandth of q measures.
    const SumAtRate near = at(low * 0.999);
    const double slope = std::min(1.0, 1000 * magnitude(near.sum - 1));
    return {1 / low, cell_.log_a_error() * near.amplification / slope};
  }

 private:
  /// std::complex is defined only for the built-in types.
  struct Complex {
    Real real = 0, imaginary = 0;

    Complex operator+(const Complex& x) const { return {real + x.real, imaginary + x.imaginary}; }
    Complex operator*(const Real& x) const { return {real * x, imaginary * x}; }
    Complex operator*(const Complex& x) const {
      return {real * x.real - imaginary * x.imaginary, real * x.imaginary + imaginary * x.real};
    }
    [[nodiscard]] Real size() const { return abs(real) + abs(imaginary); }
    [[nodiscard]] Complex inverse() const {
      const Complex unit = *this * (1 / size());
      return Complex{unit.real, -unit.imaginary} *
             (1 / (unit.real * real + unit.imaginary * imaginary));
    }
  };

  /// A power of the matrix A of exact/strip.hpp, and the root of its determinant, up to a common
  /// factor. As there, `off` is the off-diagonal entry over z.
  struct Power {
    Complex upper, off, lower;
    Real root;
  };

  struct SumAtRate {
    bool before_pole = false;  ///< The sum has had no pole at any smaller q.
    Real sum = 0;              ///< a + B above T_c, and a - B below.
    double amplification = 1;  ///< By how much the matrix power magnifies errors.
  };

  [[nodiscard]] std::int64_t rows() const { return cell_.model().strip_width + 1; }
  [[nodiscard]] const Real& z() const { return cell_.bonds().strip.z.value; }

  [[nodiscard]] Power matrix(const Complex& sine, const Complex& cosine) const {
    const BondFunctions<Real>& horizontal = cell_.bonds().horizontal;
    const Real &one_minus_z = horizontal.one_minus_z.value, four_z = 4 * horizontal.z.value;
    const Complex least{one_minus_z * one_minus_z};
    return {least + sine * sine * four_z, sine * cosine * four_z,
            (least + cosine * cosine * four_z) * (z() * z()),
            z() * one_minus_z * (1 + horizontal.z.value)};
  }

  [[nodiscard]] Power times(const Power& x, const Power& y) const {
    const Complex cross = x.off * y.off * (z() * z());
    const Power product{x.upper * y.upper + cross, x.upper * y.off + x.off * y.lower,
                        x.lower * y.lower + cross, x.root * y.root};
    const Real scale = 1 / (product.upper.size() + product.lower.size() + product.root);
    return {product.upper * scale, product.off * scale, product.lower * scale,
            product.root * scale};
  }

  [[nodiscard]] Power raised(const Power& a) const {
    return repeat(a, rows(), [&](const Power& x, const Power& y) { return times(x, y); });
  }

  /// Sums over phi = 2 pi k / N + iq. Only the term k = 0 has poles.
  [[nodiscard]] SumAtRate at(const Real& q) const {
    const Real sinh_half = sinh(q / 2), cosh_half = sqrt(1 + sinh_half * sinh_half);
    const Power a = matrix({0, sinh_half}, {cosh_half, 0}), h = raised(a);

    // A has the eigenvalues root e^(+-iu), where u is real for large q. The first pole has
    // u <= pi / rows and the second a larger u. Below T_c the zero has an imaginary u.
    SumAtRate value;
    const Real trace = a.upper.real + a.lower.real;
    value.before_pole = trace > 2 * a.root * least_cosine_ && (ordered_ || h.upper.real > 0);
    const Real h12 = z() * h.off.imaginary;
    // The determinant of H turns (root - h12) / H_11 into a form that is free of the first pole.
    Real sum = ordered_ ? h.lower.real / (h.root + h12) : (h.root + h12) / h.upper.real;

    // Each product loses the square of the ratio of A's entries to its eigenvalues. The power loses
    // up to `rows` more where the eigenvalues meet.
    const double entries = magnitude((a.upper.size() + a.lower.size()) / (abs(trace) + a.root));
    const double u = std::sqrt(magnitude(trace / a.root - 2));
    value.amplification = (1 + entries * entries) * (1 + std::min(magnitude(rows()), 1 / u));

    const std::int64_t spacing = cell_.model().string_spacing;
    for (std::int64_t k = 1; 2 * k <= spacing; ++k) {
      const auto& [sine, cosine] = cell_.half_angle(k);
      const Power term = raised(
          matrix({sine * cosh_half, cosine * sinh_half}, {cosine * cosh_half, -sine * sinh_half}));
      const Complex reciprocal = term.upper.inverse();
      const Real b = z() * (term.off * reciprocal).imaginary;
      // The term -k is the complex conjugate.
      sum += (2 * k == spacing ? 1 : 2) * (term.root * reciprocal.real + (ordered_ ? -b : b));
    }
    value.sum = sum * exp_or_zero(cell_.log_string().value) / (z() * Real(spacing));
    return value;
  }

  [[nodiscard]] bool is_before_zero(const Real& q) const {
    const SumAtRate value = at(q);
    return value.before_pole && (ordered_ ? value.sum > 1 : value.sum < 1);
  }

  const UnitCell<Real>& cell_;
  bool ordered_;
  Real least_cosine_;  ///< cos(pi / rows)
};

}  // namespace ising_holes::exact

#pragma once

#include <cstdint>
#include <vector>

#include "exact/strip.hpp"
#include "model/geometry.hpp"

namespace ising_holes::exact {

/// The determinant of the paper's dimer matrix is det U = P (1 - 2 a cos theta + a^2 + b^2), where
/// theta is the wave number from strip to strip. These are P, a and b at one wave number along the
/// strips, which the code calls `angle` and docs/exact-solution.md calls theta-bar.
template <class Real>
struct Determinant {
  Jet<Real> log_p;
  Jet<Real> log_a;
  Jet<Real> b;
};

/// The dimer determinant of one cell of a model, at one temperature.
template <class Real>
class UnitCell {
 public:
  struct SineCosine {
    Real sine, cosine;
  };

  /// Needs a valid model and beta > 0.
  UnitCell(const ModelNumbers& model, const Real& beta, const Rates& rates = {})
      : model_(model), bonds_(model, beta, rates), log_spacing_(log(Real(model.string_spacing))) {
    log_string_ = Real(model.string_length) * bonds_.string.log_z;
    string_ = exp(log_string_ + -log_spacing_);
    for (std::int64_t k = 0; 2 * k <= model.string_spacing; ++k) {
      const Real half_angle = pi<Real>() * Real(k) / Real(model.string_spacing);
      half_angles_.push_back({sin(half_angle), cos(half_angle)});
    }
  }

  [[nodiscard]] const ModelNumbers& model() const { return model_; }
  [[nodiscard]] const Bonds<Real>& bonds() const { return bonds_; }
  [[nodiscard]] const Jet<Real>& log_string() const { return log_string_; }  ///< ln z^n

  /// Of pi k / N, for 0 <= k <= N / 2.
  [[nodiscard]] const SineCosine& half_angle(std::int64_t k) const { return half_angles_[k]; }

  /// For 0 < angle <= pi. Costs O(N log m).
  [[nodiscard]] Determinant<Real> at(const Real& angle) const {
    const Real half = angle / Real(2 * model_.string_spacing);
    return sum_over_strip({sin(half), cos(half)});
  }

  /// At angle = 0, where b = 0, and where a > 1 marks the ordered phase.
  [[nodiscard]] Determinant<Real> at_zero() const {
    // At phi = 0 the strip's matrix is diagonal, and H_11 is too small for anything but logarithms.
    const Jet<Real> log_h =
        Real(-2 * rows()) * (bonds_.horizontal.coupling + bonds_.horizontal.log_cosh);
    const Jet<Real> log_a = log_string_ + Real(model_.strip_width) * bonds_.strip.log_z +
                            Real(2 * rows()) * bonds_.horizontal.coupling + -log_spacing_;
    if (model_.string_spacing == 1) return {log_h, log_a, {}};
    const Determinant<Real> rest = sum_over_strip({0, 1});
    return {log_h + rest.log_p, log_a + log1p(exp(rest.log_a - log_a)), {}};
  }

  /// |db / d angle| at angle = 0. Here the jets differentiate by the angle instead of by beta.
  [[nodiscard]] Real velocity() const {
    const auto without_derivatives = [](BondFunctions<Real> bond) {
      bond.z = {bond.z.value};
      bond.one_minus_z = {bond.one_minus_z.value};
      return bond;
    };
    const BondFunctions<Real> vertical = without_derivatives(bonds_.strip),
                              horizontal = without_derivatives(bonds_.horizontal);
    const std::int64_t n = model_.string_spacing;
    const Real rate = 1 / Real(2 * n);
    Real sum = 0;
    for (std::int64_t k = 0; 2 * k <= n; ++k) {
      const auto& [sine, cosine] = half_angles_[k];
      const MatrixPower<Real> strip =
          strip_at(vertical, horizontal, rows(), Jet<Real>{sine, rate * cosine},
                   Jet<Real>{cosine, -rate * sine});
      sum += (k == 0 || 2 * k == n ? 1 : 2) * (strip.off_diagonal / strip.diagonal).first;
    }
    return abs(sum) * exp(log_string_.value - log_spacing_);
  }

  /// The rounding error of ln a, in units of the working precision. It is the sum of the sizes of
  /// the terms of ln a in at_zero(), which cancel at T_c, and one rounding for each row's factor.
  [[nodiscard]] double log_a_error() const {
    return 1 + magnitude(log_spacing_) + magnitude(log_string_.value) +
           static_cast<double>(rows()) * (1 + magnitude(bonds_.strip.log_z.value) +
                                          2 * magnitude(bonds_.horizontal.coupling.value));
  }

 private:
  [[nodiscard]] std::int64_t rows() const { return model_.strip_width + 1; }

  /// Sums over phi_k / 2 = pi k / N + shift for N values of k around 0, leaving out phi = 0. The
  /// terms of a are taken relative to the scale of the first one, which is the `reference`.
  [[nodiscard]] Determinant<Real> sum_over_strip(const SineCosine& shift) const {
    LogProduct<Real> scales, diagonals;
    Jet<Real> reference, a_sum, b_sum;
    const auto add = [&](std::int64_t k) {
      const Real sine = k < 0 ? -half_angles_[-k].sine : half_angles_[k].sine;
      const Real& cosine = half_angles_[k < 0 ? -k : k].cosine;
      const MatrixPower<Real> strip = strip_at(bonds_.strip, bonds_.horizontal, rows(),
                                               Real(sine * shift.cosine + cosine * shift.sine),
                                               Real(cosine * shift.cosine - sine * shift.sine));
      if (reference.value == 0) reference = strip.scale;
      const Jet<Real> reciprocal = inverse(strip.diagonal);
      scales.multiply(strip.scale);
      diagonals.multiply(strip.diagonal);
      a_sum += integer_power(reference / strip.scale, rows()) * reciprocal;
      b_sum += strip.off_diagonal * reciprocal;
    };
    // The smallest |phi| comes first: it has the smallest scale, so no power above overflows.
    if (shift.sine != 0) add(0);
    for (std::int64_t k = 1; 2 * k <= model_.string_spacing; ++k) {
      add(-k);
      if (2 * k < model_.string_spacing) add(k);
    }
    const Jet<Real> log_front =
        log_string_ + Real(model_.strip_width) * bonds_.strip.log_z -
        Real(rows()) * (Real(2) * bonds_.horizontal.log_cosh + log(reference));
    return {Real(rows()) * scales.logarithm() + diagonals.logarithm(),
            log_front + log(a_sum) + -log_spacing_, string_ * b_sum};
  }

  ModelNumbers model_;
  Bonds<Real> bonds_;
  Real log_spacing_;
  Jet<Real> log_string_;                 ///< ln z^n
  Jet<Real> string_;                     ///< z^n / N
  std::vector<SineCosine> half_angles_;  ///< Of pi k / N, for k <= N / 2.
};

}  // namespace ising_holes::exact

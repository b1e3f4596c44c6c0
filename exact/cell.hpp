#pragma once

#include <cstdint>
#include <vector>

#include "exact/strip.hpp"
#include "model/model.hpp"

namespace ising_holes::exact {

/// det U(theta, angle) = P (1 - 2 a cos theta + a^2 + b^2), at one wave number `angle` along the
/// strips.
template <class Real>
struct Determinant {
  Jet<Real> log_p;
  Jet<Real> log_a;
  Jet<Real> b;
};

/// One cell of a model at one temperature: its dimer determinant and the weight in front of it.
template <class Real>
class Cell {
 public:
  /// Needs a valid model and beta > 0.
  Cell(const Model& model, const Real& beta)
      : model_(model),
        vertical_(beta * Real(model.j_vertical)),
        horizontal_(beta * Real(model.j_horizontal)),
        log_n_(log(Real(model.string_spacing))) {
    log_string_ = Real(model.string_length) * vertical_.log_z;
    string_ = exp(log_string_ + -log_n_);
    for (std::int64_t k = 0; 2 * k <= model.string_spacing; ++k) {
      const Real half_angle = pi<Real>() * Real(k) / Real(model.string_spacing);
      turns_.push_back({sin(half_angle), cos(half_angle)});
    }
  }

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Bond<Real>& vertical() const { return vertical_; }
  [[nodiscard]] const Bond<Real>& horizontal() const { return horizontal_; }

  /// ln W, the factor in front of the Pfaffian.
  [[nodiscard]] Jet<Real> log_weight() const {
    const Counts counts = cell_counts(model_);
    return Real(counts.horizontal_bonds) * horizontal_.log_cosh +
           Real(counts.strip_bonds + counts.string_bonds) * vertical_.log_cosh +
           Real(counts.spins) * ln_two<Real>();
  }

  /// For 0 < angle <= pi. Costs O(N log m).
  [[nodiscard]] Determinant<Real> at(const Real& angle) const {
    const Real half = angle / Real(2 * model_.string_spacing);
    return sum_over_strip({sin(half), cos(half)});
  }

  /// At angle = 0, where b = 0, and where a > 1 marks the ordered phase.
  [[nodiscard]] Determinant<Real> at_zero() const {
    // At phi = 0 the strip's matrix is diagonal, and H_11 is too small for anything but logarithms.
    const Jet<Real> log_h = Real(-2 * rows()) * (horizontal_.coupling + horizontal_.log_cosh);
    const Jet<Real> log_a = log_string_ + Real(model_.strip_width) * vertical_.log_z +
                            Real(2 * rows()) * horizontal_.coupling + -log_n_;
    if (model_.string_spacing == 1) return {log_h, log_a, {}};
    const Determinant<Real> rest = sum_over_strip({0, 1});
    return {log_h + rest.log_p, log_a + log1p(exp(rest.log_a - log_a)), {}};
  }

  /// |db / d angle| at angle = 0.
  [[nodiscard]] Real velocity() const {
    const auto frozen = [](Bond<Real> bond) {
      bond.z = {bond.z.value};
      bond.one_minus_z = {bond.one_minus_z.value};
      return bond;
    };
    const Bond<Real> vertical = frozen(vertical_), horizontal = frozen(horizontal_);
    const std::int64_t n = model_.string_spacing;
    const Real rate = 1 / Real(2 * n);
    Real sum = 0;
    for (std::int64_t k = 0; 2 * k <= n; ++k) {
      const auto& [sine, cosine] = turns_[k];
      const Strip<Real> strip =
          strip_at(vertical, horizontal, rows(), Jet<Real>{sine, rate * cosine},
                   Jet<Real>{cosine, -rate * sine});
      sum += (k == 0 || 2 * k == n ? 1 : 2) * (strip.off_diagonal / strip.diagonal).first;
    }
    return abs(sum) * exp(log_string_.value - log_n_);
  }

  /// The sizes of the terms that make up ln a near T_c: its rounding error, in units of epsilon.
  [[nodiscard]] double log_a_noise() const {
    return 1 + magnitude(log_n_) + magnitude(log_string_.value) +
           static_cast<double>(rows()) *
               (1 + magnitude(vertical_.log_z.value) + 2 * magnitude(horizontal_.coupling.value));
  }

 private:
  struct Turn {
    Real sine, cosine;
  };

  [[nodiscard]] std::int64_t rows() const { return model_.strip_width + 1; }

  /// Sums over phi_k / 2 = pi k / N + shift for N values of k around 0, leaving out phi = 0.
  [[nodiscard]] Determinant<Real> sum_over_strip(const Turn& shift) const {
    LogProduct<Real> scales, diagonals;
    Jet<Real> reference, a_sum, b_sum;
    const auto add = [&](std::int64_t k) {
      const Real sine = k < 0 ? -turns_[-k].sine : turns_[k].sine;
      const Real& cosine = turns_[k < 0 ? -k : k].cosine;
      const Strip<Real> strip =
          strip_at(vertical_, horizontal_, rows(), Real(sine * shift.cosine + cosine * shift.sine),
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
    const Jet<Real> log_front = log_string_ + Real(model_.strip_width) * vertical_.log_z -
                                Real(rows()) * (Real(2) * horizontal_.log_cosh + log(reference));
    return {Real(rows()) * scales.logarithm() + diagonals.logarithm(),
            log_front + log(a_sum) + -log_n_, string_ * b_sum};
  }

  Model model_;
  Bond<Real> vertical_;
  Bond<Real> horizontal_;
  Real log_n_;
  Jet<Real> log_string_;     ///< ln z^n
  Jet<Real> string_;         ///< z^n / N
  std::vector<Turn> turns_;  ///< Of pi k / N, for k <= N / 2.
};

}  // namespace ising_holes::exact

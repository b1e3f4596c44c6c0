#include <initializer_list>

#include "exact/verify/paper_form.hpp"

namespace ising_holes::exact::verify {
namespace {

/// The terms of the paper's equations for T_c. Each equation below is positive in the ordered
/// phase.
struct Terms {
  Real log_string;  ///< ln z^n
  Real log_column;  ///< ln z^(m + n)
  Real log_ratio;   ///< ln [(1 + z') / (1 - z')]^(m + 1)

  Terms(const ModelNumbers& model, Real beta) {
    const Real log_z = log_tanh(beta * model.j_vertical);
    log_string = static_cast<Real>(model.string_length) * log_tanh(beta * model.j_string);
    log_column = static_cast<Real>(model.strip_width) * log_z + log_string;
    log_ratio = static_cast<Real>(model.strip_width + 1) * 2 * beta * model.j_horizontal;
  }
};

Real small_spacing_equation(const ModelNumbers& model, Real beta) {
  const Terms terms(model, beta);
  if (model.string_spacing == 1) return terms.log_column + terms.log_ratio;
  if (model.string_spacing == 2) return terms.log_column + log_cosh(terms.log_ratio);
  const Real log_f = paper_strip(model, beta, 2 * pi<Real>() / 3).log_f;
  return 2 * exp(terms.log_string - log_f) / 3 - (1 - exp(terms.log_column + terms.log_ratio) / 3);
}

Real parity_equation(const ModelNumbers& model, Real beta) {
  const Terms terms(model, beta);
  const auto spacing = static_cast<Real>(model.string_spacing);
  Real sum = exp(terms.log_column + terms.log_ratio) / 2 - spacing / 2;
  if (model.string_spacing % 2 == 0) sum += exp(terms.log_column - terms.log_ratio) / 2;
  for (std::int64_t k = 1; 2 * k < model.string_spacing; ++k) {
    const Real phi = 2 * pi<Real>() * static_cast<Real>(k) / spacing;
    sum += exp(terms.log_string - paper_strip(model, beta, phi).log_f);
  }
  return sum;
}

void compare_roots(const Trial& trial, LargestDifference& largest,
                   Real (*equation)(const ModelNumbers&, Real),
                   std::initializer_list<std::int64_t> spacings) {
  for (const std::int64_t spacing : spacings) {
    ModelNumbers first = trial.first.as_strips(), second = trial.second.as_strips();
    first.string_spacing = second.string_spacing = spacing;
    const CriticalPoint point = Solution(second).critical().required();
    const double tc = point.tc;
    // The mass slope is the slope of the equation, so rounding moves the root by its inverse.
    skip_above(1e4, 1 / point.mass_slope, "the equation's condition number");
    const Real root = root_near(1 / tc, [&](Real beta) { return equation(first, beta); });
    largest.compare(1 / root, tc);
  }
}

}  // namespace

void small_spacing_equations_against_tc(const Trial& trial, LargestDifference& largest) {
  compare_roots(trial, largest, small_spacing_equation, {1, 2, 3});
}

void parity_equations_against_tc(const Trial& trial, LargestDifference& largest) {
  const std::int64_t spacing = trial.second.as_strips().string_spacing;
  skip_above(20'000, static_cast<double>(spacing), "N");
  compare_roots(trial, largest, parity_equation, {spacing, spacing + 1});
}

}  // namespace ising_holes::exact::verify

#include "analysis/reweighting/smooth_curve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "analysis/numerics.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

constexpr std::size_t cubic_terms = 4;
constexpr std::size_t fitted_terms = 6;
constexpr std::size_t tested_terms = 8;

/// The fitted polynomials at one beta, and their derivatives with respect to it.
struct ChebyshevTerms {
  std::array<double, fitted_terms> values;
  std::array<double, fitted_terms> slopes;
};

ChebyshevTerms chebyshev_terms(const BetaRange& range, double beta) {
  const double scale = 2 / (range.high - range.low);
  const double x = scale * (beta - range.low) - 1;
  ChebyshevTerms terms{{1, 2 * x}, {0, 2 * scale}};
  auto& [values, slopes] = terms;
  for (std::size_t k = 2; k < fitted_terms; ++k) {
    values[k] = 2 * x * values[k - 1] - values[k - 2];
    slopes[k] = 2 * x * slopes[k - 1] - slopes[k - 2] + 2 * scale * values[k - 1];
  }
  return terms;
}

Resampled sum_of_terms(const std::array<double, fitted_terms>& terms,
                       const std::vector<Resampled>& coefficients) {
  Resampled sum = 0;
  for (std::size_t k = 0; k < fitted_terms; ++k) sum = sum + terms[k] * coefficients[k];
  return sum;
}

}  // namespace

SmoothCurve::SmoothCurve(const OfBeta& curve, const BetaRange& range)
    : range_(range), coefficients_(tested_terms, 0) {
  // The polynomials are orthogonal over the nodes of Gauss and Chebyshev's quadrature.
  constexpr int nodes = 32;
  for (int i = 1; i <= nodes; ++i) {
    const double angle = std::numbers::pi * i / (nodes + 1);
    const Resampled value = curve(std::lerp(range.low, range.high, (1 + std::cos(angle)) / 2));
    for (std::size_t k = 0; k < tested_terms; ++k) {
      const double weight = std::sin(angle) * std::sin(static_cast<double>(k + 1) * angle);
      coefficients_[k] = coefficients_[k] + 2 * weight / (nodes + 1) * value;
    }
  }
}

double SmoothCurve::p_value_of_cubic() const {
  double chi_squared = 0;
  for (std::size_t k = cubic_terms; k < tested_terms; ++k)
    chi_squared += std::pow(pull(coefficients_[k].estimate(), 0), 2);
  return std::isfinite(chi_squared) ? chi_squared_tail(chi_squared, tested_terms - cubic_terms) : 0;
}

Resampled SmoothCurve::value(double beta) const {
  return sum_of_terms(chebyshev_terms(range_, beta).values, coefficients_);
}

Resampled SmoothCurve::slope(double beta) const {
  return sum_of_terms(chebyshev_terms(range_, beta).slopes, coefficients_);
}

std::optional<SmoothCurve> widest_smooth_curve(const OfBeta& curve, const BetaRange& least,
                                               const BetaRange& most) {
  constexpr double growth = 1.3;
  std::optional<SmoothCurve> widest;
  for (double factor = 1;; factor *= growth) {
    const double margin = (factor - 1) * (least.high - least.low) / 2;
    const BetaRange range{std::max(most.low, least.low - margin),
                          std::min(most.high, least.high + margin)};
    SmoothCurve fit(curve, range);
    const double p_value = fit.p_value_of_cubic();
    if (p_value >= threshold::fit_p_value) widest = std::move(fit);
    if (p_value < threshold::misfit_p_value || (range.low == most.low && range.high == most.high))
      return widest;
  }
}

}  // namespace ising_holes::analysis

#include "analysis/extrapolation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

std::vector<double> terms_at(SizeLaw law, double length) {
  if (law == SizeLaw::limit) return {1, 1 / length, 1 / (length * length)};
  if (law == SizeLaw::log_slope) return {std::log(length), 1, 1 / length};
  return {std::log(length), 1, 1 / length, std::log(length) / length};
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

struct LeastSquares {
  std::vector<double> weights;  ///< Of all the data, in the first term's coefficient.
  double p_value = 1;
};

/// Fits the data from `first` on.
LeastSquares least_squares(std::span<const AtLength> data, std::size_t first, SizeLaw law) {
  const std::size_t terms = std::min(term_count(law), data.size() - first);
  std::vector<std::vector<double>> rows(data.size());
  std::vector<double> normal(terms * terms);
  for (std::size_t i = first; i < data.size(); ++i) {
    // Relative to the largest length, the terms are of one size and the equations well posed.
    rows[i] = terms_at(law, data[i].length / data.back().length);
    rows[i].resize(terms);
    for (double& term : rows[i]) term /= data[i].estimate.error;
    for (std::size_t k = 0; k < normal.size(); ++k)
      normal[k] += rows[i][k / terms] * rows[i][k % terms];
  }
  const Cholesky factors(normal, 0);
  LeastSquares fit{std::vector<double>(data.size())};
  std::vector<double> coefficients(terms);
  for (std::size_t i = first; i < data.size(); ++i) {
    const std::vector<double> response = factors.solve(rows[i]);
    fit.weights[i] = response[0] / data[i].estimate.error;
    for (std::size_t k = 0; k < terms; ++k)
      coefficients[k] += response[k] * pull(data[i].estimate, 0);
  }
  double chi_squared = 0;
  for (std::size_t i = first; i < data.size(); ++i) {
    chi_squared += std::pow(pull(data[i].estimate, 0) - dot(rows[i], coefficients), 2);
  }
  const std::size_t degrees = data.size() - first - terms;
  if (degrees > 0 && std::isfinite(chi_squared)) {
    fit.p_value = chi_squared_tail(chi_squared, static_cast<double>(degrees));
  }
  return fit;
}

Estimate weighted_sum(std::span<const AtLength> data, const std::vector<double>& weights) {
  Estimate sum{0, 0};
  for (std::size_t i = 0; i < data.size(); ++i) {
    sum.value += weights[i] * data[i].estimate.value;
    sum.error = std::hypot(sum.error, weights[i] * data[i].estimate.error);
  }
  return sum;
}

}  // namespace

std::size_t term_count(SizeLaw law) { return terms_at(law, 1).size(); }

SizeFit fit_sizes(std::span<const AtLength> data, SizeLaw law) {
  if (data.size() < 2) return {};
  std::size_t first = 0;
  while (least_squares(data, first, law).p_value < 0.01) ++first;
  SizeFit fit;
  fit.weights = least_squares(data, first, law).weights;
  fit.estimate = weighted_sum(data, fit.weights);
  if (data.size() - first == 2) return fit;

  std::vector<double> change = least_squares(data, first + 1, law).weights;
  for (std::size_t i = 0; i < data.size(); ++i) change[i] -= fit.weights[i];
  const Estimate move = weighted_sum(data, change);
  // Only what exceeds its own noise is systematic. For sizes that double, a missing term in 1/L^3
  // shifts the limit by 4/7 of the move that it causes.
  constexpr double share = 0.6;
  fit.systematic =
      share * std::sqrt(std::max(0.0, move.value * move.value - move.error * move.error));
  fit.estimate.error = std::hypot(fit.estimate.error, fit.systematic);
  return fit;
}

}  // namespace ising_holes::analysis

#include "analysis/scaling/fits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/numerics.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {

Fit least_squares(std::span<const FitPoint> points, std::size_t first) {
  const std::size_t terms = std::min(points.back().terms.size(), points.size() - first);
  std::vector<Estimate> data(points.size());
  std::vector<std::vector<double>> rows(points.size());
  std::vector<double> normal(terms * terms);
  for (std::size_t i = first; i < points.size(); ++i) {
    data[i] = points[i].value.estimate();
    for (std::size_t k = 0; k < terms; ++k) rows[i].push_back(points[i].terms[k] / data[i].error);
    for (std::size_t k = 0; k < normal.size(); ++k)
      normal[k] += rows[i][k / terms] * rows[i][k % terms];
  }
  const Cholesky factors(normal, 0);
  Fit fit{std::vector<double>(points.size())};
  std::vector<double> coefficients(terms);
  for (std::size_t i = first; i < points.size(); ++i) {
    const std::vector<double> response = factors.solve(rows[i]);
    fit.weights[i] = response[0] / data[i].error;
    for (std::size_t k = 0; k < terms; ++k) coefficients[k] += response[k] * pull(data[i], 0);
  }
  double chi_squared = 0;
  for (std::size_t i = first; i < points.size(); ++i) {
    const double fitted =
        std::inner_product(rows[i].begin(), rows[i].end(), coefficients.begin(), 0.0);
    chi_squared += std::pow(pull(data[i], 0) - fitted, 2);
  }
  const std::size_t degrees = points.size() - first - terms;
  if (degrees > 0 && std::isfinite(chi_squared)) {
    fit.p_value = chi_squared_tail(chi_squared, static_cast<double>(degrees));
  }
  return fit;
}

Fit fit_sizes(std::span<const FitPoint> points) {
  std::size_t first = 0;
  while (least_squares(points, first).p_value < threshold::fit_p_value) ++first;
  Fit fit = least_squares(points, first);
  if (points.size() - first <= 2) return fit;
  const auto value_of = [&](std::size_t i) { return points[i].value; };
  const Resampled move = weighted_sum(least_squares(points, first + 1).weights, value_of) -
                         weighted_sum(fit.weights, value_of);
  fit.systematic = systematic_error(move, threshold::fit_systematic);
  return fit;
}

Resampled systematic_error(const Resampled& correction, double share) {
  const auto [value, error] = correction.estimate();
  return Resampled::with_error(0, share * std::sqrt(std::max(0.0, value * value - error * error)));
}

}  // namespace ising_holes::analysis

#include "analysis/numerics.hpp"

#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace ising_holes::analysis {

double chi_squared_tail(double chi_squared, double degrees) {
  if (std::isinf(chi_squared)) return 0;
  // Boost 1.74 overflows far below the mean of many degrees of freedom, where the tail is 1.
  if (chi_squared < degrees - 10 * std::sqrt(2 * degrees) || chi_squared <= 0) return 1;
  return boost::math::gamma_q(degrees / 2, chi_squared / 2);
}

double normal_square_of_student(double t, double degrees) {
  const double factor = (8 * degrees + 1) / (8 * degrees + 3);
  return factor * factor * degrees * std::log1p(t * t / degrees);
}

double find_zero(const std::function<double(double)>& f, double low, double high, int bits) {
  const double width = std::ldexp(high - low, -bits);
  const auto done = [&](double a, double b) {
    return b - a <= std::max(width, 0x1p-50 * std::abs(a));
  };
  std::uintmax_t steps = 200;
  const auto [left, right] = boost::math::tools::toms748_solve(f, low, high, done, steps);
  return (left + right) / 2;
}

double find_maximum(const std::function<double(double)>& f, double low, double high) {
  // Brent's tolerance is relative to the argument, so the search runs on the unit interval.
  const auto depth = [&](double share) { return -f(low + share * (high - low)); };
  return low + boost::math::tools::brent_find_minima(depth, 0.0, 1.0, 22).first * (high - low);
}

std::function<double(double)> spline_through(std::span<const double> values, double low,
                                             double high) {
  return boost::math::interpolators::cardinal_cubic_b_spline<double>(
      values.data(), values.size(), low, (high - low) / static_cast<double>(values.size() - 1));
}

Cholesky::Cholesky(std::span<const double> matrix, double least_share) {
  const auto size = static_cast<std::size_t>(std::lround(std::sqrt(matrix.size())));
  for (std::size_t i = 0; i < size; ++i) {
    std::vector<double> slopes = residuals(matrix.subspan(i * size, i));
    double variance = matrix[i * size + i];
    for (std::size_t j = 0; j < i; ++j) {
      const double covariance = slopes[j];
      slopes[j] = independent_[j] ? covariance / variances_[j] : 0;
      variance -= slopes[j] * covariance;
    }
    slopes_.push_back(std::move(slopes));
    variances_.push_back(variance);
    independent_.push_back(variance > least_share * matrix[i * size + i]);
  }
}

std::vector<double> Cholesky::residuals(std::span<const double> values) const {
  std::vector<double> result(values.begin(), values.end());
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) result[i] -= slopes_[i][j] * result[j];
  }
  return result;
}

std::vector<double> Cholesky::solve(std::span<const double> values) const {
  std::vector<double> x = residuals(values);
  for (std::size_t i = x.size(); i-- > 0;) {
    x[i] = independent_[i] ? x[i] / variances_[i] : 0;
    for (std::size_t j = i + 1; j < x.size(); ++j) x[i] -= slopes_[j][i] * x[j];
  }
  return x;
}

}  // namespace ising_holes::analysis

#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

/// Distributions, roots, maxima, splines and small linear systems. Boost.Math stays in this one
/// file, for the sake of compile time.
namespace ising_holes::analysis {

/// The chance that chi^2 with these degrees of freedom exceeds the value.
double chi_squared_tail(double chi_squared, double degrees);

/// The square of the normal deviate whose two tails equal those of Student's t. This is Wallace's
/// approximation, which never underflows and is good to 0.3% from 20 degrees of freedom.
double normal_square_of_student(double t, double degrees);

/// A zero of f between two points where its signs differ, to this many bits of their distance.
double find_zero(const std::function<double(double)>& f, double low, double high, int bits = 52);

/// Where f is greatest between two points, if it has one maximum there.
double find_maximum(const std::function<double(double)>& f, double low, double high);

/// The cubic spline through values at even steps from `low` to `high`.
std::function<double(double)> spline_through(std::span<const double> values, double low,
                                             double high);

/// Cholesky's factors of a covariance matrix, which pass over each variable that the earlier ones
/// explain. A library's pivoting would reorder the variables, and here their order has a meaning.
class Cholesky {
 public:
  /// `matrix` is square, row by row, and only its lower triangle is read. A variable is independent
  /// if the earlier independent ones leave more than `least_share` of its variance unexplained.
  Cholesky(std::span<const double> matrix, double least_share);

  [[nodiscard]] bool is_independent(std::size_t i) const { return independent_[i]; }
  /// The variance of variable i given the earlier independent ones.
  [[nodiscard]] double residual_variance(std::size_t i) const { return variances_[i]; }
  /// Each value less what the earlier independent ones predict of it.
  [[nodiscard]] std::vector<double> residuals(std::span<const double> values) const;
  /// The solution x of matrix x = values over the independent variables. It is zero for the others.
  [[nodiscard]] std::vector<double> solve(std::span<const double> values) const;

 private:
  std::vector<std::vector<double>> slopes_;  ///< Of variable i on the residual of each j < i.
  std::vector<double> variances_;
  std::vector<bool> independent_;
};

}  // namespace ising_holes::analysis

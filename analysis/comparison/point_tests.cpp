#include "analysis/comparison/point_tests.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/comparison/exact_maps.hpp"
#include "analysis/numerics.hpp"
#include "analysis/quantities.hpp"
#include "analysis/reweighting/histogram.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// Tests the members of `errors`, given the pulls of the whole list. Each adds to sum_for(its place
/// in that list), or else to the remainders. Those without a pull are passed over.
template <class SumFor>
void step_down(const ErrorCorrelations& errors, const std::vector<double>& pulls, SumFor sum_for,
               std::vector<ChiSquared>& remainders) {
  const double to_student = student_factor(static_cast<double>(errors.blocks - 1));
  std::vector<std::size_t> rows;
  std::vector<double> values;
  for (std::size_t row = 0; row < errors.members.size(); ++row) {
    if (std::isnan(pulls[errors.members[row]])) continue;
    rows.push_back(row);
    // An infinite pull would make the later residuals undefined.
    values.push_back(to_student * std::clamp(pulls[errors.members[row]], -1e100, 1e100));
  }
  std::vector<double> matrix;
  for (const std::size_t i : rows) {
    for (const std::size_t j : rows) matrix.push_back(errors.matrix[i * errors.members.size() + j]);
  }
  const Cholesky factors(matrix, threshold::least_unexplained);
  const std::vector<double> residuals = factors.residuals(values);

  // With v = blocks - 1 and j earlier tests whose squares sum to T^2, the next square times
  // (v - j) / (v + T^2) is that of Student's t with v - j degrees of freedom.
  auto degrees = static_cast<double>(errors.blocks - 1);
  double scale = degrees;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double square = residuals[i] * residuals[i] /
                          std::max(factors.residual_variance(i), threshold::least_unexplained);
    const ChiSquared test{normal_square_of_student(std::sqrt(square * degrees / scale), degrees),
                          1};
    if (factors.is_independent(i)) {
      sum_for(errors.members[rows[i]]) += test;
      scale += square;
      --degrees;
    } else {
      remainders.push_back(test);
    }
  }
}

/// Hall's transformation, which takes the skewness out of a pull, given that of its estimate.
double unskewed(double t, double skewness) {
  return t + skewness * (t * t / 3 + 1.0 / 6) + skewness * skewness * t * t * t / 27;
}

/// The pulls of all quantities, with those of e and c brought closer to normal.
std::vector<double> quantity_pulls(const Point& point) {
  const Estimates& estimates = point.estimates;
  std::vector<double> pulls;
  for (const Quantity& quantity : quantity_table()) {
    pulls.push_back(
        resolved_pull(estimates.quantities[quantity.name], point.exact_value(quantity.name)));
  }
  double& energy = pulls[quantity_index("energy")];
  double& heat = pulls[quantity_index("specific_heat")];
  const double relative_error = estimates.specific_heat.error / estimates.specific_heat.value;
  if (!(relative_error > 0)) return pulls;  // At beta = 0, c is 0 by definition.
  // For n independent energies with central moments m2 and m3, the mean has the skewness
  // m3 / sqrt(n m2^3) and the covariance m3 / n with the variance. So its skewness is that
  // covariance over (its error times m2), which is the correlation times the relative error of c.
  energy = unskewed(energy, estimates.correlation * relative_error);
  // A low c comes with a low error, but its relative error stays the same. So ln c is tested.
  if (point.exact.specific_heat > 0) {
    heat = std::log(estimates.specific_heat.value / point.exact.specific_heat) / relative_error;
  }
  return pulls;
}

}  // namespace

double resolved_pull(const Estimate& estimate, double exact) {
  return estimate.error > threshold::least_relative_error * std::abs(exact) ? pull(estimate, exact)
                                                                            : undefined;
}

PointTests test_point(const Point& point) {
  const Estimates& estimates = point.estimates;
  PointTests tests;
  step_down(
      estimates.quantity_errors, quantity_pulls(point),
      [&](std::size_t i) -> ChiSquared& {
        return quantity_table()[i].basis == Basis::energy ? tests.energy_and_heat : tests.kinds;
      },
      tests.remainders);

  std::vector<double> pulls;
  for (std::size_t i = 0; i < estimates.string_correlations.size(); ++i) {
    pulls.push_back(pull(estimates.string_correlations[i], point.exact_string_correlations[i]));
  }
  step_down(
      estimates.string_correlation_errors, pulls,
      [&](std::size_t) -> ChiSquared& { return tests.string_correlations; }, tests.remainders);

  pulls.clear();
  for (const Estimate& mean : estimates.controls.means) pulls.push_back(pull(mean, 0));
  step_down(
      estimates.controls.errors, pulls, [&](std::size_t) -> ChiSquared& { return tests.controls; },
      tests.remainders);

  if (!point.map) return tests;
  pulls = exact_tested_sums(point);
  for (std::size_t i = 0; i < pulls.size(); ++i)
    pulls[i] = resolved_pull(point.map->tested[i], pulls[i]);
  step_down(
      point.map->tested_errors, pulls, [&](std::size_t) -> ChiSquared& { return tests.maps; },
      tests.remainders);
  return tests;
}

ChiSquared test_free_energy(std::span<const Point> group) {
  const auto spins = static_cast<double>(group[0].group.geometry.spins(group[0].group.size));
  // The steps' covariance is tridiagonal. Its Cholesky factors turn each step's residual into an
  // innovation: the part that the earlier steps do not predict.
  ChiSquared sum;
  Resampled last_step;
  double last_residual = 0;
  double innovation = 0;
  double innovation_variance = HUGE_VAL;
  for (auto point = group.rbegin(); point != group.rend(); ++point) {
    if (std::isnan(point->free_energy.value)) continue;
    const double log_z = -point->exact.free_energy * point->beta * spins;
    const double residual = -point->free_energy.value * point->beta * spins - log_z;
    const double step_residual = residual - std::exchange(last_residual, residual);
    const double variance = covariance(point->step, point->step);
    const double shared = covariance(std::exchange(last_step, point->step), point->step);
    // The exact ln Z cannot resolve a step between two temperatures that all but coincide. The
    // steps on each side of that one then share no chain.
    if (!(std::sqrt(variance) > threshold::least_relative_error * log_z) ||
        std::isnan(step_residual)) {
      innovation_variance = HUGE_VAL;
      continue;
    }
    const double slope = shared / innovation_variance;
    innovation = step_residual - slope * innovation;
    innovation_variance = variance - slope * shared;
    sum += {normal_square_of_student(innovation / std::sqrt(innovation_variance),
                                     reweighting_blocks - 1),
            1};
  }
  return sum;
}

}  // namespace ising_holes::analysis

#include "analysis/extrapolation.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <cmath>

#include "analysis/distributions.hpp"

namespace ising_holes::analysis {
namespace {

/// The three terms at a length. The first one's coefficient is what is sought.
using Terms = Eigen::Vector3d (*)(double length);

struct Fit {
  Estimate leading;
  double quality = 1;  ///< The p-value of its chi^2.
};

/// Weighted least squares, without the third term if there are only two lengths.
Fit fit(std::span<const AtLength> data, Terms terms) {
  const auto row = [&](const AtLength& point) {
    // Relative to the largest length, the terms are of one size and the equations well posed.
    Eigen::Vector3d values = terms(point.length / data.back().length);
    if (data.size() < 3) values[2] = 0;
    return values;
  };
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d projection = Eigen::Vector3d::Zero();
  for (const AtLength& point : data) {
    const double weight = std::pow(data.back().estimate.error / point.estimate.error, 2);
    normal += weight * row(point) * row(point).transpose();
    projection += weight * point.estimate.value * row(point);
  }
  if (data.size() < 3) normal(2, 2) = 1;
  const Eigen::Matrix3d covariance = normal.inverse();
  const Eigen::Vector3d coefficients = covariance * projection;
  double chi_squared = 0;
  for (const AtLength& point : data)
    chi_squared += std::pow(pull(point.estimate, row(point).dot(coefficients)), 2);

  Fit result{{coefficients[0], std::sqrt(covariance(0, 0)) * data.back().estimate.error}};
  if (data.size() > 3 && std::isfinite(chi_squared)) {
    result.quality = chi_squared_tail(chi_squared, static_cast<double>(data.size() - 3));
  }
  return result;
}

Estimate extrapolate(std::span<const AtLength> data, Terms terms) {
  if (data.size() < 2) return {};
  while (fit(data, terms).quality < 0.01) data = data.subspan(1);  // Too small for this form.
  Estimate result = fit(data, terms).leading;
  if (data.size() > 2) {
    result.error =
        std::hypot(result.error, result.value - fit(data.subspan(1), terms).leading.value);
  }
  return result;
}

}  // namespace

Estimate limit_of_drift(std::span<const AtLength> data) {
  return extrapolate(
      data, [](double length) { return Eigen::Vector3d(1, 1 / length, 1 / (length * length)); });
}

Estimate slope_against_log(std::span<const AtLength> data) {
  return extrapolate(
      data, [](double length) { return Eigen::Vector3d(std::log(length), 1, 1 / length); });
}

}  // namespace ising_holes::analysis

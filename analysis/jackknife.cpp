#include "analysis/jackknife.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ising_holes::analysis {

Jackknife::Jackknife(double whole, std::span<const double> left_out, std::span<const double> sizes)
    : whole_(whole) {
  if (left_out.size() < 2) return;
  const auto blocks = static_cast<double>(left_out.size());
  const double total = sizes.empty() ? blocks : std::reduce(sizes.begin(), sizes.end());
  const auto share = [&](std::size_t j) { return (sizes.empty() ? 1 : sizes[j]) / total; };
  for (std::size_t j = 0; j < left_out.size(); ++j) bias_ += (1 - share(j)) * (left_out[j] - whole);
  for (std::size_t j = 0; j < left_out.size(); ++j) {
    const double rest = 1 / share(j) - 1;
    residuals_.push_back((bias_ - rest * (left_out[j] - whole)) / std::sqrt(blocks * rest));
  }
}

Estimate Jackknife::estimate() const {
  if (residuals_.empty()) return {whole_, undefined};
  const double error = student_factor(residuals_.size()) * std::sqrt(covariance(*this));
  return {whole_ - bias_, error > 0 ? std::max(error, rounding_error()) : error};
}

double Jackknife::rounding_error() const {
  return static_cast<double>(residuals_.size()) * std::abs(whole_) * 0x1p-53;
}

double Jackknife::covariance(const Jackknife& other) const {
  return std::inner_product(residuals_.begin(), residuals_.end(), other.residuals_.begin(), 0.0);
}

double student_factor(std::size_t blocks) {
  if (blocks <= 3 || blocks >= 64) return 1;
  return std::sqrt(static_cast<double>(blocks - 1) / static_cast<double>(blocks - 3));
}

}  // namespace ising_holes::analysis

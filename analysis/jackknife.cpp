#include "analysis/jackknife.hpp"

#include <cmath>
#include <numeric>

namespace ising_holes::analysis {

Jackknife::Jackknife(double whole, std::span<const double> left_out, std::span<const double> sizes)
    : value_(whole) {
  if (left_out.size() < 2) return;
  const auto blocks = static_cast<double>(left_out.size());
  const double total = sizes.empty() ? blocks : std::reduce(sizes.begin(), sizes.end());
  const auto share = [&](std::size_t j) { return (sizes.empty() ? 1 : sizes[j]) / total; };
  double bias = 0;
  for (std::size_t j = 0; j < left_out.size(); ++j) bias += (1 - share(j)) * (left_out[j] - whole);
  value_ -= bias;
  for (std::size_t j = 0; j < left_out.size(); ++j) {
    const double rest = 1 / share(j) - 1;
    residuals_.push_back((bias - rest * (left_out[j] - whole)) / std::sqrt(blocks * rest));
  }
}

Estimate Jackknife::estimate() const {
  return {value_, residuals_.empty() ? undefined : std::sqrt(covariance(*this))};
}

double Jackknife::covariance(const Jackknife& other) const {
  return std::inner_product(residuals_.begin(), residuals_.end(), other.residuals_.begin(), 0.0);
}

}  // namespace ising_holes::analysis

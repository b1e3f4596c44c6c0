#include "analysis/autocorrelation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ising_holes::analysis {

double summed_autocovariance(std::span<const double> centred) {
  constexpr double window_in_taus = 6;
  const auto size = static_cast<double>(centred.size());
  const auto covariance = [&](std::size_t lag) {
    return std::transform_reduce(centred.begin() + lag, centred.end(), centred.begin(), 0.0) / size;
  };
  const double variance = centred.empty() ? 0 : covariance(0);
  if (variance == 0) return 0;
  double sum = variance;
  double lags = 1;
  for (std::size_t lag = 1; 4 * lag <= centred.size(); ++lag) {
    sum += 2 * covariance(lag);
    lags += 2;
    if (static_cast<double>(lag) >= window_in_taus * std::max(0.5, sum / (2 * variance))) break;
  }
  // Subtracting the sample's mean lowers every lag by that mean's variance, sum / size.
  // The floor keeps noise in a very short series from making the sum negative.
  return std::max(sum * (1 + lags / size), 0.01 * variance);
}

Fluctuation fluctuation(Bins bins, std::size_t value, std::size_t square) {
  if (bins.empty()) return {};
  const Sums whole = total(bins);
  const double count = whole[sum::count];
  const double mean = whole[value] / count;
  Fluctuation result{.variance = variance(whole, value, square)};
  if (result.variance == 0) return result;

  std::vector<double> deviations(bins.size());
  const auto variance_of_total = [&](auto deviation_of_bin) {
    std::ranges::transform(bins, deviations.begin(), deviation_of_bin);
    return summed_autocovariance(deviations) * static_cast<double>(bins.size());
  };
  result.tau =
      variance_of_total([&](const Sums& bin) { return bin[value] - bin[sum::count] * mean; }) /
      (2 * count * result.variance);

  const double relative_variance = variance_of_total([&](const Sums& bin) {
    const double squares = bin[square] - mean * (2 * bin[value] - bin[sum::count] * mean);
    return (squares / result.variance - bin[sum::count]) / count;
  });
  result.variance_error = std::sqrt(relative_variance);
  // The bins do not keep the variance of the squares themselves. So their tau can be seen only
  // where it is longer than a bin, from the correlation between bins.
  const double if_independent =
      std::transform_reduce(deviations.begin(), deviations.end(), deviations.begin(), 0.0);
  if (if_independent > 0 && relative_variance > 2 * if_independent) {
    result.tau_of_square =
        (relative_variance / if_independent - 1) / 2 * count / static_cast<double>(bins.size());
  }
  return result;
}

Autocorrelation::Autocorrelation(Bins bins)
    : energy(fluctuation(bins, sum::energy, sum::energy_squared)),
      magnetization(fluctuation(bins, sum::magnetization, sum::magnetization_squared)),
      slowest_tau(std::max({energy.tau, energy.tau_of_square, magnetization.tau, 0.5})) {}

double share_lost_between_blocks(double tau, double length) {
  // With the autocorrelation r^t, tau = (1 + r) / (2 (1 - r)), and the lags that cross one end of a
  // block sum to 2 r / (1 - r^2) = tau - 1 / (4 tau) measurements' worth of variance.
  return std::clamp((tau - 0.25 / tau) / length, 0.0, 0.5);
}

}  // namespace ising_holes::analysis

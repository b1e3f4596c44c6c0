#include "analysis/autocorrelation.hpp"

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
  // Centring on the sample's mean took that mean's variance from every lag; this gives it back.
  // The floor keeps noise in a very short series from making the sum negative.
  return std::max(sum * (1 + lags / size), 0.01 * variance);
}

Correlations correlations(std::span<const Moments> bins) {
  const Moments whole = merge(bins);
  std::vector<double> deviations(bins.size());
  // The variance of the sum, over all measurements, of a quantity summed in each bin.
  const auto variance_of_sum = [&](auto centred_sum) {
    std::ranges::transform(bins, deviations.begin(), centred_sum);
    return summed_autocovariance(deviations) * static_cast<double>(bins.size());
  };

  Correlations result;
  if (whole.order_squares > 0) {
    result.order =
        variance_of_sum([&](const Moments& bin) { return bin.count * (bin.order - whole.order); }) /
        (2 * whole.order_squares);
  }
  double tau_squares = 0.5;
  if (whole.energy_squares > 0) {
    result.energy = variance_of_sum([&](const Moments& bin) {
                      return bin.count * (bin.energy - whole.energy);
                    }) /
                    (2 * whole.energy_squares);
    const double noise = variance_of_sum([&](const Moments& bin) {
      const double offset = bin.energy - whole.energy;
      return bin.energy_squares / whole.energy_squares +
             bin.count * (offset * offset / whole.energy_squares - 1 / whole.count);
    });
    result.variance_noise = std::sqrt(noise);
    // The squares' own variance is not kept within bins, so this sees only their slow part.
    const double binned =
        std::transform_reduce(deviations.begin(), deviations.end(), deviations.begin(), 0.0);
    if (binned > 0 && noise > 2 * binned) {
      tau_squares = (noise / binned - 1) / 2 * whole.count / static_cast<double>(bins.size());
    }
  }
  result.slowest = std::max({result.energy, result.order, tau_squares, 0.5});
  return result;
}

double block_correction(double tau, double length) {
  const double lost = std::clamp((tau - 0.25 / tau) / length, 0.0, 0.5);
  return 1 / std::sqrt(1 - lost);
}

}  // namespace ising_holes::analysis

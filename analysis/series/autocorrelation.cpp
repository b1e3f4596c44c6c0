#include "analysis/series/autocorrelation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

struct TotalVariance {
  double value = 0;
  double if_independent = 0;  ///< What it would be if the bins were not correlated.
  std::size_t window = 0;
};

/// The variance of the sum of these centred values. It costs their number times the window.
TotalVariance variance_of_total(std::span<const double> centred) {
  const auto products = [&](std::size_t lag) {
    return std::transform_reduce(centred.begin() + lag, centred.end(), centred.begin(), 0.0);
  };
  TotalVariance total{products(0)};
  total.if_independent = total.value;
  if (total.value == 0) return total;
  while (4 * (total.window + 1) <= centred.size()) {
    total.value += 2 * products(++total.window);
    const double tau = std::max(0.5, total.value / (2 * total.if_independent));
    if (static_cast<double>(total.window) >= threshold::window_taus * tau) break;
  }
  // Subtracting the sample's own mean lowers each of the 2 W + 1 lags by that mean's variance. The
  // floor keeps noise in a very short series from making the sum negative.
  const auto lags = static_cast<double>(2 * total.window + 1);
  total.value = std::max(total.value * (1 + lags / static_cast<double>(centred.size())),
                         0.01 * total.if_independent);
  return total;
}

double sum_at(Bins bins, std::size_t place) {
  double sum = 0;
  for (const Sums& bin : bins) sum += bin[place];
  return sum;
}

std::vector<double> deviations_of(Bins bins, std::size_t value, double mean) {
  std::vector<double> deviations(bins.size());
  std::ranges::transform(bins, deviations.begin(),
                         [&](const Sums& bin) { return bin[value] - bin[sum::count] * mean; });
  return deviations;
}

}  // namespace

Fluctuation fluctuation(Bins bins, std::size_t value, std::size_t square) {
  if (bins.empty()) return {};
  const double count = sum_at(bins, sum::count);
  const double mean = sum_at(bins, value) / count;
  Fluctuation result{.variance = variance_from(mean, sum_at(bins, square) / count)};
  if (result.variance == 0) return result;

  std::vector<double> deviations = deviations_of(bins, value, mean);
  const TotalVariance of_values = variance_of_total(deviations);
  result.tau = of_values.value / (2 * count * result.variance);
  result.window = of_values.window;

  std::ranges::transform(bins, deviations.begin(), [&](const Sums& bin) {
    const double squares = bin[square] - mean * (2 * bin[value] - bin[sum::count] * mean);
    return (squares / result.variance - bin[sum::count]) / count;
  });
  const TotalVariance of_squares = variance_of_total(deviations);
  result.variance_error = std::sqrt(of_squares.value);
  // The bins do not keep the variance of the squares themselves. So their tau can be seen only
  // where it is longer than a bin, from the correlation between bins.
  const double correlated_bins = of_squares.value / of_squares.if_independent;
  if (correlated_bins > 2) {
    result.tau_of_square = (correlated_bins - 1) / 2 * count / static_cast<double>(bins.size());
  }
  return result;
}

std::vector<double> windowed_products(Bins bins, std::size_t value, std::size_t window) {
  std::vector<double> products =
      deviations_of(bins, value, sum_at(bins, value) / sum_at(bins, sum::count));
  std::vector<double> before(bins.size() + 1);
  std::partial_sum(products.begin(), products.end(), before.begin() + 1);
  for (std::size_t i = 0; i < bins.size(); ++i) {
    products[i] *= before[std::min(i + window + 1, bins.size())] - before[i - std::min(i, window)];
  }
  return products;
}

Autocorrelation::Autocorrelation(Bins bins)
    : energy(fluctuation(bins, sum::energy, sum::energy_squared)),
      magnetization(fluctuation(bins, sum::magnetization, sum::magnetization_squared)),
      slowest_tau(std::max({energy.tau, energy.tau_of_square, magnetization.tau, 0.5})) {}

}  // namespace ising_holes::analysis

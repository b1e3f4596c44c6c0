#include "analysis/drift.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::analysis {
namespace {

double drift_of(const SizePair& pair, Drift drift) {
  const double power = pair.larger.boundary == Boundary::periodic ? 1.75 : 1;
  const double small = length_of(pair.smaller);
  const double large = length_of(pair.larger);
  const double difference = std::pow(small, -power) - std::pow(large, -power);
  if (drift == Drift::temperature) return difference / (large - small);
  if (drift == Drift::exponent) return difference / std::log(large / small);
  return std::pow(small, -power) + small * difference / (large - small);
}

}  // namespace

Estimate Limit::estimate() const {
  const Estimate statistical = jackknife_of(samples);
  return {statistical.value, std::hypot(statistical.error, systematic)};
}

Limit limit_of(std::span<const SizePair> pairs, Drift drift,
               const std::function<PerSample(const SizePair&)>& result) {
  const PerSample last = result(pairs.back());
  if (pairs.size() == 1) return {last};
  const SizePair& before = pairs[pairs.size() - 2];
  const PerSample earlier = result(before);
  const double remaining =
      drift_of(pairs.back(), drift) / (drift_of(before, drift) - drift_of(pairs.back(), drift));
  const PerSample correction =
      for_each_sample([&](std::size_t s) { return remaining * (last[s] - earlier[s]); });
  // An exponent w that is off by 0.4 changes the correction by a third, for sizes that double.
  // Only what exceeds the noise counts, since the jackknife already has the noise.
  const Estimate size = jackknife_of(correction);
  return {for_each_sample([&](std::size_t s) { return last[s] + correction[s]; }),
          std::sqrt(std::max(0.0, size.value * size.value - size.error * size.error)) / 3};
}

}  // namespace ising_holes::analysis

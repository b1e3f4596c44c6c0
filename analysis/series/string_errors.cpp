#include "analysis/series/string_errors.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The states in which a whole strip, or a run of adjacent strips, opposes the others.
struct OpposedStrip {
  double weight = 0;  ///< Relative to the aligned states. A small one is their chance.
  double energy = 0;  ///< What they add to the mean energy of the strings.
};

OpposedStrip opposed_strip(const Means& means) {
  const Size& size = means.size;
  if (size.strips == 1) return {};
  const bool is_ring = joins_top_and_bottom(size.boundary);
  const auto strings = static_cast<double>((size.strips - (is_ring ? 0 : 1)) * size.strings);
  const double bonds = static_cast<double>(means.geometry.counts(size).string_bonds) / strings;
  const double coupling = means.geometry.coupling(BondKind::string);
  const double t = std::tanh(means.beta * coupling);
  const double through = std::pow(t, bonds);  // A string acts as one bond with this tanh.
  // The mean energy of a string, given the product of the spins at its ends.
  const auto energy = [&](double product) {
    return -coupling * bonds * (t + product * through / t) / (1 + product * through);
  };
  const double step = energy(-1) - energy(1);
  if (!(step > 0)) return {};
  const double mean_product =
      std::clamp(1 - 2 * (means.kind_energy.back().value() / strings - energy(1)) / step, 0.0, 1.0);
  // Any two rows of strings can be reversed in a ring, and any one in an open stack.
  const double aligned = mean_product * static_cast<double>((is_ring ? 2 : 1) * size.strings);
  const auto strips = static_cast<double>(size.strips);
  const double ways = is_ring ? strips * (strips - 1) / 2 : strips - 1;
  return {ways * std::exp(-2 * std::atanh(through) * aligned), aligned * step};
}

void raise_error(Resampled& mean, double least) {
  const double lacking = least * least - covariance(mean, mean);
  if (lacking > 0) mean = mean + Resampled::with_error(0, std::sqrt(lacking));
}

}  // namespace

void widen_for_predicted_strings(Means& means, double tau, double length) {
  for (Resampled* mean : {&means.kind_energy.back(), &means.kind_covariance.back()}) {
    *mean = *mean +
            Resampled::with_error(0, threshold::least_relative_error / 2 * std::abs(mean->value()));
  }
  const auto [weight, energy] = opposed_strip(means);
  const double samples = length / (2 * tau);
  if (!(weight * samples < threshold::tested_events)) return;
  // This is the error of the share of the samples in which a strip is opposed, if that is small.
  // The added errors are independent, since the ratio of the shifts of e and c is known only
  // roughly.
  const double of_share = std::sqrt(weight / samples);
  for (Resampled* mean : {&means.kind_energy.back(), &means.energy})
    raise_error(*mean, of_share * energy);
  for (Resampled* mean : {&means.kind_covariance.back(), &means.energy_variance})
    raise_error(*mean, of_share * energy * energy);
}

}  // namespace ising_holes::analysis

#include "sim/control_variates.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::sim {
namespace {

double real(std::int64_t count) { return static_cast<double>(count); }

/// 1 - exp(-2 K), from the series of exp(2 K) - 1. It shares no code with bond_probability, so that
/// a fault there shifts the means of the control variates. Only IEEE arithmetic goes into it.
double opening_probability(double coupling) {
  if (coupling > 20) return 1;  // exp(-40) is lost in rounding.
  double sum = 0;
  for (int order = 120; order >= 1; --order) sum = 2 * coupling / order * (1 + sum);
  return sum / (1 + sum);
}

/// A count of successes less its expectation, and the variance of that if the trials are
/// independent.
struct Excess {
  double value = 0;
  double variance = 0;
};

/// Both are zero in a sweep whose variance is below 1. Otherwise, where one outcome is very rare, a
/// whole chain might never see it, and would show a mean far from zero with almost no scatter. The
/// trials are known before the sweep, so this choice does not shift the expectation.
Excess excess(std::int64_t successes, std::int64_t trials, double probability) {
  const double variance = real(trials) * probability * (1 - probability);
  if (variance < 1) return {};
  return {real(successes) - probability * real(trials), variance};
}

/// The functions of a colouring that are compared, in the order of the last six names.
std::array<double, 6> moments(double energy, double m) {
  return {energy, energy * energy, energy * energy * energy, std::abs(m), m * m, m * m * m * m};
}

}  // namespace

ControlVariates::Direction::Direction(const ChainSpec& spec, BondKind kind)
    : weight(spec.geometry().coupling(kind) / std::ranges::max(spec.geometry().couplings())),
      probability(opening_probability(spec.beta * spec.geometry().coupling(kind))),
      open_weight(probability > 0 ? weight / probability : 0) {}

ControlVariates::ControlVariates(const ChainSpec& spec)
    : counts_(spec.geometry().counts(spec.size)),
      horizontal_(spec, BondKind::horizontal),
      vertical_(spec, BondKind::strip),
      plaquette_probability_(horizontal_.probability * horizontal_.probability *
                             vertical_.probability * vertical_.probability),
      scale_(1 / std::sqrt(real(counts_.spins))) {
  // By squaring, since the last digit of std::pow depends on the system.
  double power = vertical_.probability;
  for (std::int64_t n = spec.geometry().as_strips().string_length; n > 0; n /= 2, power *= power) {
    if (n % 2 == 1) string_probability_ *= power;
  }
}

double ControlVariates::weighted(std::int64_t horizontal, std::int64_t vertical) const {
  return horizontal_.weight * real(horizontal) + vertical_.weight * real(vertical);
}

ControlVariates::Values ControlVariates::evaluate(const Measurement& measurement,
                                                  const Observation& observation,
                                                  double centre) const {
  const auto energy = [&](std::int64_t horizontal, std::int64_t vertical) {
    return scale_ * (weighted(horizontal, vertical) - centre);
  };
  const BondCounts& satisfied = observation.satisfied;
  const BondCounts& open = observation.open;
  const Excess horizontal = excess(open.horizontal, satisfied.horizontal, horizontal_.probability);
  const Excess vertical = excess(open.vertical, satisfied.vertical, vertical_.probability);
  const double plaquettes =
      scale_ * excess(open.plaquettes, satisfied.plaquettes, plaquette_probability_).value;
  const double strings =
      scale_ * excess(open.whole_strings, satisfied.whole_strings, string_probability_).value;
  const double across = scale_ * horizontal_.open_weight;
  const double down = scale_ * vertical_.open_weight;
  const double bonds = across * horizontal.value + down * vertical.value;
  const double variance = across * across * horizontal.variance + down * down * vertical.variance;
  const double before = energy(satisfied.horizontal, satisfied.vertical);
  Values values{scale_ * horizontal.value,
                scale_ * vertical.value,
                plaquettes,
                strings,
                bonds * before,
                plaquettes * before,
                bonds * bonds - variance,
                bonds * before * before};

  const double per_spin = 1 / real(counts_.spins);
  const std::array own =
      moments(energy(measurement.horizontal, measurement.strip + measurement.string),
              per_spin * real(measurement.magnetization));
  // Differences are summed, so that equal colourings give exactly zero.
  std::array<double, own.size()> sums{};
  for (const ColouringCounts& colouring : observation.colourings) {
    const std::array other =
        moments(energy(counts_.horizontal_bonds - colouring.broken_horizontal,
                       counts_.strip_bonds + counts_.string_bonds - colouring.broken_vertical),
                per_spin * real(2 * colouring.up - counts_.spins));
    for (std::size_t i = 0; i < own.size(); ++i) sums[i] += own[i] - other[i];
  }
  for (std::size_t i = 0; i < own.size(); ++i) {
    values[values.size() - own.size() + i] = sums[i] / extra_colourings.size();
  }
  return values;
}

}  // namespace ising_holes::sim

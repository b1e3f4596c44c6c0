#include "sim/control_variates.hpp"

#include <algorithm>
#include <cmath>

#include "sim/lattice.hpp"

namespace ising_holes::sim {
namespace {

double real(std::int64_t count) { return static_cast<double>(count); }

/// 1 - exp(-2 K). It shares no code with bond_probability, so that a fault there shifts the means
/// of the control variates.
double opening_probability(double coupling) {
  if (coupling > 20) return 1;  // exp(-40) is lost in rounding.
  const double sum = ieee_expm1(2 * coupling);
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

/// The functions of a colouring that are compared, in the order of their names.
std::array<double, 6> moments(double energy, double m) {
  return {energy, energy * energy, energy * energy * energy, std::abs(m), m * m, m * m * m * m};
}

}  // namespace

double ieee_expm1(double x) {
  double sum = 0;
  for (int order = 120; order >= 1; --order) sum = x / order * (1 + sum);
  return sum;
}

ControlVariates::Kind::Kind(const ChainSpec& spec, BondKind kind)
    : weight(spec.geometry().coupling(kind) / std::ranges::max(spec.geometry().couplings())),
      probability(opening_probability(spec.beta * spec.geometry().coupling(kind))),
      open_weight(probability > 0 ? weight / probability : 0) {}

ControlVariates::ControlVariates(const ChainSpec& spec)
    : counts_(spec.geometry().counts(spec.size)),
      strings_apart_(Lattice(spec).strings_apart),
      horizontal_(spec, BondKind::horizontal),
      vertical_(spec, BondKind::strip),
      string_(spec, BondKind::string),
      plaquette_probability_(horizontal_.probability * horizontal_.probability *
                             vertical_.probability * vertical_.probability),
      scale_(1 / std::sqrt(real(counts_.spins))) {
  // By squaring, since the last digit of std::pow depends on the system.
  double power = string_.probability;
  for (std::int64_t n = Lattice(spec).string_rows + 1; n > 0; n /= 2, power *= power) {
    if (n % 2 == 1) whole_string_probability_ *= power;
  }
}

double ControlVariates::weighted(const BondCounts& bonds) const {
  return horizontal_.weight * real(bonds.horizontal) + vertical_.weight * real(bonds.vertical) +
         string_.weight * real(bonds.string);
}

BondCounts ControlVariates::as_observed(std::int64_t horizontal, std::int64_t strip,
                                        std::int64_t string) const {
  return strings_apart_ ? BondCounts{horizontal, strip, string}
                        : BondCounts{horizontal, strip + string};
}

ControlVariates::Values ControlVariates::evaluate(const Measurement& measurement,
                                                  const Observation& observation,
                                                  double centre) const {
  const auto energy = [&](const BondCounts& bonds) { return scale_ * (weighted(bonds) - centre); };
  const BondCounts& satisfied = observation.satisfied;
  const BondCounts& open = observation.open;
  const Excess horizontal = excess(open.horizontal, satisfied.horizontal, horizontal_.probability);
  const Excess vertical = excess(open.vertical, satisfied.vertical, vertical_.probability);
  const Excess string = excess(open.string, satisfied.string, string_.probability);
  const double plaquettes =
      scale_ * excess(open.plaquettes, satisfied.plaquettes, plaquette_probability_).value;
  const double strings =
      scale_ * excess(open.whole_strings, satisfied.whole_strings, whole_string_probability_).value;
  const double across = scale_ * horizontal_.open_weight;
  const double down = scale_ * vertical_.open_weight;
  const double along = scale_ * string_.open_weight;
  const double bonds = across * horizontal.value + down * vertical.value + along * string.value;
  const double variance = across * across * horizontal.variance + down * down * vertical.variance +
                          along * along * string.variance;
  const double before = energy(satisfied);
  Values values{scale_ * horizontal.value,
                scale_ * vertical.value,
                plaquettes,
                strings,
                bonds * before,
                plaquettes * before,
                bonds * bonds - variance,
                bonds * before * before};
  constexpr std::size_t first_moment = 8;
  values.back() = scale_ * string.value;

  const double per_spin = 1 / real(counts_.spins);
  const std::array own =
      moments(energy(as_observed(measurement.horizontal, measurement.strip, measurement.string)),
              per_spin * real(measurement.magnetization));
  const BondCounts all =
      as_observed(counts_.horizontal_bonds, counts_.strip_bonds, counts_.string_bonds);
  // Differences are summed, so that equal colourings give exactly zero.
  std::array<double, own.size()> sums{};
  for (const ColouringCounts& colouring : observation.colourings) {
    const std::array other = moments(
        energy({all.horizontal - colouring.broken_horizontal,
                all.vertical - colouring.broken_vertical, all.string - colouring.broken_string}),
        per_spin * real(2 * colouring.up - counts_.spins));
    for (std::size_t i = 0; i < own.size(); ++i) sums[i] += own[i] - other[i];
  }
  for (std::size_t i = 0; i < own.size(); ++i) {
    values[first_moment + i] = sums[i] / extra_colourings.size();
  }
  return values;
}

}  // namespace ising_holes::sim

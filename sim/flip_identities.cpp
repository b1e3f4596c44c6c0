#include "sim/flip_identities.hpp"

#include <algorithm>
#include <cmath>

#include "model/error.hpp"
#include "sim/control_variates.hpp"
#include "sim/lattice.hpp"

namespace ising_holes::sim {
namespace {

/// A class has the sets whose satisfied bonds outnumber the broken ones, or the other way round, by
/// 1 to 4 for single spins and by 1 to 6 for pairs. The strings are the last class.
constexpr std::size_t single_classes = 4;
constexpr std::size_t set_classes = single_classes + 6;

/// 1 / (1 + exp(x)).
double chance_to_flip(double x) {
  const double lesser = std::abs(x) > 40 ? 0 : 1 / (2 + ieee_expm1(std::abs(x)));
  return x < 0 ? 1 - lesser : lesser;
}

/// The sums of 1, k and k^2 over the states of some independent bonds that have k broken, each
/// weighted by its chance. The first are for even k, and the second for odd k.
using BrokenMoments = std::array<std::array<double, 3>, 2>;

BrokenMoments in_series(const BrokenMoments& first, const BrokenMoments& second) {
  BrokenMoments both{};
  for (std::size_t i = 0; i < 4; ++i) {
    const auto& a = first[i / 2];
    const auto& b = second[i % 2];
    auto& sum = both[(i / 2 + i) % 2];
    sum[0] += a[0] * b[0];
    sum[1] += a[1] * b[0] + a[0] * b[1];
    sum[2] += a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2];
  }
  return both;
}

/// The mean number of bonds of the spins that have more than two.
double coordination_of_strips(const Geometry& geometry) {
  const std::optional<Pattern>& cell = geometry.pattern();
  if (!cell) {
    const auto spacing = static_cast<double>(geometry.cell_columns());
    return 4 - 2 * (1 - 1 / spacing) / static_cast<double>(geometry.as_strips().strip_width + 1);
  }
  std::array<double, 5> spins{};
  for (std::int64_t i = 0; i < cell->rows() * cell->columns(); ++i)
    ++spins[4 - std::ranges::count(cell->grid().bonds_at(i / cell->columns(), i % cell->columns()),
                                   std::optional<BondKind>())];
  return 3 + spins[4] / std::max(1.0, spins[3] + spins[4]);
}

}  // namespace

bool allows_flips(const ChainSpec& spec) {
  return spec.geometry().columns(spec.size) >= 3 && spec.geometry().rows(spec.size) >= 3;
}

// A sweep of Wolff's is so dear that any gain pays. Swendsen-Wang's own control variates already
// take most of the variance, unless the lattice is locally ordered: either it is cold, or its
// strips are wide. There flips divide the variance of e by a further 1.3 or more, for a fifth more
// time.
bool flips_pay(const ChainSpec& spec) {
  constexpr std::int64_t least_spins_for_wolff = 2000;
  constexpr std::int64_t least_spins = 4000;
  // These are values of beta J times the bonds for each spin, which is 0.88 on the critical square
  // lattice.
  constexpr double cold = 1.3;
  constexpr double cold_for_wide_strips = 0.95;
  constexpr double coordination_of_wide_strips = 3.8;
  constexpr double most_share_uncounted = 0.1;

  const Geometry geometry = spec.geometry();
  const std::int64_t spins = geometry.spins(spec.size);
  if (!allows_flips(spec)) return false;
  if (spec.algorithm == Algorithm::wolff) return spins >= least_spins_for_wolff;
  const Counts cell = geometry.cell_counts();
  const auto bonds =
      static_cast<double>(cell.horizontal_bonds + cell.strip_bonds + cell.string_bonds);
  // The spins of a drawn cell's strings are not counted if those have a coupling of their own.
  const bool misses_strings = spec.cell && geometry.own_j_string() &&
                              static_cast<double>(cell.string_bonds) > most_share_uncounted * bonds;
  if (spins < least_spins || misses_strings) return false;
  const double coupling =
      std::sqrt(geometry.coupling(BondKind::horizontal) * geometry.coupling(BondKind::strip));
  const bool is_wide = coordination_of_strips(geometry) >= coordination_of_wide_strips;
  return spec.beta * coupling * bonds / static_cast<double>(cell.spins) >=
         (is_wide ? cold_for_wide_strips : cold);
}

FlipIdentities::FlipIdentities(const ChainSpec& spec)
    : geometry_(spec.geometry()), counts_(geometry_.counts(spec.size)) {
  const Lattice lattice(spec);
  if (!allows_flips(spec))
    throw InputError("the flip identities need a lattice of at least three rows and columns");
  add_set_terms(spec.beta);
  if (lattice.string_rows == 0) return;
  strings_ = lattice.strips_with_strings * lattice.strings;
  add_string_terms(spec.beta, lattice.string_rows + 1);
}

void FlipIdentities::add_set_terms(double beta) {
  std::array<double, set_classes> largest{};
  for (std::size_t set = 0; set < flip_sets.size(); ++set) {
    const FlipPlaces places(flip_sets[set], FlipRows(geometry_).one_coupling);
    for (int across = -places.horizontal; across <= places.horizontal; ++across) {
      for (int down = -places.vertical; down <= places.vertical; ++down) {
        const double change = 2 * (geometry_.coupling(BondKind::horizontal) * across +
                                   geometry_.coupling(BondKind::strip) * down);
        if (change == 0) continue;
        // With unequal couplings, a set can have as many broken as satisfied bonds and yet count.
        const std::size_t excess = across + down == 0 ? 2 : std::abs(across + down);
        const std::size_t of_class = (set == 0 ? 0 : single_classes) + excess - 1;
        const double control = change * chance_to_flip(beta * change);
        sets_.push_back({{control, control * change / 2, change > 0 ? control * change : 0},
                         set,
                         static_cast<std::size_t>(
                             places.index(places.horizontal - across, places.vertical - down)),
                         of_class});
        largest[of_class] = std::max(largest[of_class], change);
      }
    }
  }
  // A flip that changes the energy less than others of its class counts as a part of an event.
  for (SetTerm& term : sets_) term.events /= largest[term.of_class] * largest[term.of_class];
}

void FlipIdentities::add_string_terms(double beta, std::int64_t length) {
  const double step = 2 * geometry_.coupling(BondKind::string);
  const double broken = chance_to_flip(beta * step);
  BrokenMoments whole{{{1, 0, 0}, {0, 0, 0}}};
  BrokenMoments power{{{1 - broken, 0, 0}, {broken, broken, broken}}};
  for (; length > 0; length /= 2, power = in_series(power, power)) {
    if (length % 2 == 1) whole = in_series(whole, power);
  }
  for (std::size_t odd = 0; odd < 2; ++odd) {
    const auto [chance, first, second] = whole[odd];
    const double mean = chance > 0 ? first / chance : 1;
    const double variance = chance > 0 ? std::max(0.0, second / chance - mean * mean) : 0;
    // With its ends fixed, a string's bonds break in pairs.
    by_parity_[odd] = {step * mean, step * step * variance, variance / 4};
  }
}

std::vector<std::string> FlipIdentities::series_names() const {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < set_classes + (strings_ > 0 ? 1 : 0); ++i) {
    const std::string own = i < single_classes ? "single_" + std::to_string(i + 1)
                            : i < set_classes  ? "pair_" + std::to_string(i + 1 - single_classes)
                                               : std::string(series_name::class_of_strings);
    names.push_back(std::string(series_name::flips_prefix) + own);
    names.push_back(names.back() + std::string(series_name::times_energy_suffix));
    names.push_back(std::string(series_name::flip_events_prefix) + own);
  }
  return names;
}

void FlipIdentities::evaluate(const Measurement& measurement, const FlipCounts& counts,
                              std::span<double> values) const {
  std::array<Term, set_classes + 1> sums{};
  const auto add = [](Term& sum, const Term& term, std::int64_t count) {
    sum.control += static_cast<double>(count) * term.control;
    sum.offset += static_cast<double>(count) * term.offset;
    sum.events += static_cast<double>(count) * term.events;
  };
  for (const SetTerm& term : sets_)
    add(sums[term.of_class], term, counts.sets[term.set][term.deficit]);
  if (strings_ > 0) {
    add(sums.back(), by_parity_[0], strings_ - counts.odd_strings);
    add(sums.back(), by_parity_[1], counts.odd_strings);
    sums.back().control -= 2 * geometry_.coupling(BondKind::string) *
                           static_cast<double>(counts_.string_bonds - measurement.string);
    // What this control leaves of the strings' energy rests on the rarer kind of string.
    sums.back().events =
        std::min(sums.back().events,
                 static_cast<double>(std::min(counts.odd_strings, strings_ - counts.odd_strings)));
  }
  const double energy = geometry_.energy(counts_, measurement);
  for (std::size_t i = 0; i < values.size() / 3; ++i) {
    values[3 * i] = sums[i].control;
    values[3 * i + 1] = sums[i].control * energy + sums[i].offset;
    values[3 * i + 2] = sums[i].events;
  }
}

}  // namespace ising_holes::sim

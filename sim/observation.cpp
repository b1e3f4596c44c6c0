#include "sim/observation.hpp"

#include <algorithm>
#include <bit>

namespace ising_holes::sim {
namespace {

void add_to(BondCounts& sum, const BondCounts& part) {
  sum.horizontal += part.horizontal;
  sum.vertical += part.vertical;
  sum.string += part.string;
  sum.plaquettes += part.plaquettes;
  sum.whole_strings += part.whole_strings;
}

}  // namespace

void Observation::add(const Observation& part) {
  fourier.horizontal += part.fourier.horizontal;
  fourier.vertical += part.fourier.vertical;
  for (std::size_t i = 0; i < string_products.size(); ++i) {
    string_products[i] += part.string_products[i];
  }
  add_to(satisfied, part.satisfied);
  add_to(open, part.open);
  for (std::size_t i = 0; i < colourings.size(); ++i) {
    colourings[i].broken_horizontal += part.colourings[i].broken_horizontal;
    colourings[i].broken_vertical += part.colourings[i].broken_vertical;
    colourings[i].broken_string += part.colourings[i].broken_string;
    colourings[i].up += part.colourings[i].up;
  }
}

std::int64_t correlation_interval(const ChainSpec& spec) {
  // Near T_c the spins take 5 to 10 sweeps to forget their state, so measuring more often than this
  // would gain little. Strips of one or two rows have the most strings for each spin.
  const bool has_third_row = spec.geometry().bond_below(1, 0) == BondKind::strip;
  const std::uint64_t sweeps = has_third_row ? 4 : 8;
  return static_cast<std::int64_t>(std::bit_floor(
      std::max<std::uint64_t>(sweeps / std::max<std::int64_t>(spec.measure_every, 1), 1)));
}

bool measures_correlation(const ChainSpec& spec, std::int64_t sweep) {
  const bool has_distances =
      !spec.cell && spec.size.strings > 1 && joins_left_and_right(spec.size.boundary);
  return spec.correlations && has_distances &&
         (sweep - spec.thermalization) % (spec.measure_every * correlation_interval(spec)) == 0;
}

}  // namespace ising_holes::sim

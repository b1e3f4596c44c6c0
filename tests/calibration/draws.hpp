#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>

#include "exact/lattice_solution.hpp"
#include "sim/chain.hpp"
#include "tests/support/random_cell.hpp"

namespace ising_holes::calibration {

/// Seeded random choices, which are the same with every standard library.
class Draws {
 public:
  explicit Draws(std::uint64_t own_seed) : seed(own_seed), random_(own_seed) {}

  std::int64_t whole(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_() % (most - least + 1));
  }
  double logarithmic(double least, double most) {
    return least * std::pow(most / least, std::ldexp(static_cast<double>(random_() >> 11), -53));
  }

  /// With up to so many rows and columns, and with at least one bond.
  Pattern cell(std::int64_t most_side) {
    for (;;) {
      const std::int64_t rows = whole(1, most_side);
      const Pattern cell = test::random_cell(random_, rows, whole(1, most_side));
      if (Geometry(cell).energy(cell.counts(), {}) > 0) return cell;
    }
  }

  std::uint64_t seed;

 private:
  std::mt19937_64 random_;
};

/// A chain of any boundary and algorithm, with couplings from 1:1000 to 1000:1 and no beta yet.
inline sim::ChainSpec random_lattice(Draws& draw, std::int64_t most_spins) {
  sim::ChainSpec spec;
  do {
    spec.model = {draw.whole(1, 4), draw.whole(0, 3), draw.whole(1, 4)};
    spec.size = {draw.whole(1, 6), draw.whole(1, 8), boundaries[draw.whole(0, 3)]};
  } while (lattice_counts(spec.model, spec.size).spins > most_spins);
  const double ratio =
      draw.whole(0, 1) == 0 ? draw.logarithmic(1e-3, 1e3) : draw.logarithmic(0.25, 4);
  (ratio < 1 ? spec.model.j_horizontal : spec.model.j_vertical) = std::min(ratio, 1 / ratio);
  spec.algorithm = draw.whole(0, 1) == 0 ? sim::Algorithm::swendsen_wang : sim::Algorithm::wolff;
  spec.seed = draw.seed;
  spec.thermalization = 300;
  return spec;
}

/// Three unequal couplings, each within this factor of 1.
inline Geometry with_random_couplings(Draws& draw, const Pattern& cell, double factor) {
  const auto coupling = [&] {
    return std::round(1000 * draw.logarithmic(1 / factor, factor)) / 1000;
  };
  return {cell, coupling(), coupling(), coupling()};
}

/// A cell of up to `most_side` rows and columns that has a T_c, and a hole or a missing bond.
inline Geometry random_cell_with_tc(Draws& draw, std::int64_t most_side, bool with_mirror_line) {
  for (;;) {
    const Pattern any = draw.cell(most_side);
    const Pattern cell = with_mirror_line ? test::mirrored(any) : any;
    const double bonds = Geometry(cell).energy(cell.counts(), {});
    if (cell.has_transition() && bonds < static_cast<double>(2 * cell.rows() * cell.columns()))
      return with_random_couplings(draw, cell, 2);
  }
}

/// What sets a model apart in the label of a finding, if anything does.
inline std::string kind_of(const Geometry& geometry) {
  if (!geometry.has_transition()) return ", no transition";
  return exact::Solution(geometry).critical().required().skew != 0 ? ", sheared" : "";
}

/// T_c, or without a transition the strongest coupling.
inline double temperature_scale(const Geometry& geometry) {
  return geometry.has_transition() ? exact::Solution(geometry).critical().required().tc
                                   : std::ranges::max(geometry.couplings());
}

}  // namespace ising_holes::calibration

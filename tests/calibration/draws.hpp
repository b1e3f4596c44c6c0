#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "sim/chain.hpp"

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

}  // namespace ising_holes::calibration

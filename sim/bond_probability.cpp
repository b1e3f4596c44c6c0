#include "sim/bond_probability.hpp"

#include <limits>

namespace ising_holes::sim {

std::uint64_t bond_probability(double coupling) {
  // p(x) = 1 - exp(-x) has a short series at small x, and p(2x) = p (2 - p) does not amplify
  // errors.
  double x = 2 * coupling;
  int halvings = 0;
  for (; x > 0.25; x /= 2) ++halvings;
  double p = 0;
  for (int order = 14; order >= 1; --order) p = x / order * (1 - p);
  for (; halvings > 0; --halvings) p += p * (1 - p);
  return p < 1 ? static_cast<std::uint64_t>(p * 0x1p64) : std::numeric_limits<std::uint64_t>::max();
}

BondProbabilities bond_probabilities(const Geometry& geometry, double beta) {
  return {.horizontal = bond_probability(beta * geometry.coupling(BondKind::horizontal)),
          .vertical = bond_probability(beta * geometry.coupling(BondKind::strip)),
          .string = bond_probability(beta * geometry.coupling(BondKind::string))};
}

}  // namespace ising_holes::sim

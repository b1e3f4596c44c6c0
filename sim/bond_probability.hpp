#pragma once

#include <cstdint>

#include "model/geometry.hpp"

namespace ising_holes::sim {

/// The probabilities that a satisfied bond is open, in units of 2^-64.
struct BondProbabilities {
  std::uint64_t horizontal = 0;
  std::uint64_t vertical = 0;
  std::uint64_t string = 0;

  [[nodiscard]] std::uint64_t of(BondKind kind) const {
    return kind == BondKind::string ? string : kind == BondKind::strip ? vertical : horizontal;
  }
};

/// 1 - exp(-2 K) in units of 2^-64, for K >= 0. Only IEEE arithmetic goes into it, so that a chain
/// does not depend on the last digit of the system's exp.
std::uint64_t bond_probability(double coupling);

BondProbabilities bond_probabilities(const Geometry& geometry, double beta);

}  // namespace ising_holes::sim

#pragma once

#include <array>

#include "model/geometry.hpp"

namespace ising_holes {

/// What the couplings and the temperature imply about breaking one kind of bond. A short chain
/// cannot show an excitation that it never met, so its convergence is judged with these as well.
struct Excitation {
  /// The energy of a cheap flip of spins that breaks such a bond in the ordered lattice. It is zero
  /// if the lattice has no bond of this kind that can break.
  double energy = 0;
  /// Bounds on how many such excitations one configuration holds on average.
  double fewest = 0;
  double most = 0;
};

/// For each of bond_kinds. Both bounds hold at any temperature.
///
/// Flipping a set of spins never costs more than it does in the ordered lattice, so each place for
/// the cheap flip is excited with a chance of at least 1 / (1 + exp(beta energy)). By Griffiths's
/// inequality, a bond is broken no more often than it would be if its row or column stood alone.
std::array<Excitation, bond_kinds.size()> excitations(const Geometry& geometry, const Size& size,
                                                      double beta);

}  // namespace ising_holes

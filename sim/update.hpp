#pragma once

#include "model/measurement.hpp"
#include "sim/cell_counts.hpp"
#include "sim/chain.hpp"
#include "sim/observation.hpp"

namespace ising_holes::sim {

/// An algorithm with its spins and its random streams. All spins start up.
class Update {
 public:
  Update() = default;
  Update(const Update&) = delete;
  Update& operator=(const Update&) = delete;
  virtual ~Update() = default;

  /// Makes sweep `number`, counted from 1, and measures the new spins if given a place for that.
  /// Given a cleared observation as well, it fills in what the chain's spec asks for.
  virtual void sweep(std::int64_t number, int threads, Measurement* measurement,
                     Observation* observation) = 0;

  /// The counts of the present spins, which hold until the next call. The spec must have `maps`.
  virtual const CellCounts& count_cells(int threads) = 0;

  /// Fills in the random streams, the tuning, and the spins, which must have their size and be
  /// clear.
  virtual void save(ChainState& state) const = 0;
  /// Takes a state whose spins fit the lattice. Throws InputError if the rest does not fit.
  virtual void restore(const ChainState& state) = 0;
};

/// Throws InputError, naming this part of a stored state, unless it fits.
void require_fit(bool fits, const char* part);

}  // namespace ising_holes::sim

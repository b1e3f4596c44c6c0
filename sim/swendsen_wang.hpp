#pragma once

#include <vector>

#include "sim/band.hpp"
#include "sim/kernels.hpp"
#include "sim/seams.hpp"
#include "sim/strips.hpp"
#include "sim/update.hpp"

namespace ising_holes::sim {

/// Swendsen-Wang on packed bits. Every site draws a coin, and a cluster takes the coin of its first
/// site: by band, column of words, row and bit, and in a string only if it has none in a strip. The
/// chain therefore does not depend on how the clusters are found.
class SwendsenWang final : public Update {
 public:
  SwendsenWang(const ChainSpec& spec, const Kernels& kernels);

  void sweep(std::int64_t number, int threads, Measurement* measurement) override;
  void save(ChainState& state) const override;
  void restore(const ChainState& state) override;

  /// They hold the bonds and the coins of the last sweep.
  [[nodiscard]] const std::vector<Band>& bands() const { return bands_; }

  /// An upper bound on the memory, without the saved spins.
  static std::int64_t bytes(const ChainSpec& spec);
  static int useful_threads(const Lattice& lattice);

 private:
  void find_clusters(Band& band);
  void finish(Band& band, Measurement* share);

  const Kernels& kernels_;
  BondProbabilities probabilities_;
  std::int64_t stream_words_;
  int useful_threads_;
  Strips strips_;
  std::vector<Band> bands_;
  Seams seams_;
  std::vector<Measurement> shares_;  ///< By band.
};

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <optional>

#include "sim/band.hpp"
#include "sim/fourier.hpp"
#include "sim/kernels.hpp"
#include "sim/stream.hpp"
#include "sim/strips.hpp"
#include "sim/tiles.hpp"
#include "sim/update.hpp"

namespace ising_holes::sim {

/// Wolff's single-cluster update on tiles.
///
/// A sweep of the thermalization flips clusters until their sizes add up to the lattice. Measuring
/// at such times would favour large clusters, so the mean size in the second half of those sweeps
/// fixes a number of clusters for every later one. A fair coin adds one more cluster, since at
/// beta = 0 a fixed number of single flips would leave the parity of the magnetization no freedom.
class Wolff final : public Update {
 public:
  Wolff(const ChainSpec& spec, const Kernels& kernels);

  void sweep(std::int64_t number, int threads, Measurement* measurement,
             Observation* observation) override;
  const CellCounts& count_cells(int threads) override;
  /// The tuning is: clusters per sweep (0 until it is fixed), and the clusters and the spins in
  /// them that it is chosen from.
  void save(ChainState& state) const override;
  void restore(const ChainState& state) override;

  /// Spins flipped since this object was made.
  [[nodiscard]] std::int64_t flipped() const { return flipped_; }

  /// An upper bound on the memory, without the saved spins.
  static std::int64_t bytes(const ChainSpec& spec);

 private:
  /// A map is counted on a copy of the spins, laid out as Swendsen-Wang has them.
  struct MapCopy {
    Strips strips;
    Strings strings;
    CellCounts counts;
  };

  std::int64_t flip_cluster(RandomBuffers& random);
  void tuning_sweep(RandomBuffers& random, std::int64_t round);

  const Kernels& kernels_;
  ChainSpec spec_;
  BondProbabilities probabilities_;
  /// The sweeps of the thermalization tune. If they are fewer, the first makes the missing rounds.
  std::int64_t rounds_;
  Tiles tiles_;
  Stream stream_;
  std::optional<CorrelationTables> tables_;
  std::optional<Correlator> correlator_;
  std::optional<MapCopy> map_copy_;
  std::int64_t clusters_per_sweep_ = 0;
  std::int64_t counted_clusters_ = 0;
  std::int64_t counted_spins_ = 0;
  std::int64_t flipped_ = 0;
};

}  // namespace ising_holes::sim

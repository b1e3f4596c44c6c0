#pragma once

#include <optional>
#include <vector>

#include "sim/band.hpp"
#include "sim/fourier.hpp"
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

  void sweep(std::int64_t number, int threads, Measurement* measurement,
             Observation* observation) override;
  const CellCounts& count_cells(int threads) override;
  void save(ChainState& state) const override;
  void restore(const ChainState& state) override;

  /// They hold the strings' spins and extra colourings.
  [[nodiscard]] const std::vector<Band>& bands() const { return bands_; }

  /// It holds the extra colourings of the last observed sweep.
  [[nodiscard]] const Strips& strips() const { return strips_; }

  /// An upper bound on the memory, without the saved spins.
  static std::int64_t bytes(const ChainSpec& spec);
  static int useful_threads(const Lattice& lattice);

 private:
  /// What a band needs to observe a sweep, and its share of the result.
  struct Observer {
    Stream extra;  ///< The coins of the extra planes. It is seeded anew for each sweep.
    Word key = 0;
    std::optional<Correlator> correlator;
    Observation share;  ///< The first band does not use it.
  };

  /// What the stages of one sweep are asked for.
  struct Request {
    std::int64_t number = 0;
    Observation* observation = nullptr;  ///< Only if the chain has observers.
    bool measurement = false;
    bool colourings = false;
    bool products = false;
  };

  /// The first band writes straight into the caller's cleared observation, which saves a small
  /// lattice some time.
  Observation& observation_of(std::size_t band, const Request& request);
  void find_clusters(std::size_t band, const Request& request);
  void colour_strips(std::size_t band, const Request& request);
  void finish(std::size_t band, const Request& request);
  void run_stages(int threads, const Request& request);

  const Kernels& kernels_;
  ChainSpec spec_;
  BondProbabilities probabilities_;
  int useful_threads_;
  Strips strips_;
  std::vector<Band> bands_;
  Seams seams_;
  std::vector<Measurement> shares_;  ///< By band.
  std::optional<CorrelationTables> tables_;
  std::vector<Observer> observers_;      ///< By band, if the chain records any series.
  std::vector<CellCounts> cell_counts_;  ///< By thread, if it records a map.
};

}  // namespace ising_holes::sim

#include "sim/wolff.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ising_holes::sim {
namespace {

/// The chain starts ordered, where clusters are too large. Only the second half of the tuning
/// rounds counts, so with this many the lattice has been flipped four times over before any is
/// counted.
constexpr std::int64_t fewest_rounds = 8;

}  // namespace

Wolff::Wolff(const ChainSpec& spec, const Kernels& kernels)
    : kernels_(kernels),
      spec_(spec),
      probabilities_(bond_probabilities(spec.geometry(), spec.beta)),
      rounds_(std::max(spec.thermalization, fewest_rounds)),
      tiles_(Lattice(spec)),
      stream_(spec, 0) {
  if (spec.correlations) correlator_.emplace(tiles_.lattice, tables_.emplace(tiles_.lattice));
  if (spec.maps) {
    Strips strips(tiles_.lattice);
    Strings strings(tiles_.lattice, 0, strips.rows, 1);
    CellCounts counts(spec.geometry());
    map_copy_ = MapCopy{std::move(strips), std::move(strings), std::move(counts)};
  }
}

std::int64_t Wolff::flip_cluster(RandomBuffers& random) {
  kernels_.grow_cluster(tiles_, random, kernels_.random_below(random, tiles_.lattice.counts.spins));
  const std::int64_t size = kernels_.flip_cluster(tiles_);
  flipped_ += size;
  return size;
}

void Wolff::tuning_sweep(RandomBuffers& random, std::int64_t round) {
  const std::int64_t spins = tiles_.lattice.counts.spins;
  std::int64_t clusters = 0;
  std::int64_t flipped = 0;
  for (; flipped < spins; ++clusters) flipped += flip_cluster(random);
  if (round <= rounds_ / 2) return;
  counted_clusters_ += clusters;
  counted_spins_ += flipped;
  if (round < rounds_) return;
  const double mean_size =
      static_cast<double>(counted_spins_) / static_cast<double>(counted_clusters_);
  clusters_per_sweep_ = std::llround(static_cast<double>(spins) / mean_size);
}

void Wolff::sweep(std::int64_t number, int /*threads*/, Measurement* measurement,
                  Observation* observation) {
  RandomBuffers random(stream_, probabilities_);
  const std::int64_t missing = rounds_ - spec_.thermalization;
  for (std::int64_t round = 1; number == 1 && round <= missing; ++round)
    tuning_sweep(random, round);
  if (number <= spec_.thermalization) {
    tuning_sweep(random, missing + number);
  } else {
    const std::int64_t clusters = clusters_per_sweep_ + kernels_.random_below(random, 2);
    for (std::int64_t i = 0; i < clusters; ++i) flip_cluster(random);
  }
  if (measurement != nullptr) *measurement = kernels_.measure_tiles(tiles_);
  if (observation != nullptr && correlator_) {
    kernels_.correlate_tiles(tiles_, *correlator_, measures_correlation(spec_, number),
                             *observation);
  }
}

const CellCounts& Wolff::count_cells(int /*threads*/) {
  auto& [strips, strings, counts] = map_copy_.value();
  tiles_.copy_to(strips, strings);
  kernels_.copy_string_ends(strips, strings, 0);
  counts.clear();
  kernels_.count_cells(strips, 0, strips.rows, strings, counts);
  return counts;
}

void Wolff::save(ChainState& state) const {
  tiles_.save(state.spins.data());
  stream_.save(state.random);
  state.tuning = {clusters_per_sweep_, counted_clusters_, counted_spins_};
}

void Wolff::restore(const ChainState& state) {
  require_fit(std::ssize(state.random) == state_words(spec_.generator), "random streams");
  require_fit(state.tuning.size() == 3, "tuning");
  const std::int64_t spins = tiles_.lattice.counts.spins;
  const bool tuned = state.sweeps > 0 && state.sweeps >= spec_.thermalization;
  const std::int64_t per_sweep = state.tuning[0];
  const std::int64_t clusters = state.tuning[1];
  const std::int64_t flipped = state.tuning[2];
  require_fit(tuned ? per_sweep >= 1 && per_sweep <= spins : per_sweep == 0, "tuning");
  // A cluster has between one spin and all, and no chain lives to flip 2^62.
  require_fit(clusters >= 0 && clusters <= flipped && flipped < std::int64_t{1} << 62 &&
                  divide_up(flipped, spins) <= clusters,
              "tuning");
  stream_.restore(state.random);
  tiles_.restore(state.spins.data());
  clusters_per_sweep_ = per_sweep;
  counted_clusters_ = clusters;
  counted_spins_ = flipped;
}

std::int64_t Wolff::bytes(const ChainSpec& spec) {
  const Lattice lattice(spec);
  // The strings take three bits for each of their bonds, and as much for their ends.
  const std::int64_t of_map = Strips::bytes(lattice, 1) + lattice.counts.string_bonds +
                              24 * lattice.string_rows + CellCounts::bytes(spec.geometry());
  return Tiles::bytes(lattice) + (spec.maps ? of_map : 0) + stream_bytes(spec.generator) +
         (spec.correlations ? Correlator::bytes(lattice, 1) : 0);
}

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/measurement.hpp"
#include "sim/bits.hpp"
#include "sim/bond_probability.hpp"
#include "sim/labels.hpp"

namespace ising_holes::sim {

struct Band;
struct CellCounts;
struct Correlator;
struct Flood;
struct Observation;
struct RandomBuffers;
struct Stream;
struct Strings;
struct Strips;
struct Tiles;

/// The inner steps whose code differs between instruction sets. Only tests call them from here.
struct Steps {
  std::int64_t (*count_bits)(Word word);
  Word (*extract_bits)(Word word, const FixedMask& mask);
  Word (*deposit_bits)(Word packed, const FixedMask& mask);
  void (*extract_to_bytes)(Word word, Word mask, std::uint8_t* bytes);
  ByPlane<4> (*deposit_from_bytes)(const std::uint8_t* bytes, Word mask);
  ByPlane<4> (*fill_runs)(Word links, Word sources, ByPlane<4> values);
  /// Hands labels down a column, and numbers the fresh runs from 0. Writes the pairs of different
  /// labels that meet at runs.joins, and returns their number. All runs of the first row are fresh.
  std::int64_t (*label_column)(const ColumnRuns& runs, ColumnEdges& edges, ColumnSides& sides,
                               Pairs& pairs);
  void (*grow_forest)(Label* parent, std::int64_t labels, Pairs& pairs, std::int64_t count);
  void (*flood)(Flood& tiles, std::int64_t count);
};

/// The stages of the updates, compiled for one instruction set. Every set gives the same results.
/// Their source is in sim/kernels/.
struct Kernels {
  std::string_view name;

  /// Fills whole blocks with random words.
  void (*random_words)(Stream& stream, Word* words, std::int64_t count);
  /// Keeps each set bit of whole blocks with a probability given in units of 2^-64.
  void (*thin)(Stream& stream, Word* words, std::int64_t count, std::uint64_t probability);
  /// The same, with a second probability for the bits that are set in `marks`.
  void (*thin_mixed)(Stream& stream, Word* words, std::int64_t count, std::uint64_t probability,
                     const Word* marks, std::uint64_t probability_of_marked);

  /// Swendsen-Wang, in order. Draws the open bonds and the coins of a band and its strings. Given
  /// an observation, it counts the satisfied and the open bonds.
  void (*draw_bonds)(const Strips& strips, Band& band, const BondProbabilities& probabilities,
                     Observation* observation);
  /// Finds the clusters within the band. The stages of Seams come next.
  void (*label_clusters)(const Strips& strips, Band& band);
  /// Gives the labels their coins for the extra planes, if there are any, before the seams.
  void (*draw_extra_coins)(Band& band, Stream& extra);
  /// Gives the band's rows their new spins. Given a stream, it colours the extra planes too.
  void (*colour_strips)(Strips& strips, Band& band, Stream* extra);
  /// Gives the band's strings their new spins, once all rows have theirs.
  void (*colour_strings)(const Strips& strips, Band& band, Stream* extra);
  /// The first step of colour_strings, which spins that were set in another way need too.
  void (*copy_string_ends)(const Strips& strips, Strings& strings, int plane);
  /// The band's share of the measurement, after colour_strings.
  Measurement (*measure_band)(const Strips& strips, const Band& band);
  /// The band's share of the counts of the extra colourings.
  void (*count_colourings)(const Strips& strips, const Band& band, Observation& observation);
  /// Adds the band's share of the Fourier sums and, if asked, of the strings' products.
  void (*correlate_band)(const Strips& strips, const Band& band, Correlator& correlator,
                         bool with_products, Observation& observation);

  /// Wolff. One of the numbers from 0 to limit - 1, all equally likely.
  std::int64_t (*random_below)(RandomBuffers& random, std::int64_t limit);
  /// Grows the cluster of a site, numbered as Lattice::site does. flip_cluster must come next.
  void (*grow_cluster)(Tiles& tiles, RandomBuffers& random, std::int64_t site);
  /// Returns the size of the cluster.
  std::int64_t (*flip_cluster)(Tiles& tiles);
  Measurement (*measure_tiles)(const Tiles& tiles);
  void (*correlate_tiles)(const Tiles& tiles, Correlator& correlator, bool with_products,
                          Observation& observation);

  /// For both. Adds the counts of some rows of a torus, and of the strings that hang from them.
  void (*count_cells)(const Strips& strips, std::int64_t first_row, std::int64_t rows,
                      const Strings& strings, CellCounts& counts);

  Steps steps;
};

/// Before Zen 3, AMD's processors run the instructions pdep and pext in microcode, and take several
/// cycles for each bit of the mask. Takes the vendor and the signature that cpuid gives.
bool has_slow_deposits(std::string_view vendor, std::uint32_t signature);

/// The instruction sets that this processor has, best first. The last is "portable". "avx2" is left
/// out where deposits are slow, so that "avx2-no-pdep" is chosen there.
const std::vector<const Kernels*>& supported_kernels();

/// The best supported set that is no better than the one named; an empty name allows all.
/// Throws InputError unless the name is "avx512", "avx2", "avx2-no-pdep" or "portable".
const Kernels& kernels_up_to(std::string_view cap);

/// The set that the environment variable ISING_HOLES_SIMD allows.
const Kernels& chosen_kernels();

}  // namespace ising_holes::sim

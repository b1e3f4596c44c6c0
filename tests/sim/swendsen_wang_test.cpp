#include "sim/swendsen_wang.hpp"

#include <gtest/gtest.h>

#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

/// The bonds and coins of a sweep, read bit by bit from the bands.
struct Drawn {
  explicit Drawn(const Lattice& lattice)
      : right(lattice.counts.spins), down(lattice.counts.spins), coin(lattice.counts.spins) {}

  void read_strips(const Lattice& lattice, const Band& band) {
    for (std::int64_t word = 0; word < band.words; ++word) {
      const std::int64_t row = band.first_row + word % band.rows;
      const std::int64_t first = word / band.rows * 64;
      for (std::int64_t i = 0; i < 64 && first + i < lattice.width; ++i) {
        const std::int64_t site =
            lattice.site(row + row / lattice.strip_rows * lattice.string_rows, first + i);
        if (site < 0) continue;
        right[site] = bit(band.right[word], i);
        down[site] = bit(band.down[word], i);
        coin[site] = bit(band.coins[word], i);
        order.push_back(site);
      }
    }
  }

  void read_strings(const Lattice& lattice, const Strings& strings) {
    for (std::int64_t i = 0; i < strings.strips * lattice.strings; ++i) {
      const std::int64_t strip = strings.first_strip + i / lattice.strings;
      const std::int64_t string = i % lattice.strings;
      down[lattice.strip_site(strip, lattice.strip_rows - 1) + (string + 1) * lattice.spacing - 1] =
          bit(strings.open.data(), i);
      for (std::int64_t row = 0; row < lattice.string_rows; ++row) {
        const std::int64_t site = lattice.string_site(strip, row) + string;
        down[site] = bit(&strings.open[(row + 1) * strings.words], i);
        coin[site] = bit(&strings.coins[row * strings.words], i);
        order.push_back(site);
      }
    }
  }

  [[nodiscard]] bool open(const reference::Bond& bond) const {
    return (bond.is_vertical ? down : right)[bond.from] != 0;
  }

  std::vector<char> right, down, coin;
  std::vector<std::int64_t> order;  ///< Of the sites: a cluster takes the coin of its first.
};

/// What the next sweep will draw. Labelling changes the bonds and coins in the bands, so they are
/// drawn here a second time, from copies of the streams.
Drawn draw_next(const ChainSpec& spec, const SwendsenWang& update, const Kernels& kernels) {
  const Lattice& lattice = update.strips().lattice;
  std::vector<Band> bands;
  for (const Band& band : update.bands()) {
    Band& copy = bands.emplace_back(spec, lattice, std::ssize(bands));
    std::vector<Word> state;
    band.stream.save(state);
    copy.stream.restore(state);
    copy.strings = band.strings;
    kernels.draw_bonds(update.strips(), copy, bond_probabilities(spec.geometry(), spec.beta),
                       nullptr);
  }
  Drawn drawn(lattice);
  for (const Band& band : bands) drawn.read_strips(lattice, band);
  for (const Band& band : bands) drawn.read_strings(lattice, band.strings);
  return drawn;
}

/// What the reference's union-find makes of the same bonds and coins.
reference::Spins expected_spins(const std::vector<reference::Bond>& bonds, const Drawn& drawn) {
  reference::Clusters clusters;
  clusters.reset(drawn.coin.size());
  for (const reference::Bond& bond : bonds) {
    if (drawn.open(bond)) clusters.join(bond.from, bond.to);
  }
  reference::Spins spins(drawn.coin.size());
  for (const std::int64_t site : drawn.order) {
    std::int8_t& of_root = spins[clusters.root(static_cast<reference::Site>(site))];
    if (of_root == 0) of_root = drawn.coin[site] != 0 ? 1 : -1;
    spins[site] = of_root;
  }
  return spins;
}

/// The spins of an XOR of planes.
reference::Spins read_colouring(const SwendsenWang& update, int planes) {
  const Lattice& lattice = update.strips().lattice;
  std::vector<Word> sum(words_for(lattice.counts.spins));
  for (int plane = 0; plane < colour_planes; ++plane) {
    if (!bit(planes, plane)) continue;
    std::vector<Word> spins(sum.size());
    Strips strips = update.strips();
    strips.words.erase(strips.words.begin(), strips.words.begin() + plane * strips.plane_words);
    strips.save(spins.data());
    for (const Band& band : update.bands()) {
      Strings strings = band.strings;
      strings.spins.erase(strings.spins.begin(),
                          strings.spins.begin() + plane * strings.plane_words);
      strings.save(lattice, spins.data());
    }
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] ^= spins[i];
  }
  reference::Spins spins(lattice.counts.spins);
  for (std::int64_t i = 0; i < std::ssize(spins); ++i) spins[i] = bit(sum.data(), i) ? 1 : -1;
  return spins;
}

/// Counts of the three kinds of bond must be those of an observation.
void check_counts(const Lattice& lattice, const BondCounts& observed, const Measurement& counts) {
  const std::int64_t apart = lattice.strings_apart ? counts.string : 0;
  RC_ASSERT(observed.horizontal == counts.horizontal);
  RC_ASSERT(observed.vertical == counts.strip + counts.string - apart);
  RC_ASSERT(observed.string == apart);
}

/// No extra colouring breaks an open bond, and all counts are those of the reference.
void check_observation(const SwendsenWang& update, const std::vector<reference::Bond>& bonds,
                       const Drawn& drawn, const Measurement& before,
                       const Observation& observation) {
  const Lattice& lattice = update.strips().lattice;
  check_counts(lattice, observation.satisfied, before);
  std::vector<reference::Bond> open;
  std::ranges::copy_if(bonds, std::back_inserter(open),
                       [&](const auto& bond) { return drawn.open(bond); });
  const Counts& counts = lattice.counts;
  for (std::size_t j = 0; j < extra_colourings.size(); ++j) {
    const reference::Spins spins = read_colouring(update, extra_colourings[j]);
    const Measurement of_open = reference::measure(open, spins);
    RC_ASSERT(of_open.horizontal + of_open.strip + of_open.string == std::ssize(open));
    check_counts(lattice, observation.open, of_open);
    const Measurement m = reference::measure(bonds, spins);
    const ColouringCounts& found = observation.colourings[j];
    check_counts(lattice, {found.broken_horizontal, found.broken_vertical, found.broken_string},
                 {counts.horizontal_bonds - m.horizontal, counts.strip_bonds - m.strip,
                  counts.string_bonds - m.string});
    RC_ASSERT(2 * found.up - counts.spins == m.magnetization);
  }
}

/// Equal spins mean equal clusters, each with a coin of its own: a cluster that was split, merged
/// or given another's coin would differ in half of the sweeps.
void check_sweeps(ChainSpec spec) {
  spec.improved = true;
  const std::vector<reference::Bond> bonds = reference::list_bonds(spec.geometry(), spec.size);
  const BondProbabilities p = bond_probabilities(spec.geometry(), spec.beta);
  for (const Kernels* kernels : supported_kernels()) {
    RC_LOG() << kernels->name << ' ' << to_string(spec.geometry()) << ' ' << to_string(spec.size)
             << '\n';
    SwendsenWang update(spec, *kernels);
    ChainState start = state_of(spec, update);
    start.spins = random_spins(spec);
    update.restore(start);
    reference::Spins spins = unpack(spec, start);
    for (int number = 1; number <= 2; ++number) {
      const Drawn drawn = draw_next(spec, update, *kernels);
      Measurement measurement;
      Observation observation;
      update.sweep(number, 1, &measurement, number == 2 ? &observation : nullptr);
      const bool possible = std::ranges::all_of(bonds, [&](const reference::Bond& bond) {
        return is_possible(bond, drawn.open(bond), spins, p);
      });
      RC_ASSERT(possible);
      if (number == 2)
        check_observation(update, bonds, drawn, reference::measure(bonds, spins), observation);
      spins = unpack(spec, state_of(spec, update));
      RC_ASSERT_FALSE(spins != expected_spins(bonds, drawn));
      RC_ASSERT(measurement == reference::measure(bonds, spins));
    }
  }
}

TEST(SwendsenWang, FindsTheClustersOfTheReferenceOnAnyLattice) {
  test::check_property(150, [] { check_sweeps(draw_spec(Algorithm::swendsen_wang)); });
}

TEST(SwendsenWang, SlowFindsTheClustersOfTheReferenceInAnyCellWithThreeCouplings) {
  test::check_property(200, [] { check_sweeps(draw_general_spec(Algorithm::swendsen_wang)); });
}

TEST(SwendsenWang, SlowFindsTheClustersOfTheReferenceAtTheEdgesOfWords) {
  for (const ChainSpec& spec : edge_cases()) test::check_property(1, [&] { check_sweeps(spec); });
}

TEST(SwendsenWang, SlowFindsTheClustersOfTheReferenceInLargeLattices) {
  test::check_property(1, [] {
    check_sweeps({.size = {600, 700}, .beta = 0.44});
    // Many clusters span a band side by side.
    check_sweeps({.model = {1, 0, 1, 8.0, 0.01}, .size = {800, 100}, .beta = 0.5});
    check_sweeps({.model = {6, 4, 4}, .size = {14, 1200}, .beta = 0.6});
    check_sweeps({.model = {6, 4, 4}, .size = {60, 100, Boundary::open}, .beta = 0.7});
  });
}

/// Vertical pairs need the most labels that a band has room for. Each takes its upper coin.
TEST(SwendsenWang, ColoursABandWithTheMostLabels) {
  const ChainSpec spec{.size = {2 * band_rows, 128}};
  for (const Kernels* kernels : supported_kernels()) {
    Strips strips(Lattice(spec.geometry(), spec.size));
    Band band(spec, strips.lattice, 0);
    kernels->draw_bonds(strips, band, {}, nullptr);
    for (std::int64_t word = 1; word < band.words; word += 2) band.down[word] = all_bits;
    const std::vector<Word> coins(&band.coins[0], &band.coins[0] + band.words);
    kernels->label_clusters(strips, band);
    EXPECT_EQ(band.labels, 128 * (band_rows / 2 + 1));
    kernels->colour_strips(strips, band, nullptr);
    for (std::int64_t row = 1; row < band_rows; ++row) {
      ASSERT_EQ(strips.column(1)[row], coins[band_rows + row - 1 + row % 2]) << kernels->name;
    }
  }
}

}  // namespace
}  // namespace ising_holes::sim

#include "sim/wolff.hpp"

#include <gtest/gtest.h>

#include "model/error.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

enum class BondState { not_drawn, closed, open };

/// Reads the bond of a growing cluster from its tile or its string.
BondState state_of(Tiles& tiles, const reference::Bond& bond) {
  const Lattice& lattice = tiles.lattice;
  // A drawn cell is held as the square lattice that fills its grid.
  std::int64_t from = bond.from;
  if (lattice.cell) {
    const Pattern::Place place = lattice.place_of(from);
    from = place.row * lattice.width + place.column;
  }
  const std::int64_t strip = from / lattice.strip_site(1, 0);
  const std::int64_t in_strip = from - lattice.strip_site(strip, 0);
  const std::int64_t in_strings = from - lattice.string_site(strip, 0);
  const std::int64_t row =
      strip * lattice.strip_rows + std::min(in_strip / lattice.width, lattice.strip_rows - 1);
  const std::int64_t column = in_strings < 0
                                  ? in_strip % lattice.width
                                  : (in_strings % lattice.strings + 1) * lattice.spacing - 1;
  const Tile& tile = tiles.tile_at(row, column);
  if (tile.drawn == 0) return BondState::not_drawn;
  bool open = ((bond.is_vertical ? tile.down : tile.right) & Tiles::bit_at(row, column)) != 0;
  if (bond.kind == BondKind::string && lattice.string_rows > 0) {
    const std::int64_t string = strip * lattice.strings + column / lattice.spacing;
    const std::int64_t depth = in_strings < 0 ? 0 : in_strings / lattice.strings + 1;
    open = bit(tiles.string_open.data(), string * tiles.field + depth);
  }
  return open ? BondState::open : BondState::closed;
}

/// Flips what the reference's union-find joins to the seed, and returns the size. Checks that the
/// bonds are possible, and that none that touches the cluster was left out.
std::int64_t flip_as_reference(Tiles& tiles, const BondProbabilities& p,
                               const std::vector<reference::Bond>& bonds, reference::Site seed,
                               reference::Spins& spins) {
  reference::Clusters clusters;
  clusters.reset(spins.size());
  std::vector<reference::Bond> not_drawn;
  std::int64_t wrong = 0;
  for (const reference::Bond& bond : bonds) {
    const BondState state = state_of(tiles, bond);
    if (state == BondState::not_drawn) {
      not_drawn.push_back(bond);
    } else if (!is_possible(bond, state == BondState::open, spins, p)) {
      ++wrong;
    }
    if (state == BondState::open) clusters.join(bond.from, bond.to);
  }
  const auto inside = [&](reference::Site site) {
    return clusters.root(site) == clusters.root(seed);
  };
  for (const reference::Bond& bond : not_drawn)
    wrong += inside(bond.from) || inside(bond.to) ? 1 : 0;
  RC_ASSERT(wrong == 0);
  std::int64_t size = 0;
  for (reference::Site site = 0; site < std::ssize(spins); ++site) {
    if (!inside(site)) continue;
    spins[site] = static_cast<std::int8_t>(-spins[site]);
    ++size;
  }
  return size;
}

void check_clusters(const ChainSpec& spec) {
  const Lattice lattice(spec.geometry(), spec.size);
  const std::vector<reference::Bond> bonds = reference::list_bonds(spec.geometry(), spec.size);
  for (const Kernels* kernels : supported_kernels()) {
    RC_LOG() << kernels->name << ' ' << to_string(spec.geometry()) << ' ' << to_string(spec.size)
             << '\n';
    ChainState state{.spins = random_spins(spec), .random = {}, .tuning = {}};
    reference::Spins spins = unpack(spec, state);
    Tiles tiles(lattice);
    tiles.restore(state.spins.data());
    Stream stream(spec, 0);
    RandomBuffers random(stream, bond_probabilities(spec.geometry(), spec.beta));
    for (int cluster = 0; cluster < 3; ++cluster) {
      const auto seed =
          static_cast<reference::Site>(kernels->random_below(random, lattice.counts.spins));
      kernels->grow_cluster(tiles, random, seed);
      const std::int64_t size = flip_as_reference(tiles, random.probabilities, bonds, seed, spins);
      RC_ASSERT(kernels->flip_cluster(tiles) == size);
      std::ranges::fill(state.spins, 0);
      tiles.save(state.spins.data());
      RC_ASSERT_FALSE(unpack(spec, state) != spins);
    }
    RC_ASSERT(kernels->measure_tiles(tiles) == reference::measure(bonds, spins));
  }
}

TEST(Wolff, FlipsTheClusterOfTheReferenceOnAnyLattice) {
  test::check_property(100, [] { check_clusters(draw_spec(Algorithm::wolff)); });
}

TEST(Wolff, SlowFlipsTheClusterOfTheReferenceInAnyCellWithThreeCouplings) {
  test::check_property(200, [] { check_clusters(draw_general_spec(Algorithm::wolff)); });
}

TEST(Wolff, SlowFlipsTheClusterOfTheReferenceAtTheEdgesOfWords) {
  for (const ChainSpec& spec : edge_cases()) test::check_property(1, [&] { check_clusters(spec); });
}

TEST(Wolff, SlowFlipsTheClusterOfTheReferenceInLargeLattices) {
  test::check_property(1, [] {
    check_clusters({.size = {400, 500}, .beta = 0.5});
    check_clusters({.model = {6, 4, 4}, .size = {32, 192}, .beta = 0.9});
  });
}

std::int64_t clusters_per_sweep(double beta, std::int64_t thermalization) {
  Chain chain({.model = {3, 2, 2},
               .size = {6, 8},
               .beta = beta,
               .algorithm = Algorithm::wolff,
               .thermalization = thermalization});
  std::vector<Measurement> measurements;
  chain.advance(thermalization + 1, measurements);
  const std::vector<std::int64_t> tuning = chain.state().tuning;
  chain.advance(20, measurements);
  EXPECT_EQ(chain.state().tuning, tuning);
  return tuning.at(0);
}

TEST(Wolff, FixesTheClustersOfASweepAfterAnyThermalization) {
  for (const std::int64_t thermalization : {0, 1, 7, 8, 9, 50}) {
    EXPECT_EQ(clusters_per_sweep(0, thermalization), 480);
    EXPECT_EQ(clusters_per_sweep(100, thermalization), 1);
  }
}

TEST(Wolff, FlipsAboutTheWholeLatticeInASweep) {
  Wolff wolff({.size = {32, 32}, .beta = 0.35, .thermalization = 200}, chosen_kernels());
  for (int number = 1; number <= 200; ++number) wolff.sweep(number, 1, nullptr, nullptr);
  const std::int64_t before = wolff.flipped();
  for (int number = 201; number <= 400; ++number) wolff.sweep(number, 1, nullptr, nullptr);
  // The mean size comes from some 5000 clusters, whose sizes vary by less than twice their mean.
  EXPECT_NEAR(static_cast<double>(wolff.flipped() - before) / (200 * 1024), 1, 0.2);
}

}  // namespace
}  // namespace ising_holes::sim

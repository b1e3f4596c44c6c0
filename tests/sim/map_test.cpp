#include <gmock/gmock.h>

#include <algorithm>

#include "model/error.hpp"
#include "sim/kernels.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

ChainSpec draw_mapped_spec(std::int64_t most_sites) {
  const Algorithm algorithm = test::draw(0, 1) == 0 ? Algorithm::swendsen_wang : Algorithm::wolff;
  ChainSpec spec;
  do {
    spec = test::draw(0, 2) == 0 ? draw_spec(algorithm, most_sites)
                                 : draw_general_spec(algorithm, most_sites);
  } while (spec.geometry().cell_rows() > Pattern::most_side);
  spec.size.boundary = Boundary::periodic;
  spec.thermalization = 2;
  spec.maps = true;
  return spec;
}

/// The values of one measurement, counted site by site.
std::vector<double> map_values(const ChainSpec& spec, const ChainState& state,
                               std::int64_t magnetization) {
  const Lattice lattice(spec);
  const Geometry geometry = spec.geometry();
  const auto spin = [&](std::int64_t row, std::int64_t column) {
    return bit(state.spins.data(), lattice.site(row % lattice.height, column % lattice.width)) ? 1
                                                                                               : -1;
  };
  const auto sum_over_cells = [&](const Pattern::Place& first, auto value_at) {
    double sum = 0;
    for (std::int64_t row = first.row; row < lattice.height; row += geometry.cell_rows()) {
      for (std::int64_t column = first.column; column < lattice.width;
           column += geometry.cell_columns())
        sum += value_at(row, column);
    }
    return sum;
  };
  const MapLayout layout(geometry);
  std::vector<double> values;
  values.reserve(layout.values());
  for (const MapLayout::Bond& bond : layout.bonds) {
    values.push_back(sum_over_cells(bond.from, [&](std::int64_t row, std::int64_t column) {
      return spin(row, column) != (bond.down ? spin(row + 1, column) : spin(row, column + 1));
    }));
  }
  const auto sign = static_cast<double>(std::clamp<std::int64_t>(magnetization, -1, 1));
  for (const Pattern::Place& place : layout.spins)
    values.push_back(sign * sum_over_cells(place, spin));
  return values;
}

TEST(Map, SlowItsSumsAreThoseOfTheSpinsOnEveryInstructionSet) {
  test::check_property(300, [] {
    const ChainSpec spec = draw_mapped_spec(20'000);
    const SimdCap cap(
        supported_kernels()[test::draw(0, std::ssize(supported_kernels()) - 1)]->name);
    const MapLayout layout(spec.geometry());
    Chain chain(spec);
    std::vector<Measurement> measured;
    chain.advance(spec.thermalization, measured);
    std::vector<double> wanted(layout.block_size());
    const auto energy_of = [&](const Measurement& m) {
      return spec.geometry().energy(spec.geometry().counts(spec.size), m);
    };
    for (int i = 0; i < 2; ++i) {
      chain.advance(1, measured);
      const std::vector<double> values = map_values(spec, chain.state(), measured[i].magnetization);
      const double energy = energy_of(measured[i]) - energy_of(measured[0]);
      wanted[0] += energy;
      wanted[1] += energy * energy;
      for (std::size_t k = 0; k < values.size(); ++k) {
        wanted[MapLayout::first_value + k] += values[k];
        wanted[layout.first_square() + k] += values[k] * values[k];
        if (k < layout.bonds.size()) wanted[layout.first_product() + k] += values[k] * energy;
      }
    }
    RC_ASSERT(chain.state().maps.blocks == wanted);
  });
}

TEST(Map, ItChangesNoSpinAndDoesNotDependOnWhereTheChainWasResumed) {
  test::check_property(20, [] {
    ChainSpec spec = draw_mapped_spec(100);
    spec.measure_every = test::draw(1, 2);
    const std::int64_t sweeps = test::draw(1, 4500), stop = test::draw(0, sweeps);
    std::vector<Measurement> measured;
    Chain whole(spec);
    whole.advance(sweeps, measured);
    Chain first(spec);
    first.advance(stop, measured);
    Chain second(spec, first.state());
    second.advance(sweeps - stop, measured);
    ChainState state = whole.state();
    RC_ASSERT(second.state() == state);

    spec.maps = false;
    Chain plain(spec);
    plain.advance(sweeps, measured);
    state.maps = {};
    RC_ASSERT(plain.state() == state);
  });
}

TEST(Map, ThreadsGiveTheSameSums) {
  const ChainSpec spec{
      .model = {3, 2, 4}, .size = {200, 200}, .beta = 0.7, .thermalization = 0, .maps = true};
  ASSERT_GE(useful_threads(spec), 3);
  const auto sums_on = [&](int threads) {
    std::vector<Measurement> measured;
    Chain chain(spec);
    chain.advance(3, measured, threads);
    return chain.state().maps;
  };
  EXPECT_EQ(sums_on(1), sums_on(3));
}

TEST(Map, BlocksMergeInPairsAndKeepTheirMeasurements) {
  const ChainSpec spec{.size = {3, 3}, .beta = 0.3, .thermalization = 0, .maps = true};
  const MapLayout layout(spec.geometry());
  Chain chain(spec);
  std::vector<Measurement> measured;
  for (const std::int64_t count : {1024, 1025, 5000}) {
    chain.advance(count - chain.sweeps(), measured);
    const MapSums sums = chain.state().maps;
    EXPECT_LE(8 * std::ssize(sums.blocks), MapSums::bytes(spec.geometry()));
    ASSERT_GT(sums.block_count(), MapSums::most_blocks / 2);
    std::vector<double> broken(sums.block_count());
    for (std::int64_t i = 0; i < count; ++i)
      broken[i / sums.block_length()] += static_cast<double>(9 - measured[i].horizontal);
    for (std::size_t block = 0; block < broken.size(); ++block)
      EXPECT_EQ(sums.blocks[block * layout.block_size() + MapLayout::first_value], broken[block]);
  }
}

TEST(Map, AnOpenLatticeAndTheSumsOfAnotherChainAreRefused) {
  ChainSpec spec{.size = {3, 3}, .beta = 0.3, .thermalization = 0, .maps = true};
  Chain chain(spec);
  std::vector<Measurement> measured;
  chain.advance(20, measured);
  ChainState state = chain.state();
  ++state.maps.first;
  EXPECT_THROW(Chain(spec, state), InputError);
  spec.size.boundary = Boundary::open;
  EXPECT_THROW(Chain{spec}, InputError);
}

}  // namespace
}  // namespace ising_holes::sim

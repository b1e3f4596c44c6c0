// Stored chains must go on exactly as they would have. A change that fails here changes the chain
// of a seed, and needs a new version of the file format.
#include <gtest/gtest.h>

#include <bit>

#include "sim/chain.hpp"
#include "sim/kernels.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

/// FNV-1a over the bytes of all the measurements, the series and the state.
Word fingerprint(const ChainSpec& spec, std::int64_t sweeps) {
  Chain chain(spec);
  std::vector<Measurement> measurements;
  std::vector<NamedSeries> series;
  chain.advance(sweeps, measurements, series);
  const ChainState state = chain.state();
  Word hash = 0xcbf29ce484222325;
  const auto add = [&](const auto& words) {
    for (const Word word : words) {
      for (int shift = 0; shift < 64; shift += 8)
        hash = (hash ^ (word >> shift & 0xff)) * 0x100000001b3;
    }
  };
  for (const Measurement& m : measurements)
    add(std::array{m.horizontal, m.strip, m.string, m.magnetization});
  add(state.spins);
  add(state.random);
  add(state.tuning);
  series.push_back({.name = "", .values = state.stretch});
  for (const NamedSeries& one : series) {
    for (const double value : one.values) add(std::array{std::bit_cast<Word>(value)});
  }
  return hash;
}

/// Expects Swendsen-Wang with xoshiro256++ and mt19937_64, then Wolff with both.
void expect_fingerprints(ChainSpec spec, std::int64_t sweeps, const std::array<Word, 4>& expected) {
  for (const Kernels* kernels : supported_kernels()) {
    const SimdCap cap(kernels->name);
    for (int i = 0; i < 4; ++i) {
      spec.algorithm = i < 2 ? Algorithm::swendsen_wang : Algorithm::wolff;
      spec.generator = i % 2 == 0 ? Generator::xoshiro256pp : Generator::mt19937_64;
      const Word found = fingerprint(spec, sweeps);
      EXPECT_EQ(found, expected[i])
          << kernels->name << ", method " << i << ": 0x" << std::hex << found;
    }
  }
}

TEST(Golden, SmallLatticeWithHoles) {
  expect_fingerprints(
      {.model = {6, 4, 4, 1.0, 0.8},
       .size = {2, 12},
       .beta = 0.65,
       .seed = 7,
       .replica = 3,
       .thermalization = 21},
      50, {0xbc80898ed6dac715, 0x2f7b2ddf6c2ba30, 0x4baa98c87ee3d599, 0x791deddef0651451});
}

TEST(Golden, LongStringsWithoutThermalization) {
  expect_fingerprints(
      {.model = {2, 1, 70}, .size = {2, 3}, .beta = 1.5, .thermalization = 0}, 20,
      {0xe4d5ae9d06f72221, 0xdf4a0ed06c702b23, 0xeb6c4a10cf5edf46, 0x5ec7aa0a5d55c6ce});
}

TEST(Golden, SeriesOfTwoBands) {
  expect_fingerprints(
      {.model = {3, 2, 3, 1.0, 0.8},
       .size = {87, 23},
       .beta = 0.7,
       .thermalization = 3,
       .correlations = true,
       .improved = true},
      23, {0xd66a57e3317baf25, 0x685b16bc76cb47d2, 0x8d6639deb702fd17, 0xd33be69ae2a61635});
}

TEST(Golden, StringsWithACouplingOfTheirOwn) {
  for (const auto& [length, expected] :
       {std::pair<std::int64_t, std::array<Word, 4>>{
            1, {0xf12161c63b5340b5, 0xd2e56993f6d01374, 0xdac2d6069b90d11d, 0xa34de5ff24f9abc7}},
        {3, {0xf060611d4b89677c, 0x1a7563c72799b47d, 0x929fe7807c2f978a, 0xc9cb94c98c4e7a37}}}) {
    expect_fingerprints({.model = {3, 2, length, 1.0, 0.8},
                         .size = {4, 23},
                         .beta = 0.7,
                         .thermalization = 3,
                         .correlations = true,
                         .improved = true,
                         .j_string = 1.3},
                        23, expected);
  }
}

TEST(Golden, DrawnCellInTwoBands) {
  expect_fingerprints(
      {.model = {.j_horizontal = 0.8},
       .size = {53, 14},
       .beta = 0.9,
       .thermalization = 3,
       .correlations = true,
       .improved = true,
       .cell = Pattern(boxes),
       .j_string = 1.3},
      23, {0x9f0ea0b941cc3401, 0x18ad40d6c5448238, 0x90fca451bf3f0aac, 0xdaa62e104918b45c});
}

TEST(Golden, SlowSquareLatticeOfSeveralBands) {
  expect_fingerprints(
      {.size = {601, 330}, .beta = 0.45, .thermalization = 8}, 10,
      {0x2918fa71bb3a1732, 0xa3637b9a92a22cd0, 0x9758243603acfc8e, 0x9728f80af4c7d81c});
}

TEST(Golden, SlowLowAndWideLatticeOfSeveralBands) {
  expect_fingerprints(
      {.model = {6, 4, 4}, .size = {13, 1250}, .beta = 0.8, .thermalization = 2}, 3,
      {0xc23c3fbd4ab0a96c, 0xe081b17609e7a339, 0x9627c3b31a48d0a7, 0xacc28a1c9c324eb3});
}

}  // namespace
}  // namespace ising_holes::sim

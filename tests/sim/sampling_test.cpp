// Do the chains sample the Boltzmann distribution? Every bound is five standard deviations.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <vector>

#include "sim/chain.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/random_cell.hpp"
#include "tests/textbook/reference.hpp"

namespace ising_holes::sim {
namespace {

using Samples = std::vector<Measurement>;

Samples sample(const ChainSpec& spec, std::int64_t count) {
  Samples series;
  Chain(spec).advance(spec.thermalization + count * spec.measure_every, series);
  return series;
}

std::vector<ChainSpec> with_every_method(ChainSpec spec) {
  std::vector<ChainSpec> specs;
  for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
    for (const Generator generator : {Generator::xoshiro256pp, Generator::mt19937_64}) {
      spec.algorithm = algorithm;
      spec.generator = generator;
      specs.push_back(spec);
    }
  }
  return specs;
}

std::string describe(const ChainSpec& spec) {
  return std::string(name(spec.algorithm)) + ", " + std::string(name(spec.generator)) + ", " +
         to_string(spec.geometry()) + ", " + to_string(spec.size);
}

/// Pearson's chi-squared of independent samples against enumeration, as a normal deviate (Wilson
/// and Hilferty). Bins are the bond counts, which give the energy, with or without the
/// magnetization; neighbours are merged until each expects 20 samples.
double histogram_deviate(const ChainSpec& spec, const Samples& series, bool with_magnetization) {
  const auto key = [&](const Measurement& m) {
    return std::array{m.horizontal, m.strip, m.string, with_magnetization ? m.magnetization : 0};
  };
  struct Bin {
    double expected = 0;
    double seen = 0;
  };
  std::map<std::array<std::int64_t, 4>, Bin> bins;
  const std::vector<test::Level> levels = test::enumerate(spec.geometry(), spec.size);
  const std::vector<double> p = test::probabilities(spec.geometry(), spec.size, levels, spec.beta);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    bins[key(levels[i].measurement)].expected += p[i] * static_cast<double>(series.size());
  }
  for (const Measurement& m : series) ++bins.at(key(m)).seen;  // Throws at an impossible one.

  std::vector<Bin> merged(1);
  auto left = static_cast<double>(series.size());
  for (const auto& [level, bin] : bins) {
    if (merged.back().expected >= 20 && left >= 20) merged.emplace_back();
    merged.back().expected += bin.expected;
    merged.back().seen += bin.seen;
    left -= bin.expected;
  }
  double chi_squared = 0;
  for (const Bin& bin : merged) chi_squared += std::pow(bin.seen - bin.expected, 2) / bin.expected;
  const auto freedom = static_cast<double>(merged.size() - 1);
  const double variance = 2 / (9 * freedom);
  return (std::cbrt(chi_squared / freedom) - 1 + variance) / std::sqrt(variance);
}

void expect_boltzmann(const ChainSpec& spec, const Samples& series) {
  EXPECT_LT(std::abs(histogram_deviate(spec, series, false)), 5) << describe(spec);
  EXPECT_LT(std::abs(histogram_deviate(spec, series, true)), 5) << describe(spec);
}

/// Correlations on these lattices fall by e within two sweeps, so that every twelfth is
/// independent.
ChainSpec tiny(const Model& model, const Size& size, double beta) {
  return {.model = model, .size = size, .beta = beta, .thermalization = 100, .measure_every = 12};
}

const ChainSpec with_holes = tiny({2, 1, 3, 1.0, 0.6}, {1, 3}, 0.6);

TEST(Sampling, SlowHistogramsMatchEnumeration) {
  for (const ChainSpec& lattice :
       {with_holes, tiny({1, 0, 1, 0.5, 1.2}, {4, 4}, 0.4), tiny({3, 0, 2, 1.3, 0.7}, {2, 2}, 0.7),
        tiny({9, 0, 1, 1.5, 0.8}, {2, 1}, 0.7), tiny({1, 8, 4, 0.9, 0.3}, {1, 1}, 0.8)}) {
    for (const ChainSpec& spec : with_every_method(lattice)) {
      expect_boltzmann(spec, sample(spec, spec.generator == Generator::mt19937_64 ? 4000 : 15'000));
    }
  }
}

TEST(Sampling, SlowHistogramsMatchEnumerationWithOpenEdges) {
  for (const Boundary boundary : std::span(boundaries).subspan(1)) {
    // With holes, with n = 1, one strip, and one column.
    for (ChainSpec spec : {tiny({2, 0, 3, 1.0, 0.6}, {2, 2, boundary}, 0.7),
                           tiny({2, 1, 1, 0.5, 1.2}, {2, 2, boundary}, 0.4),
                           tiny({3, 1, 2, 1.3, 0.7}, {1, 2, boundary}, 0.5),
                           tiny({1, 2, 3, 0.9, 0.3}, {3, 1, boundary}, 0.8)}) {
      for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
        spec.algorithm = algorithm;
        expect_boltzmann(spec, sample(spec, 4000));
      }
    }
  }
}

/// Lattices of 8 to 16 spins with three unequal couplings: two of the paper's, and random cells.
std::vector<ChainSpec> with_three_couplings(Boundary boundary, int random_cells) {
  std::vector specs{tiny({2, 0, 3, 1.0, 0.6}, {2, 2, boundary}, 0.6),
                    tiny({2, 1, 1, 1.0, 0.6}, {2, 2, boundary}, 0.4)};
  std::mt19937_64 random(static_cast<unsigned>(boundary));
  const auto up_to = [&](unsigned most) { return static_cast<std::int64_t>(1 + random() % most); };
  while (std::ssize(specs) < 2 + random_cells) {
    ChainSpec spec = tiny({1, 0, 1, 1.0, 0.6}, {up_to(2), up_to(3), boundary}, 0.4);
    const std::int64_t rows = up_to(4);
    spec.cell = test::random_cell(random, rows, up_to(5));
    const Counts counts = spec.geometry().counts(spec.size);
    const std::int64_t bonds = counts.horizontal_bonds + counts.strip_bonds + counts.string_bonds;
    if (counts.spins >= 8 && counts.spins <= 16 && bonds >= counts.spins) specs.push_back(spec);
  }
  for (ChainSpec& spec : specs) spec.j_string = 1.5;
  return specs;
}

TEST(Sampling, SlowHistogramsMatchEnumerationWithThreeCouplingsInAnyCell) {
  for (const Boundary boundary : boundaries) {
    for (ChainSpec spec : with_three_couplings(boundary, 4)) {
      for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
        spec.algorithm = algorithm;
        expect_boltzmann(spec, sample(spec, 3000));
      }
    }
  }
}

/// A row of 63 to 65 spins is too long to enumerate, but its broken bonds are binomial. In a ring
/// their number must also be even.
TEST(Sampling, SlowHistogramsOfARowAboutAWordWideAreBinomial) {
  constexpr int count = 2000;
  for (const std::int64_t width : {63, 64, 65}) {
    for (const Boundary boundary : boundaries) {
      ChainSpec spec = tiny({}, {1, width, boundary}, 1.5);
      const std::int64_t bonds = spec.geometry().counts(spec.size).horizontal_bonds;
      std::vector<double> weights{1};
      for (std::int64_t k = 1; k <= bonds; ++k) {
        weights.push_back(weights.back() * std::exp(-2 * spec.beta) *
                          static_cast<double>(bonds - k + 1) / static_cast<double>(k));
      }
      for (std::int64_t k = 1; k <= bonds && joins_left_and_right(boundary); k += 2) weights[k] = 0;
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
        spec.algorithm = algorithm;
        const Samples series = sample(spec, count);
        for (std::int64_t k = 0; k <= 7; ++k) {  // Each of these expects 40 samples, or none.
          const double p = weights[k] / total;
          const auto seen = std::ranges::count(series, bonds - k, &Measurement::horizontal);
          EXPECT_NEAR(static_cast<double>(seen), count * p, 5 * std::sqrt(count * p * (1 - p)))
              << describe(spec);
        }
      }
    }
  }
}

TEST(Sampling, SlowHistogramsTellATemperatureThatIsOffByFivePerCent) {
  ChainSpec colder = with_holes;
  colder.beta *= 1.05;
  EXPECT_GT(histogram_deviate(with_holes, sample(colder, 15'000), false), 5);
}

TEST(Sampling, SlowHistogramsOfTheReferencesMatchEnumeration) {
  for (const Boundary boundary : boundaries) {
    for (const ChainSpec& spec : {tiny({2, 0, 3, 1.0, 0.6}, {2, 2, boundary}, 0.6),
                                  with_three_couplings(boundary, 1).back()}) {
      reference::SwendsenWang swendsen_wang(spec.geometry(), spec.size, spec.beta, 1);
      reference::Wolff wolff(spec.geometry(), spec.size, spec.beta, 1);
      std::array<Samples, 2> series;
      for (int i = 0; i < 8000; ++i) {
        for (int sweep = 1; sweep < spec.measure_every; ++sweep) swendsen_wang.sweep();
        series[0].push_back(swendsen_wang.sweep());
        for (int cluster = 0; cluster < 40; ++cluster) wolff.flip_cluster();
        series[1].push_back(wolff.measure());
      }
      for (const Samples& one : series) expect_boltzmann(spec, one);
    }
  }
}

/// With an even number of spins, Wolff without its extra coin would miss every other magnetization.
TEST(Sampling, AllStatesAreEquallyLikelyAtInfiniteTemperatureWithoutThermalization) {
  ChainSpec lattice = tiny({2, 0, 2, 1.0, 0.6}, {1, 2}, 0);
  lattice.thermalization = 0;
  lattice.measure_every = 4;  // A spin's correlation is below exp(-2) after each sweep.
  for (const ChainSpec& spec : with_every_method(lattice))
    expect_boltzmann(spec, sample(spec, 1000));
}

TEST(Sampling, AFrozenLatticeStaysOrderedAndTakesBothSigns) {
  constexpr int count = 400;
  for (const ChainSpec& spec :
       with_every_method({.model = {3, 2, 2}, .size = {3, 5}, .beta = 50, .thermalization = 1})) {
    int up = 0;
    for (const Measurement& m : sample(spec, count)) {
      ASSERT_EQ(std::abs(m.magnetization), 150) << describe(spec);
      up += m.magnetization > 0 ? 1 : 0;
    }
    EXPECT_NEAR(up, count / 2.0, 5 * std::sqrt(count / 4.0)) << describe(spec);
  }
}

/// |m|, the susceptibility and the Binder cumulant, with jackknife variances from 100 blocks.
struct Magnetic {
  Magnetic(const ChainSpec& spec, const Samples& series) {
    constexpr int blocks = 100;
    const auto spins = static_cast<double>(spec.geometry().spins(spec.size));
    const auto without_block = [&](std::size_t left_out) {
      double count = 0, m1 = 0, m2 = 0, m4 = 0;
      for (std::size_t i = 0; i < series.size(); ++i) {
        if (i * blocks / series.size() == left_out) continue;
        const double m = std::abs(static_cast<double>(series[i].magnetization)) / spins;
        count += 1, m1 += m, m2 += m * m, m4 += m * m * m * m;
      }
      m1 /= count, m2 /= count, m4 /= count;
      return std::array{m1, spec.beta * spins * (m2 - m1 * m1), 1 - m4 / (3 * m2 * m2)};
    };
    value = without_block(blocks);
    for (int block = 0; block < blocks; ++block) {
      const std::array<double, 3> part = without_block(block);
      for (int i = 0; i < 3; ++i)
        variance[i] += std::pow(part[i] - value[i], 2) * (blocks - 1) / blocks;
    }
  }

  std::array<double, 3> value{};
  std::array<double, 3> variance{};
};

TEST(Sampling, SlowMagneticAveragesMatchEnumeration) {
  ChainSpec lattice = with_holes;
  lattice.measure_every = 1;
  const test::Averages exact = test::averages(
      lattice.model, lattice.size, test::enumerate(lattice.model, lattice.size), lattice.beta);
  const std::array expected{exact.abs_magnetization, exact.susceptibility, exact.binder};
  for (const ChainSpec& spec : with_every_method(lattice)) {
    const Magnetic found(spec, sample(spec, 40'000));
    for (int i = 0; i < 3; ++i) {
      EXPECT_NEAR(found.value[i], expected[i], 5 * std::sqrt(found.variance[i])) << describe(spec);
    }
  }
}

TEST(Sampling, SlowAlgorithmsAndGeneratorsAgreeAtTheCriticalPoint) {
  std::vector<Magnetic> found;
  for (const ChainSpec& spec :
       with_every_method({.model = {6, 4, 4}, .size = {2, 12}, .beta = 0.638})) {
    found.emplace_back(spec, sample(spec, 40'000));
  }
  for (std::size_t a = 0; a < found.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      for (int i = 0; i < 3; ++i) {
        EXPECT_NEAR(found[a].value[i], found[b].value[i],
                    5 * std::sqrt(found[a].variance[i] + found[b].variance[i]));
      }
    }
  }
}

}  // namespace
}  // namespace ising_holes::sim

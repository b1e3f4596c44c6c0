// The series that a chain records, against the obvious loops and against their expectations.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <map>
#include <numbers>

#include "model/error.hpp"
#include "sim/kernels.hpp"
#include "sim/series_evaluator.hpp"
#include "sim/swendsen_wang.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

/// The structure factors and correlations of some spins, by name, site by site.
std::map<std::string, double> obvious_values(const ChainSpec& spec, const ChainState& state) {
  const Lattice lattice(spec.geometry(), spec.size);
  const auto spin = [&](std::int64_t row, std::int64_t column) {
    const std::int64_t site = lattice.site(row % lattice.height, column % lattice.width);
    return site < 0 ? 0.0 : (bit(state.spins.data(), site) ? 1.0 : -1.0);
  };
  const auto wave = [](std::int64_t place, std::int64_t length) {
    return std::polar(
        1.0, 2 * std::numbers::pi * static_cast<double>(place) / static_cast<double>(length));
  };
  std::vector<double> by_column(lattice.width);
  std::complex<double> horizontal, vertical;
  for (std::int64_t row = 0; row < lattice.height; ++row) {
    double sum = 0;
    for (std::int64_t column = 0; column < lattice.width; ++column) {
      sum += spin(row, column);
      by_column[column] += spin(row, column);
    }
    vertical += sum * wave(row, lattice.height);
  }
  for (std::int64_t x = 0; x < lattice.width; ++x)
    horizontal += by_column[x] * wave(x, lattice.width);
  std::map<std::string, double> values;
  const auto spins = static_cast<double>(lattice.counts.spins);
  if (lattice.joined_horizontally && lattice.width > 1)
    values["structure_factor_horizontal"] = std::norm(horizontal) / spins;
  if (lattice.joined_vertically && lattice.height > 1)
    values["structure_factor_vertical"] = std::norm(vertical) / spins;

  const std::int64_t n = spec.model.string_length;
  const auto u = [&](std::int64_t strip, std::int64_t string) {
    const std::int64_t row = strip * (spec.model.strip_width + n) + spec.model.strip_width;
    const std::int64_t column = (string + 1) * lattice.spacing - 1;
    return (spin(row, column) + spin(row + n, column)) / 2;
  };
  for (const std::int64_t distance : correlation_distances(spec.geometry(), spec.size)) {
    double sum = 0;
    for (std::int64_t strip = 0; strip < lattice.strips_with_strings; ++strip) {
      for (std::int64_t i = 0; i < lattice.strings; ++i)
        sum += u(strip, i) * u(strip, i + distance);
    }
    values["correlation_" + std::to_string(distance)] =
        sum / static_cast<double>(lattice.strips_with_strings * lattice.strings);
  }
  return values;
}

/// Runs one stretch on each instruction set.
void check_correlations(ChainSpec spec) {
  spec.correlations = true;
  spec.thermalization = 2;
  std::map<std::string, std::vector<double>> expected;
  for (Chain chain(spec); chain.sweeps() < 2 + stretch_length * spec.measure_every;) {
    std::vector<Measurement> unused;
    chain.advance(spec.measure_every + (chain.sweeps() == 0 ? 2 : 0), unused);
    for (const auto& [name, value] : obvious_values(spec, chain.state()))
      expected[name].push_back(value);
  }
  for (const Kernels* kernels : supported_kernels()) {
    RC_LOG() << kernels->name << ' ' << to_string(spec.geometry()) << ' ' << to_string(spec.size)
             << '\n';
    const SimdCap cap(kernels->name);
    std::vector<Measurement> measurements;
    std::vector<NamedSeries> series;
    Chain(spec).advance(2 + stretch_length * spec.measure_every, measurements, series);
    RC_ASSERT(series.size() == expected.size());
    for (const auto& [name, period, values] : series) {
      const std::vector<double>& each = expected.at(name);
      RC_ASSERT(std::ssize(values) * period == stretch_length);
      const std::int64_t step = period == 1 ? 1 : correlation_interval(spec);
      for (std::int64_t i = 0; i < std::ssize(values); ++i) {
        double mean = 0;
        for (std::int64_t j = step - 1; j < period; j += step)
          mean += each[i + j] * static_cast<double>(step) / static_cast<double>(period);
        RC_ASSERT(std::abs(values[i] - mean) <= 1e-7 * std::abs(mean) + 1e-14);
      }
    }
  }
}

TEST(Correlations, SlowEqualTheObviousLoopsOnAnyLattice) {
  test::check_property(120, [] {
    ChainSpec spec =
        draw_spec(test::draw(0, 1) == 0 ? Algorithm::wolff : Algorithm::swendsen_wang, 4000);
    spec.measure_every = draw_from({1, 1, 1, 3});
    check_correlations(spec);
  });
}

TEST(Correlations, SlowEqualTheObviousLoopsInAnyCell) {
  test::check_property(60, [] {
    check_correlations(draw_general_spec(
        test::draw(0, 1) == 0 ? Algorithm::wolff : Algorithm::swendsen_wang, 3000));
  });
}

TEST(Correlations, SlowEqualTheObviousLoopsInSeveralBandsAndLongRows) {
  test::check_property(1, [] {
    for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
      check_correlations(
          {.model = {3, 2, 5}, .size = {90, 30}, .beta = 0.9, .algorithm = algorithm});
      check_correlations(
          {.model = {2, 0, 3}, .size = {3, 300}, .beta = 0.9, .algorithm = algorithm});
      check_correlations({.size = {256, 70}, .beta = 0.7, .algorithm = algorithm});
    }
  });
}

TEST(Correlations, OfAFrozenLatticeAreExact) {
  std::vector<Measurement> measurements;
  std::vector<NamedSeries> series;
  Chain({.model = {3, 2, 4},
         .size = {5, 50},
         .beta = 100,
         .thermalization = 0,
         .correlations = true,
         .improved = true})
      .advance(32, measurements, series);
  ASSERT_EQ(series.size(), 2 + 5 + 14);
  for (const auto& [name, period, values] : series) {
    EXPECT_EQ(values, std::vector(32 / period, name.starts_with("correlation_") ? 1.0 : 0.0))
        << name;
  }
}

/// The largest distance of a control variate's mean from zero, in standard errors. A control
/// variate has mean zero whatever came before it, so its stretches are uncorrelated.
double largest_deviate(const std::vector<NamedSeries>& series) {
  double largest = 0;
  for (const NamedSeries& one : series) {
    double sum = 0, squares = 0;
    for (const double value : one.values) sum += value, squares += value * value;
    EXPECT_TRUE(std::isfinite(squares)) << one.name;
    if (squares > 0) largest = std::max(largest, std::abs(sum) / std::sqrt(squares));
  }
  return largest;
}

TEST(ControlVariates, SlowHaveMeanZero) {
  for (const Boundary boundary : boundaries) {
    for (ChainSpec spec :
         {ChainSpec{.model = {2, 1, 3, 1.0, 0.6}, .size = {2, 8, boundary}, .beta = 0.7},
          ChainSpec{.model = {2, 1, 1, 0.5, 1.2},
          .size = {3, 33, boundary},
          .beta = 0.5,
          .measure_every = 2},
          ChainSpec{.model = {1, 0, 2}, .size = {258, 2, boundary}, .beta = 0.8},
          ChainSpec{.size = {3, 3, boundary}, .beta = 0},
          // Here an open plaquette, a closed bond and a wholly open string are too rare to be seen.
          ChainSpec{.size = {8, 8, boundary}, .beta = 0.002},
          ChainSpec{.size = {8, 8, boundary}, .beta = 9},
          ChainSpec{.model = {1, 0, 20}, .size = {2, 9, boundary}, .beta = 0.4}}) {
      spec.improved = true;
      std::vector<Measurement> measurements;
      std::vector<NamedSeries> series;
      Chain(spec).advance(spec.size.strips > 100 ? 4000 : 15'000, measurements, series);
      ASSERT_EQ(series.size(), 14);
      EXPECT_LT(largest_deviate(series), 5)
          << to_string(spec.geometry()) << ' ' << to_string(spec.size);
    }
  }
}

TEST(ControlVariates, SlowHaveMeanZeroWithThreeCouplingsInAnyCell) {
  std::mt19937_64 random(1);
  for (const Boundary boundary : boundaries) {
    for (const Geometry& geometry :
         {Geometry({2, 1, 3, 1.0, 0.6}, 1.7), Geometry({1, 2, 1, 0.5, 1.2}, 0.9),
          Geometry(Pattern(boxes), 1, 0.6, 1.7), Geometry(Pattern("##+\n###\n##."), 0.5, 1.2, 0.9),
          Geometry(test::random_cell(random, 3, 7), 0.8, 1.1, 0.4)}) {
      ChainSpec spec{.size = {3, 24, boundary}, .beta = 0.6, .improved = true};
      spec.set_geometry(geometry);
      std::vector<Measurement> measurements;
      std::vector<NamedSeries> series;
      Chain(spec).advance(10'000, measurements, series);
      EXPECT_EQ(series.back().name == "control_string_bonds",
                geometry.counts(spec.size).string_bonds > 0);
      EXPECT_LT(largest_deviate(series), 5) << to_string(geometry) << ' ' << to_string(spec.size);
    }
  }
}

TEST(ControlVariates, SlowTellABondProbabilityThatIsOffByAThousandth) {
  ChainSpec spec{.size = {64, 64}, .beta = 0.44, .improved = true};
  SeriesEvaluator evaluator(spec);
  spec.beta = -std::log1p(1.001 * std::expm1(-2 * spec.beta)) / 2;
  SwendsenWang update(spec, chosen_kernels());
  // Each sweep shifts the open horizontal bonds by 0.07 standard deviations, so these by 10.
  std::vector<NamedSeries> first(1);
  for (std::int64_t index = 0; index < 20'000; ++index) {
    Measurement measurement;
    Observation observation;
    update.sweep(index + 1, 1, &measurement, &observation);
    first[0].values.push_back(evaluator.evaluate(index, measurement, observation)[0]);
  }
  EXPECT_GT(largest_deviate(first), 5);
}

TEST(Series, AreThoseThatTheSpecAsksFor) {
  const auto names = [](const ChainSpec& spec) {
    std::string list;
    for (const NamedSeries& one : recorded_series(spec))
      list += one.name + "/" + std::to_string(one.period) + " ";
    return list;
  };
  EXPECT_EQ(names({.size = {4, 5}}), "");
  EXPECT_EQ(
      names(
          {.size = {4, 5}, .algorithm = Algorithm::wolff, .correlations = true, .improved = true}),
      "structure_factor_horizontal/1 structure_factor_vertical/1 correlation_1/16 "
      "correlation_2/16 ");
  EXPECT_EQ(names({.size = {4, 5, Boundary::open_horizontal}, .correlations = true}),
            "structure_factor_vertical/1 ");
  EXPECT_TRUE(names({.size = {4, 5, Boundary::open}, .correlations = true, .improved = true})
                  .starts_with("control_horizontal_bonds/16 "));
}

TEST(Series, NeedTheirSumsToGoOnButMayBeDropped) {
  const ChainSpec plain{.size = {4, 4}, .beta = 0.4, .thermalization = 3};
  ChainSpec full = plain;
  full.correlations = full.improved = true;
  const auto after = [](const ChainSpec& spec, std::int64_t sweeps) {
    Chain chain(spec);
    std::vector<Measurement> unused;
    chain.advance(sweeps, unused);
    return chain.state();
  };
  EXPECT_EQ(Chain(plain, after(full, 9)).state(), after(plain, 9));
  EXPECT_EQ(Chain(full, after(plain, 3)).state(), after(full, 3));
  EXPECT_THROW(Chain(full, after(plain, 4)), InputError);
  ChainState damaged = after(full, 9);
  damaged.stretch.back() = std::nan("");
  EXPECT_THROW(Chain(full, damaged), InputError);
}

}  // namespace
}  // namespace ising_holes::sim

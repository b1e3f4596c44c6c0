#include "sim/chain.hpp"

#include <gtest/gtest.h>
#include <omp.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <functional>
#include <limits>

#include "model/error.hpp"
#include "sim/kernels.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

constexpr std::array algorithms{Algorithm::swendsen_wang, Algorithm::wolff};

struct Outcome {
  std::vector<Measurement> measurements;
  ChainState state;
  std::vector<NamedSeries> series{};
  bool operator==(const Outcome&) const = default;
};

Outcome run(const ChainSpec& spec, std::int64_t sweeps, int threads = 1) {
  Outcome outcome;
  Chain chain(spec);
  chain.advance(sweeps, outcome.measurements, outcome.series, threads);
  outcome.state = chain.state();
  return outcome;
}

// Programs that were written before a spec could hold a cell rely on these.
static_assert(std::is_trivially_copyable_v<ChainSpec>);
constexpr ChainSpec constant_spec{.beta = 0.5};
static_assert(constant_spec.beta == 0.5);

void check_pieces(ChainSpec spec) {
  spec.thermalization = test::draw(0, 11);
  spec.measure_every = test::draw(1, 3);
  const Outcome plain = run(spec, 36);
  spec.correlations = test::draw(0, 3) > 0;
  spec.improved = test::draw(0, 3) > 0;
  const Outcome whole = run(spec, 36);
  RC_ASSERT_FALSE(whole.measurements != plain.measurements ||
                  whole.state.spins != plain.state.spins ||
                  whole.state.random != plain.state.random);
  RC_ASSERT(std::ssize(whole.measurements) == (36 - spec.thermalization) / spec.measure_every);
  Outcome pieces{{}, Chain(spec).state()};
  while (pieces.state.sweeps < 36) {
    const SimdCap cap(
        supported_kernels()[test::draw(0, std::ssize(supported_kernels()) - 1)]->name);
    Chain chain(spec, pieces.state);
    for (int call = 0; call < 2; ++call) {
      chain.advance(std::min(test::draw(0, 7), 36 - chain.sweeps()), pieces.measurements,
                    pieces.series);
    }
    pieces.state = chain.state();
  }
  RC_ASSERT_FALSE(pieces != whole);
}

TEST(Chain, IsTheSameOnEveryInstructionSetAndHoweverItIsSplitAndRestored) {
  test::check_property(60, [] { check_pieces(draw_spec(algorithms[test::draw(0, 1)], 1500)); });
}

TEST(Chain, OfAnyCellIsTheSameOnEveryInstructionSetAndHoweverItIsSplitAndRestored) {
  test::check_property(40,
                       [] { check_pieces(draw_general_spec(algorithms[test::draw(0, 1)], 1500)); });
}

TEST(Chain, IsTheSameHoweverItsGeometryIsStated) {
  for (const Algorithm algorithm : algorithms) {
    const ChainSpec plain{.model = {3, 1, 2, 0.8},
                          .size = {3, 5},
                          .beta = 0.7,
                          .algorithm = algorithm,
                          .thermalization = 2,
                          .improved = true};
    ChainSpec spec = plain;
    spec.j_string = 0.8;
    EXPECT_TRUE(run(spec, 20) == run(plain, 20));

    spec.cell = Pattern("##\n#.", "one name");
    const Outcome lieb = run(spec, 20);
    spec.cell = Pattern("o-o-\n|\no\n|", "another");
    spec.model.string_spacing = 1;
    EXPECT_TRUE(run(spec, 20) == lieb);
  }
}

TEST(Chain, NumbersTheSpinsOfAnyCellRowByRowAndShowsNoneInAHole) {
  test::check_property(40, [] {
    const ChainSpec spec = draw_general_spec(Algorithm::swendsen_wang, 1500);
    if (!spec.cell) return;
    const Lattice lattice(spec);
    const ChainState state = run(spec, 1).state;
    std::int64_t site = 0;
    for (std::int64_t i = 0; i < lattice.height * lattice.width; ++i) {
      const Pattern::Place place{i / lattice.width, i % lattice.width};
      const int spin = spin_at(spec, state, place.row, place.column);
      RC_ASSERT((spin != 0) == spec.cell->at(place.row, place.column).has_spin);
      if (spin == 0) continue;
      RC_ASSERT_FALSE(lattice.place_of(site) != place);
      RC_ASSERT((spin > 0) == bit(state.spins.data(), site++));
    }
    RC_ASSERT(site == lattice.counts.spins);
  });
}

const ChainSpec banded{.model = {6, 4, 4},
                       .size = {75, 400},
                       .beta = 0.638,
                       .thermalization = 0,
                       .correlations = true,
                       .improved = true};

TEST(Chain, IsTheSameOnOneTwoAndSevenThreads) {
  for (const ChainSpec& spec :
       {ChainSpec{.size = {1800, 520}, .beta = 0.44, .thermalization = 1}, banded,
        ChainSpec{.model = {6, 4, 4},
        .size = {75, 400, Boundary::open},
        .beta = 0.7,
        .thermalization = 0}}) {
    ASSERT_GE(useful_threads(spec), spec.model == banded.model ? 3 : 7);
    const Outcome alone = run(spec, 4);
    EXPECT_TRUE(run(spec, 4, 2) == alone);
    EXPECT_TRUE(run(spec, 4, 7) == alone);
  }
}

TEST(Chain, OfADrawnCellIsTheSameOnOneTwoAndSevenThreads) {
  const ChainSpec spec{.size = {370, 110},
                       .beta = 0.8,
                       .thermalization = 0,
                       .correlations = true,
                       .improved = true,
                       .cell = Pattern(boxes),
                       .j_string = 1.5};
  ASSERT_GE(useful_threads(spec), 7);
  const Outcome alone = run(spec, 4);
  EXPECT_TRUE(run(spec, 4, 2) == alone);
  EXPECT_TRUE(run(spec, 4, 7) == alone);
}

TEST(Chain, IsTheSameInsideAnOuterTeamOfThreads) {
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(2);
  std::array<Outcome, 2> outcomes;
#pragma omp parallel for num_threads(2)
  for (int i = 0; i < 2; ++i) outcomes[i] = run(banded, 2, i + 1);
  omp_set_max_active_levels(levels);
  EXPECT_TRUE(outcomes[0] == outcomes[1]);
}

TEST(Chain, MeasuresTheSpinsThatItShows) {
  for (const Algorithm algorithm : algorithms) {
    const ChainSpec spec{.model = {3, 1, 3},
                         .size = {2, 5},
                         .beta = 0.5,
                         .algorithm = algorithm,
                         .thermalization = 4};
    const Outcome outcome = run(spec, 5);
    reference::Spins spins;
    for (int row = 0; row < 8; ++row) {
      for (int column = 0; column < 15; ++column) {
        const int spin = spin_at(spec.model, spec.size, outcome.state.spins, row, column);
        EXPECT_EQ(spin == 0, row % 4 >= 2 && column % 3 != 2);
        if (spin != 0) spins.push_back(static_cast<std::int8_t>(spin));
      }
    }
    ASSERT_EQ(spins.size(), 80U);
    EXPECT_EQ(outcome.measurements.at(0),
              reference::measure(reference::list_bonds(spec.model, spec.size), spins));
  }
}

TEST(Chain, ShowsNoStringsBelowAnOpenEdge) {
  const ChainSpec spec{.model = {3, 1, 3}, .size = {2, 5, Boundary::open}};
  const ChainState state = Chain(spec).state();
  for (int row = 0; row < 8; ++row) {
    EXPECT_EQ(spin_at(spec.model, spec.size, state.spins, row, 14), row < 6 ? 1 : 0);
  }
}

TEST(Chain, RefusesAnInvalidSpec) {
  for (const ChainSpec& spec :
       {ChainSpec{.model = {0, 0, 1}}, ChainSpec{.size = {0, 1}}, ChainSpec{.beta = -1},
        ChainSpec{.thermalization = -1}, ChainSpec{.measure_every = 0},
        ChainSpec{.size = {1, std::int64_t{1} << 31}}}) {
    EXPECT_THROW(Chain{spec}, InputError);
  }
}

TEST(Chain, RefusesAStateThatDoesNotFit) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const std::vector<std::function<void(ChainState&)>> damages{
      [](ChainState& s) { s.sweeps = -1; },
      [](ChainState& s) { s.sweeps = most; },
      [](ChainState& s) { s.spins.clear(); },
      [](ChainState& s) { s.spins.push_back(0); },
      [](ChainState& s) { s.spins.back() |= Word{1} << 63; },
      [](ChainState& s) { s.random.pop_back(); },
      [](ChainState& s) { s.random.push_back(1); },
      [](ChainState& s) { s.random.assign(s.random.size(), 0); },
      [](ChainState& s) { s.tuning.push_back(1); },
      [](ChainState& s) {
        s.tuning = {0, 1, 1};
      },
      [](ChainState& s) {
        s.tuning = {101, 1, 1};
      },
      [](ChainState& s) {
        s.tuning = {1, -1, 1};
      },
      [](ChainState& s) {
        s.tuning = {1, 1, 101};
      },
      [](ChainState& s) {
        s.tuning = {1, most, most};
      }};
  for (const Algorithm algorithm : algorithms) {
    for (const Generator generator : {Generator::xoshiro256pp, Generator::mt19937_64}) {
      const ChainSpec spec{.size = {10, 10},
                           .beta = 0.4,
                           .algorithm = algorithm,
                           .generator = generator,
                           .thermalization = 2};
      const ChainState sound = run(spec, 3).state;
      for (const auto& damage : damages) {
        ChainState state = sound;
        damage(state);
        EXPECT_THROW(Chain(spec, state), InputError) << "damage " << &damage - damages.data();
      }
    }
  }
}

TEST(InstructionSet, IsCappedByTheEnvironment) {
  const auto capped = [](std::string_view value) {
    const SimdCap cap(value);
    return instruction_set();
  };
  EXPECT_EQ(capped(""), supported_kernels().front()->name);
  EXPECT_EQ(capped("avx512"), supported_kernels().front()->name);
  EXPECT_NE(capped("avx2"), "avx512");
  for (const Kernels* kernels : supported_kernels())
    EXPECT_EQ(capped(kernels->name), kernels->name);
  EXPECT_EQ(capped("portable"), "portable");
  EXPECT_THROW(capped("sse2"), InputError);
}

TEST(InstructionSet, AvoidsBitDepositsOnAmdBeforeZen3) {
  EXPECT_TRUE(has_slow_deposits("AuthenticAMD", 0x00660f01));   // Excavator
  EXPECT_TRUE(has_slow_deposits("AuthenticAMD", 0x00800f12));   // Zen
  EXPECT_TRUE(has_slow_deposits("AuthenticAMD", 0x00830f10));   // Zen 2
  EXPECT_TRUE(has_slow_deposits("HygonGenuine", 0x00900f01));   // Dhyana, which is a Zen
  EXPECT_FALSE(has_slow_deposits("AuthenticAMD", 0x00a00f11));  // Zen 3
  EXPECT_FALSE(has_slow_deposits("AuthenticAMD", 0x00b00f21));  // Zen 5
  EXPECT_FALSE(has_slow_deposits("GenuineIntel", 0x000306f2));  // Haswell
}

TEST(Memory, IsAtMostFourBytesASpinAndHolesAreFree) {
  for (const Algorithm algorithm : algorithms) {
    for (ChainSpec spec : {ChainSpec{.size = {2048, 2048}}, ChainSpec{.size = {50'000, 50'000}},
                           ChainSpec{.model = {64, 4, 64}, .size = {128, 128}},
                           ChainSpec{.model = {64, 4, 64}, .size = {16, 1024}}}) {
      spec.algorithm = algorithm;
      EXPECT_LE(memory_bytes(spec), 4 * lattice_counts(spec.model, spec.size).spins)
          << to_string(spec.size);
    }
  }
}

#ifdef __GLIBC__
TEST(Memory, SlowTheEstimateCoversWhatIsAllocated) {
  std::mt19937_64 random(1);
  const auto allocated = [] {
    return static_cast<std::int64_t>(mallinfo2().uordblks + mallinfo2().hblkhd);
  };
  for (const Algorithm algorithm : algorithms) {
    for (ChainSpec spec : {ChainSpec{.size = {2000, 2000}},
                           ChainSpec{.size = {300'000, 1}, .generator = Generator::mt19937_64},
                           ChainSpec{.size = {1, 300'000}}, ChainSpec{.model = {1, 0, 300'000}},
                           ChainSpec{.size = {300, 300}, .cell = Pattern(boxes)},
                           ChainSpec{.size = {2, 70}, .cell = test::random_cell(random, 101, 131)},
                           ChainSpec{.model = {1, 0, 65}, .size = {300, 65}},
                           ChainSpec{.model = {64, 4, 64}, .size = {128, 64}}}) {
      spec.algorithm = algorithm;
      for (const bool with_series : {false, true}) {
        spec.correlations = spec.improved = with_series;
        const std::int64_t before = allocated();
        const Chain chain(spec);  // Sweeps allocate nothing.
        const ChainState state = chain.state();
        EXPECT_LE(allocated() - before, memory_bytes(spec)) << to_string(spec.size);
      }
    }
  }
}
#endif

}  // namespace
}  // namespace ising_holes::sim

#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "exact/crossover.hpp"
#include "exact/lattice_solution.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

constexpr std::array open_boundaries{Boundary::open_vertical, Boundary::open_horizontal,
                                     Boundary::open};

/// ln Z of a whole lattice.
double log_z_of(const Model& model, const Size& size, double beta, const Options& options = {}) {
  return -beta * finite_lattice(model, size, beta, options).free_energy *
         static_cast<double>(lattice_counts(model, size).spins);
}

TEST(Boundaries, MatchTheReferenceTable) {
  for (const auto& row : test::reference_table("boundaries.csv")) {
    SCOPED_TRACE(to_string(row.model()) + " on " + to_string(row.size()));
    const Thermodynamics found = finite_lattice(row.model(), row.size(), 1 / row["temperature"]);
    EXPECT_NEAR(found.free_energy, row["free_energy"], 1e-10);
    EXPECT_NEAR(found.energy, row["energy"], 1e-9);
    EXPECT_NEAR(found.entropy, row["entropy"], 1e-9);
    EXPECT_NEAR(found.specific_heat, row["specific_heat"], 1e-7);
  }
}

TEST(Boundaries, OpenSquareAtTcHasItsEdgeAndCornerTerms) {
  // ln Z - f L^2 = edge 2L + corner ln L + constant + O(1 / L). A difference between L and 2L
  // removes the constant, and Richardson's steps remove the terms in L, 1 / L and 1 / L^2.
  const double beta = 1 / critical_point({}).tc;
  const double bulk = -beta * infinite_lattice({}, beta).free_energy;
  std::vector<double> excess;
  for (std::int64_t side = 8; side <= 128; side *= 2) {
    excess.push_back(log_z_of({}, {side, side, Boundary::open}, beta) -
                     bulk * static_cast<double>(side * side));
  }
  const auto without = [](std::vector<double> values, std::initializer_list<double> ratios) {
    for (const double ratio : ratios) {
      for (std::size_t i = 0; i + 1 < values.size(); ++i)
        values[i] = values[i + 1] - ratio * values[i];
      values.pop_back();
    }
    return values.back();
  };
  const double edge = without(excess, {1, 1, 0.5, 0.25}) / (2 * 8 * 1.5 * 1.75);
  const double corner = without(excess, {1, 2, 0.5, 0.25}) / (std::log(2.0) * -1 * 0.5 * 0.75);
  EXPECT_NEAR(edge, -0.1817314, 5e-7);
  EXPECT_NEAR(corner, 0.125, 5e-5);
}

TEST(Boundaries, TurningTheSquareLatticeSwapsItsOpenEdges) {
  const Model model{1, 0, 1, 1, 0.6}, turned{1, 0, 1, 0.6, 1};
  for (const double beta : {0.3, 1 / critical_point(model).tc, 0.8}) {
    for (const Size size : {Size{5, 9}, Size{400, 1001}, Size{1'000'000, 30}}) {
      const Thermodynamics stack =
          finite_lattice(model, {size.strips, size.strings, Boundary::open_vertical}, beta);
      const Thermodynamics sides =
          finite_lattice(turned, {size.strings, size.strips, Boundary::open_horizontal}, beta);
      EXPECT_NEAR(stack.free_energy / sides.free_energy, 1, 2e-12);
      EXPECT_NEAR(stack.specific_heat / sides.specific_heat, 1, 2e-10);
    }
  }
}

TEST(Boundaries, HugeLatticesForgetTheirEdges) {
  const Model model{3, 2, 3, 1, 0.5};
  for (const double beta : {0.8, 1.0}) {
    const Thermodynamics limit = infinite_lattice(model, beta);
    for (const Boundary boundary : {Boundary::open_vertical, Boundary::open_horizontal}) {
      const Thermodynamics found = finite_lattice(model, {1'000'000, 1'000'000, boundary}, beta);
      EXPECT_NEAR(found.energy, limit.energy, 1e-5);
      EXPECT_NEAR(found.specific_heat, limit.specific_heat, 1e-4);
    }
  }
}

TEST(Boundaries, ColdAndHotOpenChainsKeepTheirRelativeAccuracy) {
  // One open row, and one open column with strings, are chains of independent bonds.
  for (const double k : {1e-9, 0.5, 60.0}) {
    const double c = k * k / std::pow(std::cosh(k), 2) * 11 / 12;
    for (const auto& [model, size] : {std::pair{Model{3, 0, 5}, Size{1, 4, Boundary::open}},
                                      std::pair{Model{1, 3, 5}, Size{2, 1, Boundary::open}}}) {
      const Thermodynamics found = finite_lattice(model, size, k);
      EXPECT_NEAR(found.energy / (-std::tanh(k) * 11 / 12), 1, 1e-12);
      EXPECT_NEAR(found.specific_heat / c, 1, 1e-10);
    }
  }
}

TEST(Boundaries, ASpinWithoutBondsHasOnlyEntropy) {
  const StateNumbers state = Solution(Model{1, 0, 7}).solve({Size{1, 1, Boundary::open}, 2}, 20);
  EXPECT_EQ(state.energy.text, "0");
  EXPECT_EQ(state.specific_heat.text, "0");
  EXPECT_EQ(state.entropy.text, "0.69314718055994530942");
}

TEST(Boundaries, FreeSpinsKeepOnlyTheBondsToThemselves) {
  const Model model{1, 0, 1, 2, 3};
  EXPECT_EQ(finite_lattice(model, {1, 1, Boundary::open_vertical}, 0).energy, -3);
  EXPECT_EQ(finite_lattice(model, {1, 1, Boundary::open_horizontal}, 0).energy, -2);
  const Thermodynamics free = finite_lattice({6, 4, 4}, {3, 5, Boundary::open}, 0);
  EXPECT_EQ(free.energy, 0);
  EXPECT_DOUBLE_EQ(free.entropy, std::log(2.0));
}

TEST(Boundaries, DecoupledStripsAreLoneStripsAndFreeStrings) {
  const Model model{3, 2, 4, 1, 0.7};
  for (const Boundary boundary : open_boundaries) {
    const Size size{3, 5, boundary};
    const Size strip{1, 5, joins_left_and_right(boundary) ? boundary : Boundary::open};
    const double strings = joins_top_and_bottom(boundary) ? 15 : 10;
    EXPECT_NEAR(
        log_z_of(model, size, 0.6, {.decoupled = true}),
        3 * log_z_of(model, strip, 0.6) + strings * std::log(8 * std::pow(std::cosh(0.6), 3)),
        1e-10);
  }
}

TEST(Boundaries, TheMisprintAddsTheSameToEachCell) {
  const Model model{3, 2, 4, 1, 0.7};
  for (const Boundary boundary : open_boundaries) {
    const Size size{2, 3, boundary};
    EXPECT_NEAR(
        log_z_of(model, size, 0.5, {.formula = Formula::printed}) - log_z_of(model, size, 0.5),
        6 * 4.5 * std::log(std::sinh(0.7) / std::sinh(1.0)), 1e-11);
  }
}

TEST(Boundaries, PerSiteCountsOnlyTheHolesBetweenStrips) {
  const Solution solution(Model{6, 4, 4});
  Conditions conditions{Size{2, 3, Boundary::open}, 2};
  const double per_spin = solution.solve(conditions).energy.value;
  conditions.per_site = true;
  EXPECT_NEAR(solution.solve(conditions).energy.value, per_spin * 63 / 78, 1e-14);
}

TEST(Boundaries, MoreDigitsConfirmFewerSlow) {
  for (const Boundary boundary : open_boundaries) {
    const Solution solution(Model{2, 2, 2, 1, 0.5});
    const Conditions conditions{Size{3, 5, boundary}, 1, Unit::tc};
    EXPECT_THAT(
        solution.solve(conditions, 90).specific_heat.text,
        testing::StartsWith(solution.solve(conditions, 28).specific_heat.text.substr(0, 26)));
  }
}

TEST(Boundaries, SayWhatIsOutOfReach) {
  const Model model{6, 4, 4};
  EXPECT_FALSE(why_out_of_reach(model, {max_open_rows / 5, 768, Boundary::open}));
  EXPECT_FALSE(why_out_of_reach(model, {limits::cells, limits::cells, Boundary::open_vertical}));
  EXPECT_FALSE(why_out_of_reach(model, {1000, 1000, Boundary::open}, {.decoupled = true}));
  EXPECT_TRUE(why_out_of_reach({6, 500, 4}, {100, 100, Boundary::open_horizontal}));
  EXPECT_TRUE(why_out_of_reach({1, limits::strip_width, 1}, {limits::cells, 1, Boundary::open}));
  EXPECT_THAT(
      [&] {
        finite_lattice(model, {129, 2, Boundary::open}, 1);
      },
      testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("645, and the limit is 640")));
  EXPECT_THAT(
      [&] {
        return Solution(model).solve({Size{100, 600, Boundary::open}, 2}, 30);
      },
      testing::ThrowsMessage<AccuracyError>(testing::HasSubstr("out of reach with open sides")));
  EXPECT_GT(seconds_per_point(model, {64, 384, Boundary::open}),
            7 * seconds_per_point(model, {32, 192, Boundary::open}));
}

TEST(Boundaries, TheSpikeGrowsOutOfTheLoneStripsPeak) {
  const Model model{6, 4, 4};
  const Crossover lone = crossover(model, {1, 96, Boundary::open_vertical});
  const Crossover stack = crossover(model, {64, 384, Boundary::open_vertical});
  EXPECT_EQ(lone.maxima.size(), 1);
  EXPECT_EQ(stack.maxima.size(), 2);
  EXPECT_NEAR(stack.peak.temperature / critical_point(model).tc, 1, 0.01);
  const Size onset = spike_onset(model, 1, Boundary::open_vertical, 64).size.value_or(Size{});
  EXPECT_EQ(onset.boundary, Boundary::open_vertical);
  EXPECT_EQ(crossover(model, onset).maxima.size(), 2);
}

}  // namespace
}  // namespace ising_holes::exact

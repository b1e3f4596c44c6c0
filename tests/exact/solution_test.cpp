#include "exact/solution.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <utility>
#include <vector>

#include "exact/lattice_solution.hpp"
#include "model/error.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/property.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

void expect_row(const test::ReferenceRow& row, const Thermodynamics& found, double floor = 0) {
  SCOPED_TRACE(to_string(row.model()) + " at T = " + row.text.at("temperature"));
  EXPECT_NEAR(found.free_energy, row["free_energy"], 1e-12 * std::abs(row["free_energy"]));
  EXPECT_NEAR(found.energy, row["energy"], 1e-12 * std::abs(row["energy"]));
  EXPECT_NEAR(found.entropy, row["entropy"], 1e-11 * row["entropy"]);
  EXPECT_NEAR(found.specific_heat, row["specific_heat"], 1e-10 * row["specific_heat"] + floor);
}

TEST(Solution, InfiniteLatticeMatchesTheReferenceTable) {
  for (const auto& row : test::reference_table("infinite.csv")) {
    expect_row(row, infinite_lattice(row.model(), 1 / row["temperature"]));
  }
}

TEST(Solution, TorusMatchesTheReferenceTable) {
  for (const auto& row : test::reference_table("torus.csv")) {
    SCOPED_TRACE(to_string(row.size()));
    // The table has its own rounding, 1e-104, where c is exactly zero.
    expect_row(row, torus(row.model(), row.size(), 1 / row["temperature"]), 1e-100);
  }
}

TEST(Solution, CriticalPointMatchesTheReferenceTable) {
  for (const auto& row : test::reference_table("critical.csv")) {
    SCOPED_TRACE(to_string(row.model()));
    const CriticalPoint found = critical_point(row.model());
    EXPECT_EQ(found.tc, row["tc"]);
    EXPECT_DOUBLE_EQ(found.amplitude, row["amplitude"]);
    EXPECT_DOUBLE_EQ(found.velocity, row["velocity"]);
    EXPECT_DOUBLE_EQ(found.mass_slope, row["mass_slope"]);
  }
}

TEST(Solution, SlowExtremesMatchTheirTable) {
  for (const auto& row : test::reference_table("extremes.csv")) {
    // At 1e-12 from T_c, rounding 1 / T would show in c.
    Conditions conditions{std::nullopt, row["temperature"]};
    if (!row.text.at("strips").empty()) conditions.size = row.size();
    const StateNumbers found = Solution(row.model()).solve(conditions);
    expect_row(row, {found.free_energy.value, found.energy.value, found.entropy.value,
                     found.specific_heat.value});
  }
}

TEST(Solution, TorusMatchesAnEnumerationOfAllStates) {
  const std::vector<std::pair<Model, Size>> tori{{{2, 1, 2, 1, 0.6}, {1, 3}},
                                                 {{3, 0, 2, 0.5, 1.4}, {2, 2}},
                                                 {{1, 1, 3, 1.2, 0.7}, {3, 1}},
                                                 {{2, 0, 1, 1, 2}, {1, 5}}};
  for (const auto& [model, size] : tori) {
    const std::vector<test::Level> levels = test::enumerate(model, size);
    for (const double beta : {0.1, 0.6, 1.5}) {
      SCOPED_TRACE(to_string(model) + " at beta = " + std::to_string(beta));
      const test::Averages expected = test::averages(model, size, levels, beta);
      const Thermodynamics found = torus(model, size, beta);
      EXPECT_NEAR(found.free_energy, expected.free_energy, 1e-12);
      EXPECT_NEAR(found.energy, expected.energy, 1e-12);
      EXPECT_NEAR(found.entropy, expected.entropy, 1e-12);
      EXPECT_NEAR(found.specific_heat, expected.specific_heat, 1e-12);
    }
  }
}

Model draw_model() {
  const auto coupling = [] { return std::pow(10.0, static_cast<double>(test::draw(-8, 8)) / 8); };
  return {test::draw(1, 6), test::draw(0, 12), test::draw(1, 12), coupling(), coupling()};
}

/// From 0.1 T_c to 100 T_c, but never T_c itself.
double draw_beta(const Model& model) {
  const double power = (static_cast<double>(test::draw(-200, 99)) + 0.5) / 100;
  return std::pow(10.0, power) / critical_point(model).tc;
}

/// Of the infinite lattice if `strips` is 0.
Thermodynamics lattice(const Model& model, const Size& size, double beta) {
  return size.strips == 0 ? infinite_lattice(model, beta) : torus(model, size, beta);
}

TEST(Solution, SlowSpecificHeatAndEntropyStayInTheirRanges) {
  test::check_property(100, [] {
    const Model model = draw_model();
    const Size size{test::draw(0, 3), test::draw(1, 40)};
    const Thermodynamics found = lattice(model, size, draw_beta(model));
    RC_ASSERT(found.specific_heat >= 0.0);
    RC_ASSERT(found.entropy >= 0.0);
    RC_ASSERT(found.entropy <= std::log(2.0));
  });
}

TEST(Solution, SlowScalingCouplingsAndTemperatureChangesOnlyUnits) {
  test::check_property(50, [] {
    const Model model = draw_model();
    const Size size{test::draw(0, 3), test::draw(2, 40)};
    const double beta = draw_beta(model), unit = std::pow(3.0, test::draw(-30, 30));
    Model scaled = model;
    scaled.j_vertical *= unit, scaled.j_horizontal *= unit;
    const Thermodynamics before = lattice(model, size, beta);
    const Thermodynamics after = lattice(scaled, size, beta / unit);
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-10 * std::abs(b); };
    RC_ASSERT(same(after.free_energy, unit * before.free_energy));
    RC_ASSERT(same(after.energy, unit * before.energy));
    RC_ASSERT(same(after.entropy, before.entropy));
    RC_ASSERT(same(after.specific_heat, before.specific_heat));
    RC_ASSERT(same(critical_point(scaled).tc, unit * critical_point(model).tc));
  });
}

TEST(Solution, SlowCriticalTemperatureFallsAsStringsThinOutOrLengthen) {
  test::check_property(50, [] {
    const Model model = draw_model();
    Model sparser = model, longer = model;
    ++sparser.string_spacing, ++longer.string_length;
    const double tc = critical_point(model).tc;
    RC_ASSERT(critical_point(sparser).tc < tc);
    RC_ASSERT(critical_point(longer).tc < tc);
  });
}

TEST(Solution, SpecificHeatDivergesWithTheAmplitude) {
  const Model model{6, 4, 4, 1, 0.5};
  const CriticalPoint critical = critical_point(model);
  const auto c = [&](double t) {
    return infinite_lattice(model, 1 / (critical.tc * (1 - t))).specific_heat;
  };
  EXPECT_EQ(c(0), INFINITY);
  EXPECT_NEAR((c(1e-9) - c(1e-8)) / std::log(10), critical.amplitude, 1e-5);
  EXPECT_NEAR(c(1e-9), c(-1e-9), 1e-5);
}

TEST(Solution, FreeSpinsHaveNoEnergyUnlessBondedToThemselves) {
  const Thermodynamics free = infinite_lattice({6, 4, 4}, 0);
  EXPECT_EQ(free.free_energy, -INFINITY);
  EXPECT_EQ(free.energy, 0);
  EXPECT_DOUBLE_EQ(free.entropy, std::log(2));
  EXPECT_EQ(free.specific_heat, 0);
  EXPECT_EQ(torus({1, 0, 1, 1, 0.5}, {4, 1}, 0).energy, -0.5);
}

TEST(Solution, DecoupledStripsOfOneRowAreChains) {
  // Each cell has 3 horizontal bonds and what is left of its string, 1 bond, among 4 spins, and no
  // loops.
  const double beta = 0.8;
  const auto chain = [](double k) { return std::pow(k / std::cosh(k), 2); };
  EXPECT_NEAR(infinite_lattice({3, 0, 2, 1, 0.5}, beta, {.decoupled = true}).specific_heat,
              (3 * chain(beta * 0.5) + chain(beta)) / 4, 1e-13);
}

TEST(Solution, PrintedFormulaIsWrongOnlyForUnequalCouplings) {
  const Options printed{Formula::printed};
  const Model unequal{3, 2, 3, 1, 0.5}, equal{3, 2, 3};
  EXPECT_NEAR(infinite_lattice(unequal, 1).specific_heat, 0.5793, 5e-5);
  EXPECT_NEAR(infinite_lattice(unequal, 1, printed).specific_heat, 0.4074, 5e-5);
  EXPECT_LT(infinite_lattice(unequal, 1, printed).entropy, 0);
  EXPECT_EQ(infinite_lattice(equal, 1, printed).energy, infinite_lattice(equal, 1).energy);
}

TEST(Solution, SizeAtAspectInvertsAspectOf) {
  const CriticalPoint critical = critical_point({6, 4, 4});
  EXPECT_EQ(size_at_aspect(critical, 8, 1), (Size{8, 48}));
  EXPECT_EQ(size_at_aspect(critical, 5, aspect_of(critical, {5, 17})), (Size{5, 17}));
  EXPECT_EQ(size_at_aspect(critical, 1, 1000), (Size{1, 1}));
  EXPECT_THROW(size_at_aspect(critical, 1, 1e-20), InputError);
}

TEST(Solution, RefusesInvalidArguments) {
  EXPECT_THROW(infinite_lattice({0, 1, 1}, 1), InputError);
  EXPECT_THROW(infinite_lattice({}, -1), InputError);
  EXPECT_THROW(infinite_lattice({}, NAN), InputError);
  EXPECT_THROW(torus({}, {0, 1}, 1), InputError);
  EXPECT_THROW(critical_point({1, 0, 1, 0, 1}), InputError);
}

}  // namespace
}  // namespace ising_holes::exact

#include "exact/solution.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

void expect_row(const test::ReferenceRow& row, const Thermodynamics& found) {
  SCOPED_TRACE(to_string(row.model()) + " at T = " + row.text.at("temperature"));
  EXPECT_NEAR(found.free_energy, row["free_energy"], 1e-12 * std::abs(row["free_energy"]));
  EXPECT_NEAR(found.energy, row["energy"], 1e-12 * std::abs(row["energy"]));
  EXPECT_NEAR(found.entropy, row["entropy"], 1e-11 * row["entropy"]);
  EXPECT_NEAR(found.specific_heat, row["specific_heat"], 1e-10 * row["specific_heat"] + 1e-100);
}

TEST(Solution, InfiniteLatticeMatchesTheReferenceTable) {
  for (const auto& row : test::reference_table("infinite.csv")) {
    expect_row(row, infinite_lattice(row.model(), 1 / row["temperature"]));
  }
}

TEST(Solution, TorusMatchesTheReferenceTable) {
  for (const auto& row : test::reference_table("torus.csv")) {
    SCOPED_TRACE(to_string(row.size()));
    expect_row(row, torus(row.model(), row.size(), 1 / row["temperature"]));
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

}  // namespace
}  // namespace ising_holes::exact

#include <gmock/gmock.h>

#include <cmath>

#include "exact/lattice_solution.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

TEST(Kinds, MatchTheReferenceTable) {
  for (const auto& row : test::reference_table("kinds.csv")) {
    SCOPED_TRACE(to_string(row.model()) + " on " + to_string(row.size()));
    const auto expect = [&](const KindShare& share, const std::string& kind) {
      const double e = row["energy_" + kind], c = row["specific_heat_" + kind];
      EXPECT_NEAR(share.energy, e, 1e-11 * std::abs(e));
      EXPECT_NEAR(share.specific_heat, c, 1e-9 * c);
    };
    const SharesByKind found = shares_by_kind(row.model(), row.size(), 1 / row["temperature"]);
    expect(found.horizontal, "horizontal");
    expect(found.strip, "strip");
    expect(found.string, "string");
  }
}

TEST(Kinds, AddUpToTheWholeSlow) {
  const std::vector<std::optional<Size>> sizes{std::nullopt, Size{1, 1}, Size{3, 7, Boundary::open},
                                               Size{1, 7, Boundary::open_vertical},
                                               Size{2, 1, Boundary::open_horizontal}};
  for (const Model& model : {Model{1, 0, 1, 1, 0.4}, Model{3, 2, 5, 1, 2}}) {
    for (const Options options : {Options{}, Options{Formula::printed}, Options{{}, true}}) {
      for (const auto& size : sizes) {
        for (const double beta : {0.0, 1e-4, 0.7, 5.0}) {
          const StateNumbers whole = Solution(model, options).solve({size, beta, Unit::beta});
          const auto [h, v, s] = shares_by_kind(model, size, beta, options);
          const double e = whole.energy.value, c = whole.specific_heat.value;
          EXPECT_NEAR(h.energy + v.energy + s.energy, e, 1e-10 * std::abs(e));
          EXPECT_NEAR(h.specific_heat + v.specific_heat + s.specific_heat, c, 1e-8 * std::abs(c));
        }
      }
    }
  }
}

TEST(Kinds, InfiniteLatticeIsTheLimitOfTori) {
  const Model model{6, 4, 4};
  for (const double beta : {0.5, 0.7}) {
    const SharesByKind limit = shares_by_kind(model, std::nullopt, beta);
    const SharesByKind large = shares_by_kind(model, Size{100, 400}, beta);
    EXPECT_NEAR(limit.string.energy, large.string.energy, 1e-12);
    EXPECT_NEAR(limit.strip.specific_heat, large.strip.specific_heat, 1e-10);
  }
}

TEST(Kinds, ASketchIsCloseEvenNextToTc) {
  const Solution solution(Model{3, 2, 3});
  const Conditions near{std::nullopt, 1 + 1e-7, Unit::tc};
  const KindNumbers rough = solution.sketch_kinds(near), fine = solution.solve_kinds(near);
  for (std::size_t i = 0; i < fine.size(); ++i) EXPECT_NEAR(rough[i].value, fine[i].value, 1e-5);
}

TEST(Kinds, EachKindThatExistsDivergesAtTc) {
  const auto [horizontal, strip, string] = shares_by_kind({}, {}, 1 / critical_point({}).tc);
  EXPECT_NEAR(horizontal.energy, -std::sqrt(0.5), 1e-12);
  EXPECT_NEAR(string.energy, -std::sqrt(0.5), 1e-12);
  EXPECT_EQ(string.specific_heat, INFINITY);
  EXPECT_EQ(strip.specific_heat, 0);
}

}  // namespace
}  // namespace ising_holes::exact

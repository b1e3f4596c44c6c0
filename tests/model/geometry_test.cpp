#include "model/geometry.hpp"

#include <gtest/gtest.h>

#include "tests/support/property.hpp"

namespace ising_holes {
namespace {

TEST(Geometry, TheBondsOfItsSitesAddUpToItsCounts) {
  test::check_property(100, [] {
    const Geometry geometry(Model{test::draw(1, 4), test::draw(0, 3), test::draw(1, 4)});
    const Size size{test::draw(1, 3), test::draw(1, 3), boundaries.at(test::draw(0, 3))};
    const std::int64_t rows = geometry.rows(size);
    const std::int64_t columns = geometry.columns(size);
    std::array<std::int64_t, bond_kinds.size()> found{};
    for (std::int64_t row = 0; row < rows; ++row) {
      for (std::int64_t column = 0; column < columns; ++column) {
        const auto right = geometry.bond_to_right(row, column);
        if (right && (column + 1 < columns || joins_left_and_right(size.boundary)))
          ++found.at(static_cast<std::size_t>(*right));
        const auto below = geometry.bond_below(row, column);
        if (below && (row + 1 < rows || joins_top_and_bottom(size.boundary)))
          ++found.at(static_cast<std::size_t>(*below));
      }
    }
    const Counts counts = geometry.counts(size);
    RC_ASSERT(found ==
              (std::array{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds}));
  });
}

TEST(Geometry, EachParameterSetsItsOwnNumber) {
  Geometry geometry;
  double value = 2;
  for (const Parameter& parameter : model_parameters) geometry = geometry.with(parameter, value++);
  EXPECT_EQ(geometry.as_strips(), (Model{2, 3, 4, 5, 6}));
  EXPECT_EQ(geometry.couplings(), (PerKind{6, 5, 7}));
  EXPECT_EQ(to_string(geometry), "N = 2, m = 3, n = 4, J = 5, J' = 6, Js = 7");
  EXPECT_EQ(geometry.name_with_couplings(), "N2-m3-n4-Jv5-Jh6-Js7");
}

TEST(Geometry, TheLargestCountsAreWrittenInFull) {
  EXPECT_EQ(
      to_string(Geometry({limits::string_spacing, limits::strip_width, limits::string_length - 1})),
      "N = 1000000, m = 1000000000, n = 999999999, J = 1, J' = 1");
}

TEST(Geometry, HalvingShortensTheLongestPart) {
  EXPECT_EQ(Geometry({8, 2, 4}).halved(), Geometry({4, 2, 4}));
  EXPECT_EQ(Geometry({2, 8, 4}).halved(), Geometry({2, 4, 4}));
  EXPECT_EQ(Geometry({2, 4, 8}).halved(), Geometry({2, 4, 4}));
}

}  // namespace
}  // namespace ising_holes

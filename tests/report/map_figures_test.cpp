#include "app/report/figures/map_figures.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace ising_holes::report {
namespace {

/// The Lieb cell, with heats 1 and 2 along its row and 3 and 4 down its column.
Maps lieb_maps() {
  using Share = exact::KindShare;
  return {Pattern("##\n#."),
          std::nullopt,
          {{1.5,
            {{0, 0, Share{-1, 1}, Share{-1, 3}},
             {0, 1, Share{-1, 2}, std::nullopt},
             {1, 0, std::nullopt, Share{-1, 4}}}}}};
}

TEST(MapFigure, RepeatsTheCellsBondsInAMarginRoundIt) {
  const auto picture =
      std::get<MapPicture>(map_figure(lieb_maps(), Ordinate::specific_heat).content);
  EXPECT_EQ(picture.columns, 6);
  EXPECT_EQ(picture.spins.size(), 27U);
  EXPECT_EQ(picture.bonds.size(), 30U);
  EXPECT_EQ(picture.high, 4);
  for (const auto& [x, y, dx, dy, value] : picture.bonds)
    EXPECT_EQ(value, dx > 0 ? 1 + std::fmod(x, 2) : 3 + std::fmod(y, 2));
}

TEST(ProfileFigure, SharesEachVerticalBondBetweenItsRows) {
  const auto chart = std::get<Chart>(profile_figure(lieb_maps()).content);
  const auto heights = [&](std::size_t panel) {
    const Marks& marks = chart.panels.at(panel).traces.at(0).marks;
    return std::array{marks.at(0).y, marks.at(1).y};
  };
  EXPECT_THAT(heights(0), testing::ElementsAre((1 + 2 + 3.5) / 2, 3.5));
  EXPECT_THAT(heights(1), testing::ElementsAre(3, 4));
}

}  // namespace
}  // namespace ising_holes::report

#include "app/report/figures/map_figures.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace ising_holes::report {
namespace {

/// The Lieb cell, with heats 1 and 2 along its row and 3 and 4 down its column.
Maps lieb_maps() {
  return {Pattern("##\n#."), std::nullopt, {{1.5, {{-1, 1}, {-1, 3}, {-1, 2}, {-1, 4}}}}};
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

TEST(MapFigures, ShowSimulatedValuesOnTheExactOnesAndTheOrderOfTheSpins) {
  const analysis::MapEstimates simulated{
      .energy = std::vector<analysis::MapValue>(4),
      .specific_heat = {{{1.1, 0.1}}, {{3.1, 0.2}}, {{2.1, 0.1}}, {{4.1, 0.3}}},
      .order = {{{0.9, 0.01}}, {{0.7, 0.01}}, {{0.5, 0.02}}},
      .specific_heat_by_row = {{3.3, 0.1}, {3.6, 0.2}}};
  Maps data = lieb_maps();
  data.maps[0].simulated = &simulated;
  const auto picture = std::get<MapPicture>(map_figure(data, Ordinate::specific_heat).content);
  EXPECT_EQ(picture.high, 4.1);
  for (const auto& [x, y, order] : picture.spins)
    EXPECT_NEAR(order, 0.9 - 0.2 * std::fmod(x, 2) - 0.4 * std::fmod(y, 2), 1e-15);

  const std::vector<Panel> panels = std::get<Chart>(profile_figure(data).content).panels;
  ASSERT_EQ(panels.size(), 3U);
  EXPECT_EQ(panels[1].traces.at(0).marks.back().y, 4);
  EXPECT_EQ(panels[1].traces.at(1).marks.at(1).error, 0.3);
  EXPECT_EQ(panels[2].traces.at(0).marks.at(1).y, 0.5);
}

}  // namespace
}  // namespace ising_holes::report

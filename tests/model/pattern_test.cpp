#include "model/pattern.hpp"

#include <gmock/gmock.h>

#include "model/error.hpp"
#include "tests/support/drawings.hpp"

namespace ising_holes {
namespace {

constexpr const char* boxes_map = "###..\n###++\n###..\n.+...\n.+...\n";

std::string refusal_of(const std::string& drawing) {
  try {
    return "accepted with " + std::to_string(Pattern(drawing).counts().spins) + " spins";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Pattern, AMapAndItsBondsAreOneCell) {
  const Pattern map(boxes_map, "other name"), bonds = test::reference_cell("boxes");
  EXPECT_EQ(map, bonds);
  EXPECT_EQ(map.hash(), bonds.hash());
  EXPECT_EQ(bonds.drawing(), boxes_map);
  const auto [spins, horizontal, strip, string] = map.counts();
  EXPECT_EQ((std::array{spins, horizontal, strip, string}),
            (std::array<std::int64_t, 4>{13, 6, 6, 6}));
}

TEST(Pattern, TheCellsThatAreBuiltInAreThoseOfTheReference) {
  for (const Pattern& cell : Pattern::built_in())
    EXPECT_EQ(cell, test::reference_cell(cell.name()));
  EXPECT_EQ(Pattern("##\n#.").name(), "lieb");
  EXPECT_THAT(Pattern("##\n##").name(), testing::MatchesRegex("cell-[0-9a-f]{8}"));
}

TEST(Pattern, RefusesABadDrawingWithItsLineColumnAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"##\n#x", "line 2, column 2: \"x\" has no meaning in a map"},
      {"\n\n  ##\n  # #", "line 4, column 4: a space has no meaning"},
      {"o\u2013o", "line 1, column 2: \"\u2013\" has no meaning among bonds"},
      {"o-o\n|\n#", "line 3, column 1: \"#\" has no meaning among bonds"},
      {"##\n\t##", "line 2, column 1: a tab"},
      {"###\n##\n###", "line 2, column 3: the map is ragged"},
      {"##\n\n##", "line 2, column 1: the map is ragged"},
      {"o-o-\n| |\no", "line 2, column 3: this bond has no spin below it"},
      {"  o-\n  |\no-o", "line 1, column 4: this bond has no spin on its right, in the next cell"},
      {"-o-o", "line 1, column 1: this bond has no spin on its left"},
      {"o-o\n |", "line 2, column 2: this bond has no spin above it"},
      {"oo", "line 1, column 2: this spin is off the grid"},
      {"..\n..", "line 1, column 1: the cell has no spin"},
      {" \n", "line 1, column 1: the drawing is empty"},
      {std::string(257, '#'), "line 1, column 257: this column is past the limit"},
      {std::string(256, '#'), "accepted with 256 spins"}};
  for (const auto& [drawing, message] : cases)
    EXPECT_THAT(refusal_of(drawing), testing::StartsWith(message));
  std::string tall;
  for (int row = 0; row < 257; ++row) tall += "#\n";
  EXPECT_THAT(refusal_of(tall),
              testing::StartsWith("line 257, column 1: this row is past the limit"));
}

TEST(Pattern, ADrawingReadsBackWhateverItsIndentationAndLineEnds) {
  test::check_property(300, [] {
    const Pattern::Grid grid = test::draw_grid(6, 6);
    const std::string indentation(test::draw(0, 5), ' ');
    const std::string end =
        std::string(test::draw(0, 2), ' ') + std::array{"\n", "\r\n", "\r"}[test::draw(0, 2)];
    std::string text = end + indentation;
    for (const char c : write_drawing(grid))
      text += c == '\n' ? end + indentation : std::string(1, c);
    RC_ASSERT(Pattern(text + end).grid() == grid);
  });
}

TEST(Pattern, AnyTextIsRefusedWithAPlaceOrIsACellWhoseBondsHaveTheirSpins) {
  test::check_property(3000, [] {
    std::string text = write_drawing(test::draw_grid(3, 3));
    constexpr std::string_view marks = "#+.o-|~: \n\tx\xc3";
    for (std::int64_t changes = test::draw(1, 2); changes > 0; --changes)
      text[test::draw(0, std::ssize(text) - 1)] = marks[test::draw(0, std::ssize(marks) - 1)];
    if (refusal_of(text).starts_with("line ")) return;
    const Pattern cell(text);
    RC_ASSERT(Pattern(cell.drawing()) == cell);
    for (std::int64_t k = 0; k < cell.rows() * cell.columns(); ++k) {
      const std::int64_t row = k / cell.columns(), column = k % cell.columns();
      for (const auto bond : cell.grid().bonds_at(row, column))
        RC_ASSERT(!bond || cell.at(row, column).has_spin);
    }
  });
}

TEST(Pattern, HasATransitionOnlyIfOnePartExtendsInTwoDirections) {
  EXPECT_TRUE(Pattern(boxes_map).has_transition());
  EXPECT_TRUE(Pattern("####\n#...\n#.#.\n#...").has_transition());  // It has an island too.
  EXPECT_FALSE(Pattern("##\n##\n..").has_transition());
  EXPECT_FALSE(Pattern("##.\n.##\n#.#").has_transition());  // Its chains cross both edges.
  EXPECT_FALSE(Pattern("o").has_transition());
}

TEST(Pattern, DecouplingCutsEachStringAtItsFarEnd) {
  const Pattern cut = Pattern(boxes_map).decoupled();
  EXPECT_EQ(cut, Pattern("o-o-o\n| | |\no-o-o~o~o\n| | |\no-o-o\n  :\n  o\n  :\n  o"));
  EXPECT_EQ(Pattern("#").decoupled(), Pattern("#"));
}

TEST(Geometry, AnOpenEdgeOfADrawnCellDropsOnlyTheBondsAcrossIt) {
  const auto [spins, horizontal, strip, string] =
      Geometry(Pattern(boxes_map)).counts({2, 3, Boundary::open});
  EXPECT_EQ((std::array{spins, horizontal, strip, string}),
            (std::array<std::int64_t, 4>{78, 36, 36, 31}));
}

TEST(Geometry, TheStringCouplingFollowsTheVerticalOneUntilItIsSet) {
  const Parameter& vertical = model_parameters[3];
  const Geometry plain = Geometry(Model{3, 2, 3}).with(vertical, 2);
  EXPECT_EQ(plain, Geometry({3, 2, 3, 2}, 2));
  EXPECT_EQ(to_string(plain), "N = 3, m = 2, n = 3, J = 2, J' = 1");
  EXPECT_EQ(to_string(plain.with(j_string_parameter, 0.5).with(vertical, 3)),
            "N = 3, m = 2, n = 3, J = 3, J' = 1, Js = 0.5");
  EXPECT_EQ(to_string(Geometry(Pattern("#"))), "cell = square, J = 1, J' = 1");
}

}  // namespace
}  // namespace ising_holes

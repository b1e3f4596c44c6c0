#include <gmock/gmock.h>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

TEST(CellOption, AFileReadsTheSameHoweverItWasSaved) {
  const Scratch folder;
  put(folder / "plain.txt", "##\n#.\n");
  put(folder / "windows.txt", "\xEF\xBB\xBF\r\n    ##  \r\n    #.\r\n\r\n");
  put(folder / "wide.txt", std::string("\xFF\xFE#\0#\0\r\0\n\0#\0.\0", 14));
  const auto points =
      shell(folder,
            "ising-holes exact --cell lieb,plain.txt,windows.txt,wide.txt -T 1 --format json")
          .json()
          .at("points");
  ASSERT_EQ(points.size(), 4U);
  for (const auto& point : points) {
    EXPECT_EQ(point.at("specific_heat"), points[0].at("specific_heat"));
    EXPECT_TRUE(point.at("string_spacing").is_null());
  }
  EXPECT_EQ(points[3].at("cell"), "wide");
}

TEST(CellOption, TheStringCouplingFollowsTheVerticalOneByDefault) {
  const auto points =
      program("exact -N 3 -m 2 -n 3 --j-vertical 1,2 -T 1 --format json").json().at("points");
  EXPECT_EQ(points[1].at("j_string"), 2);
  EXPECT_TRUE(points[1].at("cell").is_null());
  EXPECT_THAT(program("critical -N 3 -m 2 -n 3 --j-horizontal 0.5 --j-string 1.4").out,
              HasSubstr("Js = 1.4"));
}

TEST(CellOption, ACellWithoutATransitionHasOnlyItsRoundedPeak) {
  const Scratch folder;
  put(folder / "ladder.txt", "##\n##\n..\n");
  const Outcome outcome = shell(folder, "ising-holes critical --cell ladder.txt --format json");
  EXPECT_EQ(outcome.code, 0);
  const auto point = outcome.json().at("points").at(0);
  for (const char* column : {"tc", "amplitude", "velocity", "mass_slope", "skew"})
    EXPECT_TRUE(point.at(column).is_null()) << column;
  EXPECT_GT(point.at("rounded_peak_specific_heat").get<double>(), 0.5);
  for (const char* command : {"crossover --strips 2", "exact -T 1 --unit tc"}) {
    const Outcome refused =
        shell(folder, std::string("ising-holes ") + command + " --cell ladder.txt");
    EXPECT_EQ(refused.code, 2);
    EXPECT_THAT(refused.err, HasSubstr("has no Tc"));
  }
}

TEST(CellOption, EachMistakeIsNamed) {
  const Scratch folder;
  put(folder / "lieb.txt", "#");
  put(folder / "bad.txt", "\n##\n#x\n");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"critical --cell bad.txt", "bad.txt: line 3, column 2: \"x\""},
      {"critical --cell hexagon", "built in are square, honeycomb, lieb and square-octagon"},
      {"critical --cell lieb,lieb.txt", "two different cells are called \"lieb\""},
      {"critical --cell lieb,", "a name is missing"},
      {"critical --cell 'cell#1.txt'", "there is no file"},
      {"maps --cell lieb -T 1 --size 2x2 --boundary open", "draw the whole sample as one cell"},
      {"maps -N 300 -m 1 -n 2 -T 1", "at most 256 by 256"},
      {"critical --cell lieb -N 3", "not both"},
      {"critical --j-string 2", "a model needs -N, -m and -n, or else --cell"},
      {"correlations --cell lieb -T 1", "only for the paper's lattice"},
      {"exact --cell lieb -T 1 --formula printed", "for the paper's lattice"}};
  for (const auto& [command, message] : cases) {
    const Outcome outcome = shell(folder, "ising-holes " + command);
    EXPECT_EQ(outcome.code, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(CellOption, SlowAFiguresLabelsShowANameAsItIs) {
  const Scratch folder;
  put(folder / "a_b^{c}.txt", "#\n");
  const Outcome outcome =
      shell(folder, "ising-holes exact --cell 'a_b^{c}.txt',lieb -T 1,3 --plot c.svg");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(contents(folder / "c.svg"), HasSubstr(">a_b^{c}<"));
}

}  // namespace
}  // namespace ising_holes::test

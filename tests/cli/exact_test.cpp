#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

nlohmann::json exact_points(const std::string& arguments) {
  const Outcome outcome = program("exact --format json " + arguments);
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  return outcome.json().at("points");
}

double exact_value(const std::string& column, const std::string& arguments) {
  return exact_points(arguments).at(0).at(column);
}

TEST(ExactCommand, ListsMultiplyOutByModelSizeAndTemperature) {
  const auto points = exact_points("-N 6,3 -m 4 -n 4 --size 2x12,4x24 --unit tc -T 0.9:1.1:3");
  ASSERT_EQ(points.size(), 12U);
  EXPECT_NEAR(points[1].at("specific_heat").get<double>(), 0.659910, 1e-6);
  EXPECT_NEAR(points[4].at("specific_heat").get<double>(), 0.752829, 1e-6);
  EXPECT_EQ(points[4].at("strings"), 24);
  EXPECT_EQ(points[6].at("string_spacing"), 3);
}

TEST(ExactCommand, CsvLeavesWhatIsInfiniteEmpty) {
  EXPECT_EQ(program("exact -N 6 -m 4 -n 4 --unit beta -T 0 --format csv").out,
            "string_spacing,strip_width,string_length,j_vertical,j_horizontal,strips,strings,"
            "temperature,beta,free_energy,energy,entropy,specific_heat,boundary,formula,per,"
            "decoupled,j_string,cell\n"
            "6,4,4,1.0,1.0,,,,0.0,,0.0,0.6931471805599453,0.0,,corrected,spin,false,1.0,\n");
}

TEST(ExactCommand, SpecificHeatIsInfiniteAtTc) {
  EXPECT_TRUE(exact_points("-N 6 -m 4 -n 4 --unit tc -T 1")[0].at("specific_heat").is_null());
  const Outcome copied = program(
      "exact -N 6 -m 4 -n 4 -T $(ising-holes critical -N 6 -m 4 -n 4 | tail -1 | cut -d' ' -f1)");
  EXPECT_THAT(copied.out, testing::EndsWith(" inf\n"));
}

TEST(ExactCommand, OptionsReachTheSolution) {
  const std::string model = "-N 3 -m 2 -n 3 --j-horizontal 0.5 -T 1";
  EXPECT_NEAR(exact_value("specific_heat", model), 0.5793, 5e-5);
  EXPECT_NEAR(exact_value("specific_heat", model + " --formula printed"), 0.4074, 5e-5);
  EXPECT_NEAR(exact_value("specific_heat", model + " --per site"), 0.5793 * 11 / 15, 5e-5);
  EXPECT_NEAR(exact_value("energy", "-N 1 -m 0 -n 1 -T 1 --decoupled"), -std::tanh(1), 1e-13);
}

TEST(ExactCommand, PrintsTheDigitsAskedForInEveryFormat) {
  for (const std::string format : {"table", "csv", "json"}) {
    EXPECT_THAT(program("exact -N 1 -m 0 -n 1 --unit tc -T 1 --digits 41 --format " + format).out,
                testing::ContainsRegex("-1.4142135623730950488016887242096980785697[,\n]"));
  }
}

TEST(ExactCommand, TableKeepsARowToALineOfThePage) {
  std::istringstream table(
      program("exact -N 6 -m 4 -n 4 --size 100000x100000 --unit tc -T 0.02,1,1e6").out);
  int lines = 0;
  for (std::string line; std::getline(table, line); ++lines) EXPECT_LE(line.size(), 100U);
  EXPECT_EQ(lines, 7);
}

TEST(ExactCommand, EachSizeIsTakenWithEachBoundary) {
  const auto points = exact_points("-N 3 -m 0 -n 2 -T 1 --size 1x4,2x4 --boundary open,periodic");
  ASSERT_EQ(points.size(), 4U);
  EXPECT_EQ(points[1].at("boundary"), "open");
  EXPECT_EQ(points[2].at("boundary"), "periodic");
  // The first is a chain of 12 spins with 11 bonds.
  EXPECT_NEAR(points[0].at("energy").get<double>(), -std::tanh(1) * 11 / 12, 1e-13);
}

TEST(ExactCommand, KindsAddUpAndFitThePage) {
  const std::string arguments = "-N 6 -m 4 -n 4 --size 8x48 --unit tc -T 1 --kinds";
  const auto point = exact_points(arguments)[0];
  const auto heat = [&](const std::string& kind) {
    return point.at("specific_heat" + kind).get<double>();
  };
  EXPECT_NEAR(heat("_horizontal") + heat("_strip") + heat("_string"), heat(""), 1e-9);
  EXPECT_NEAR(heat("_string") / heat(""), 0.14, 0.005);
  const std::string table = program("exact --boundary open-horizontal " + arguments).out;
  EXPECT_THAT(table, testing::StartsWith("Boundary: open-horizontal\n"));
  EXPECT_THAT(table, testing::ContainsRegex("c horiz. +c strip +c string\n"));
}

TEST(ExactCommand, OutputDoesNotDependOnThreads) {
  const std::string arguments = "-N 2,3 -m 1 -n 2 --unit tc -T 0.5:1.5:9 --threads ";
  EXPECT_EQ(exact_points(arguments + "1"), exact_points(arguments + "2"));
}

TEST(ExactCommand, NamesWhatIsWrong) {
  for (const auto& [arguments, cause] :
       {std::pair{"-T 0", "--temperature: must be positive"},
        {"-T 1 --digits 101", "--digits: 101 is above the limit"},
        {"-T 1 --size 4", "--size: \"4\" is not a size"},
        {"-T 1 --boundary open", "needs a size"},
        {"-T 1 --size 2x2 --boundary free", "--boundary: \"free\" is not known"},
        {"-T 1 --size 2x2,641x9 --boundary open", "641, and the limit is 640"},
        {"-T 1 --per cell", "--per: \"cell\" is not known"},
        {"-T 0.001 --digits 20", "lost to rounding"}}) {
    const Outcome outcome = program(std::string("exact -N 1 -m 0 -n 1 ") + arguments);
    EXPECT_EQ(outcome.code, 2) << arguments;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
  }
}

}  // namespace
}  // namespace ising_holes::test

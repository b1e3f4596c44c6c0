#include <gmock/gmock.h>

#include "app/cli/command.hpp"
#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

TEST(CommandLine, WithoutACommandShowsHelpAndFails) {
  const Outcome outcome = program("");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("ising-holes [OPTIONS]"));
}

TEST(CommandLine, EachCommandsHelpHasAnExample) {
  for (const std::string command : {"init", "run", "status", "analyze", "exact", "critical",
                                    "crossover", "correlations", "verify"}) {
    const Outcome outcome = program(command + " --help");
    EXPECT_EQ(outcome.code, 0);
    EXPECT_THAT(outcome.out, HasSubstr("Examples:\n  ising-holes " + command));
  }
}

TEST(CommandLine, ASlipIsMetWithTheNearestName) {
  EXPECT_THAT(program("analyse results").err, HasSubstr("did you mean analyze?"));
  EXPECT_THAT(program("run s.toml --dryrun").err, HasSubstr("did you mean --dry-run?"));
}

TEST(CommandLine, TheVersionNamesTheInstructionSet) {
  EXPECT_THAT(shell(Scratch(), "ISING_HOLES_SIMD=portable ising-holes --version").out,
              HasSubstr("(portable)"));
}

TEST(CommandLine, AClosedPipeIsNoError) {
  const Outcome outcome = shell(Scratch(),
                                "set -o pipefail; ising-holes exact -N 1 -m 0 -n 1 --size 2x2 -T "
                                "1:2:2000 --format csv | head -1");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(outcome.err, "");
}

TEST(CommandLine, PairedListsGoInStep) {
  const nlohmann::json points =
      program("critical -N 3 -m 2,4 -n 5,7 --paired --format json").json()["points"];
  ASSERT_EQ(points.size(), 2U);
  EXPECT_EQ(points[1]["strip_width"], 4);
  EXPECT_EQ(points[1]["string_length"], 7);
  EXPECT_EQ(program("critical -N 3 -m 2,4 -n 5,7,9 --paired").code, 2);
}

TEST(CommandLine, AFaultOfItsOwnHasAnExitCodeApartFromADamagedFile) {
  const auto code_for = [](auto error) {
    try {
      throw error;
    } catch (...) {
      return cli::report_failure();
    }
  };
  EXPECT_EQ(code_for(std::out_of_range("map::at")), 70);
  EXPECT_EQ(code_for(FileError("damaged")), 3);
}

TEST(CommandLine, ARangeIsEveryWholeNumberBetweenItsEnds) {
  const nlohmann::json points =
      program("critical -N 1:3,6 -m 1 -n 1 --format json").json()["points"];
  ASSERT_EQ(points.size(), 4U);
  EXPECT_EQ(points[2]["string_spacing"], 3);
  EXPECT_THAT(program("critical -N 8:1 -m 1 -n 1").err, HasSubstr("FIRST:LAST"));
  EXPECT_THAT(program("critical -N 1 -m 0:1e9 -n 1").err, HasSubstr("limit"));
}

}  // namespace
}  // namespace ising_holes::test

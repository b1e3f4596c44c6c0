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

TEST(CommandLine, WholeNumbersTakeAStepAndCouplingsACount) {
  const nlohmann::json points =
      program("critical -N 1:10:4 -m 1 -n 1 --j-horizontal 0.5:1:3 --paired --format json")
          .json()["points"];
  ASSERT_EQ(points.size(), 3U);
  EXPECT_EQ(points[2]["string_spacing"], 9);
  EXPECT_EQ(points[1]["j_horizontal"], 0.75);
}

TEST(CommandLine, AWrongRangeIsToldWhatIsWrong) {
  for (const auto& [flags, cause] :
       {std::pair{"-N 8:1 -T 1", "runs downwards"},
        {"-N 1:4:9 -T 1", "a step longer than the range"},
        {"-N 1:9:0 -T 1", "not a positive whole number"},
        {"-N 1:2:3:4 -T 1", "is not a range"},
        {"-N 1 -T 1:3:0.5", "not with their step; for steps of 0.5, write 1:3:5\n"},
        {"-N 1 -T 1:2:0.3", "write 1:1.9:4\n"},
        {"-N 1 -T 1:2:7.5", "not with their step\n"},
        {"-N 1 -T 1 --j-vertical 0:1:3", "--j-vertical: must be positive"}}) {
    const Outcome outcome = program(std::string("exact -m 1 -n 1 ") + flags);
    EXPECT_EQ(outcome.code, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace ising_holes::test

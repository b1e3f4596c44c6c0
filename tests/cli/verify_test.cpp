#include "app/cli/command.hpp"

#include <gmock/gmock.h>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

TEST(VerifyCommand, SlowSpreadPassesWithNothingSkipped) {
  const Outcome outcome = program("verify");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out, testing::HasSubstr("misprinted prefactor changes"));
  EXPECT_THAT(outcome.out, testing::EndsWith("checks passed, none failed.\n"));
}

TEST(VerifyCommand, SlowLargeCellSaysWhatWasSkippedAndWhy) {
  const Outcome outcome = program("verify -N 12 -m 40 -n 30");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out, testing::HasSubstr("Skipped b: the size of the matrix U is 1968"));
  EXPECT_THAT(outcome.out, testing::EndsWith("none failed, 11 skipped.\n"));
}

TEST(VerifyCommand, JsonHasARowForEachCheckAndTheMisprint) {
  const auto json = program("verify -N 2 -m 1 -n 2 --j-horizontal 0.5 --format json").json();
  std::string letters;
  for (const auto& point : json.at("points")) {
    EXPECT_EQ(point.at("status"), "pass");
    EXPECT_LE(point.at("difference").get<double>(), point.at("tolerance").get<double>());
    letters += point.at("check").get<std::string>().front();
  }
  EXPECT_EQ(letters, "abcddeffgghhhhhiijkkk");
  EXPECT_LT(json.at("misprint").at(0).at("excess_per_site").get<double>(), -0.1);
}

TEST(VerifyCommand, AFailedCheckIsNamedAndExits1) {
  exact::verify::Trial trial = exact::verify::trial_of(Model{2, 1, 2, 1, 0.5});
  trial.first = Model{2, 1, 2, 1 + 1e-6, 0.5};
  testing::internal::CaptureStdout();
  const int code = cli::print_reply(api::verify_trials({trial}, {}), cli::Format::table);
  EXPECT_THAT(testing::internal::GetCapturedStdout(), testing::HasSubstr("Failed b, by"));
  EXPECT_EQ(code, 1);
}

TEST(VerifyCommand, HalfAModelIsRefused) {
  const Outcome outcome = program("verify --j-horizontal 0.5");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("needs -N, -m and -n"));
}

}  // namespace
}  // namespace ising_holes::test

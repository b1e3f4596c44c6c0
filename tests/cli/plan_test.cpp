#include <gmock/gmock.h>

#include "app/plan/planner.hpp"
#include "app/store/files.hpp"
#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

TEST(PlanCommand, SlowAPlannedFreeEnergyAcceptsTheCorrectedFormulaAndRejectsThePrintedOne) {
  const Scratch folder;
  // With an assumed speed, the study and its chains are the same on every machine.
  const plan::PlanRequest request{
      &plan::question_named("free-energy"), {Model{3, 2, 3, 1, 0.5}}, 5, 1, false, 1.5e-9};
  store::publish_text(folder / "free-energy.toml", plan::plan_study(request).text);
  const Outcome run = shell(folder, "ising-holes run free-energy.toml --no-report --format json");
  EXPECT_EQ(run.code, 0);
  EXPECT_EQ(run.json()["answers"][0]["quantity"], "free_energy");
  EXPECT_TRUE(run.json()["warnings"].empty());
  EXPECT_EQ(
      shell(folder, "ising-holes analyze results/free-energy --no-report --formula printed").code,
      1);
}

TEST(PlanCommand, SlowNamesTheCommandThatRunsItsStudy) {
  const Scratch folder;
  const Outcome planned = shell(folder, "ising-holes plan free-energy -N 3 -m 2 -n 3 --time 1h");
  ASSERT_EQ(planned.code, 0) << planned.err;
  EXPECT_THAT(planned.out + planned.err, HasSubstr("ising-holes run free-energy.toml"));
  EXPECT_EQ(shell(folder, "ising-holes run free-energy.toml --dry-run").code, 0);
}

TEST(PlanCommand, SlowAStudyIsNeverOverwritten) {
  const Outcome outcome = shell(Scratch(),
                                "echo mine > amplitude.toml; ising-holes plan amplitude -N 1 -m 0 "
                                "-n 1; echo $?; cat amplitude.toml");
  EXPECT_EQ(outcome.out, "2\nmine\n");
}

TEST(PlanCommand, SlowTooShortATimeIsRefusedWithOneThatWouldDo) {
  const Outcome outcome = program("plan amplitude -N 3 -m 8 -n 8 --time 1s");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("would do"));
}

TEST(PlanCommand, SlowASpikeOutOfReachIsRefusedWithWhatCanBeMeasured) {
  const Outcome outcome = program("plan amplitude -N 3 -m 40 -n 40");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("`specific-heat` for its rounded peak"));
}

TEST(PlanCommand, SlowAModelWithoutToriOfAspectOneIsRefused) {
  const Outcome outcome = program("plan crossover -N 3 -m 2 -n 2 --j-horizontal 1e-30");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("strings for each strip"));
}

TEST(NextStudy, ThePrintedCommandCuresTheWarningAndCanBeGivenAgain) {
  const Scratch folder;
  put(folder / "short.toml",
      "model = {N = 1, m = 0, n = 1}\nlattice.sizes = [[8, 8]]\ntemperature.values = [2.3]\n"
      "simulation.sweeps = 500");
  const std::string command = "ising-holes run results/short/next.toml --out results/short";
  EXPECT_THAT(shell(folder, "ising-holes run short.toml --no-report").out, HasSubstr(command));
  for (int time = 0; time < 2; ++time)
    EXPECT_TRUE(shell(folder, command + " --no-report --format json").json()["warnings"].empty());
}

TEST(PlanCommand, AnUnknownQuestionIsRefusedWithTheChoices) {
  const Outcome outcome = program("plan entropy -N 1 -m 0 -n 1");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("free-energy"));
}

}  // namespace
}  // namespace ising_holes::test

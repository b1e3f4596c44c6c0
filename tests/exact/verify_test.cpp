#include "exact/verify/verify.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace ising_holes::exact::verify {
namespace {

std::vector<Check> checks_of(const Trial& trial) {
  std::vector<Check> own(checks().begin(), checks().end());
  std::erase_if(own, [&](const Check& check) { return !check.applies_to(trial.first); });
  return own;
}

TEST(Verify, SlowEveryCheckPassesWithAThirdCoupling) {
  for (const Geometry& model :
       {Geometry({3, 2, 3, 1, 0.5}, 1.4), Geometry({2, 0, 1, 0.7, 1.3}, 0.4)}) {
    const Trial trial = trial_of(model);
    for (const Check& check : checks_of(trial))
      EXPECT_EQ(run(check, trial).status, CheckStatus::pass)
          << check.name << ", " << to_string(model);
  }
}

TEST(Verify, SlowEveryCheckOfACellPassesAndFailsIfACouplingIsWrongInTheSeventhDigit) {
  const Pattern cell("##.\n#++\n+..");
  Trial trial = trial_of({cell, 1, 0.7, 1.3});
  ASSERT_EQ(checks_of(trial).size(), 7);
  for (const Check& check : checks_of(trial))
    EXPECT_EQ(run(check, trial).status, CheckStatus::pass) << check.name;
  trial.first = {cell, 1, 0.7, 1.3 + 1e-7};
  for (const Check& check : checks_of(trial))
    EXPECT_EQ(run(check, trial).status, CheckStatus::fail) << check.name;
}

TEST(Verify, SlowEveryCheckPassesOnTheStandardModels) {
  for (const Geometry& model : standard_models()) {
    const Trial trial = trial_of(model);
    for (const Check& check : checks_of(trial)) {
      EXPECT_EQ(run(check, trial).status, CheckStatus::pass)
          << check.name << ", " << to_string(model);
    }
  }
}

TEST(Verify, SlowEveryCheckFailsIfOneRouteHasACouplingWrongInTheEighthDigit) {
  Trial trial = trial_of(Model{2, 1, 2, 1, 0.5});
  trial.first = Model{2, 1, 2, 1 + 1e-8, 0.5};
  for (const Check& check : checks_of(trial)) {
    EXPECT_EQ(run(check, trial).status, CheckStatus::fail) << check.name;
  }
}

TEST(Verify, SlowEveryCheckWithStringsFailsIfOneRouteHasThemTooLong) {
  Trial trial = trial_of(Model{3, 1, 2, 1, 0.5});
  trial.first = Model{3, 1, 3, 1, 0.5};
  for (const Check& check : checks_of(trial)) {
    const bool square_lattice = check.name.starts_with('h');
    EXPECT_EQ(run(check, trial).status, square_lattice ? CheckStatus::pass : CheckStatus::fail)
        << check.name;
  }
}

TEST(Verify, NotANumberFails) {
  Trial trial = trial_of(Model{});
  trial.first = Model{.j_vertical = NAN};
  EXPECT_EQ(run(checks().front(), trial).status, CheckStatus::fail);
}

TEST(Verify, SlowLargeCellSkipsOnlyTheDenseChecks) {
  const Trial trial = trial_of(Model{50, 300, 500, 1, 0.1});
  std::vector<std::string_view> skipped;
  for (const Check& check : checks_of(trial)) {
    const CheckResult result = run(check, trial);
    EXPECT_NE(result.status, CheckStatus::fail) << check.name;
    EXPECT_EQ(result.reason.empty(), result.status != CheckStatus::skipped) << check.name;
    if (result.status == CheckStatus::skipped) skipped.push_back(check.name);
  }
  EXPECT_THAT(skipped,
              testing::ElementsAre("b", "c", "d1", "d2", "f1", "i1", "i2", "j", "k1", "k2", "k3"));
}

TEST(Verify, MisprintIsTheDifferenceOfThePrintedAndTheCorrectedPrefactor) {
  const Model model{3, 2, 4, 1, 0.5};
  const double beta = 1 / trial_of(model).tc;
  const double vertical = std::log(std::sinh(2 * beta)), horizontal = std::log(std::sinh(beta));
  const double printed = 3 * (2 + 1) * horizontal + (4 - 3) * vertical;
  const double corrected = (2 * 3 + 4) * vertical;
  EXPECT_NEAR(misprint_excess(model), (printed - corrected) / (2 * 3 * (2 + 4)), 1e-13);
  EXPECT_EQ(misprint_excess(Model{3, 2, 4}), 0);
}

}  // namespace
}  // namespace ising_holes::exact::verify

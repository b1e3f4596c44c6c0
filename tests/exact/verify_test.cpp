#include "exact/verify/verify.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace ising_holes::exact::verify {
namespace {

TEST(Verify, SlowEveryCheckPassesOnTheStandardModels) {
  for (const Geometry& model : standard_models()) {
    const Trial trial = trial_of(model.as_strips());
    for (const Check& check : checks()) {
      EXPECT_EQ(run(check, trial).status, CheckStatus::pass)
          << check.name << ", " << to_string(model);
    }
  }
}

TEST(Verify, SlowEveryCheckFailsIfOneRouteHasACouplingWrongInTheEighthDigit) {
  Trial trial = trial_of({2, 1, 2, 1, 0.5});
  trial.first.j_vertical += 1e-8;
  for (const Check& check : checks()) {
    EXPECT_EQ(run(check, trial).status, CheckStatus::fail) << check.name;
  }
}

TEST(Verify, SlowEveryCheckWithStringsFailsIfOneRouteHasThemTooLong) {
  Trial trial = trial_of({3, 1, 2, 1, 0.5});
  ++trial.first.string_length;
  for (const Check& check : checks()) {
    const bool square_lattice = check.name.starts_with('h');
    EXPECT_EQ(run(check, trial).status, square_lattice ? CheckStatus::pass : CheckStatus::fail)
        << check.name;
  }
}

TEST(Verify, NotANumberFails) {
  Trial trial = trial_of({});
  trial.first.j_vertical = NAN;
  EXPECT_EQ(run(checks().front(), trial).status, CheckStatus::fail);
}

TEST(Verify, SlowLargeCellSkipsOnlyTheDenseChecks) {
  const Trial trial = trial_of({50, 300, 500, 1, 0.1});
  std::vector<std::string_view> skipped;
  for (const Check& check : checks()) {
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
  EXPECT_EQ(misprint_excess({3, 2, 4}), 0);
}

}  // namespace
}  // namespace ising_holes::exact::verify

#include <gmock/gmock.h>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

class StudyWithMaps : public SmallStudy {
 protected:
  [[nodiscard]] nlohmann::json results(const std::string& out, std::int64_t sweeps,
                                       bool maps = true) const {
    const Outcome outcome =
        run(out, "--set sizes=3x5 --set values=1.5 --set sweeps=" + std::to_string(sweeps) +
                     (maps ? " --set maps=true" : ""));
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    return outcome.json();
  }
};

TEST_F(StudyWithMaps, HasARowForEachSpinAndTheSamePointsAsWithout) {
  const nlohmann::json found = results("with", 20'000);
  EXPECT_EQ(found["points"], results("without", 20'000, false)["points"]);
  EXPECT_GT(found["maps_degrees_of_freedom"], 0);
  const nlohmann::json exact =
      program("maps -N 3 -m 1 -n 2 --j-horizontal 0.5 -T 1.5 --size 3x5 --format json")
          .json()["points"];
  ASSERT_EQ(found["maps"].size(), 7U);
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const nlohmann::json& row = found["maps"][i];
    EXPECT_EQ(row["sweeps"], 20'000);
    EXPECT_EQ(row["column"], exact[i]["column"]);
    for (const std::string name :
         {"energy_right", "energy_down", "specific_heat_right", "specific_heat_down"}) {
      ASSERT_EQ(row[name + "_pull"].is_null(), exact[i][name].is_null());
      if (exact[i][name].is_null()) continue;
      EXPECT_NEAR(row[name + "_exact"], exact[i][name], 1e-9);
    }
  }
  EXPECT_TRUE(exists(folder / "with/maps.csv"));
  EXPECT_FALSE(exists(folder / "without/maps.csv"));
}

TEST_F(StudyWithMaps, AnExtensionChangesNoByteEvenIfItDidNotAskForMaps) {
  std::ignore = results("steps", 3001);
  std::ignore = results("steps", 7000, false);
  EXPECT_EQ(results("steps", 9000), results("once", 9000));
  EXPECT_TRUE(files_in("steps/chains") == files_in("once/chains"));
  EXPECT_EQ(
      shell(folder, "ising-holes analyze steps --all --no-report --format json").json()["maps"],
      results("once", 9000)["maps"]);
}

TEST_F(StudyWithMaps, TurnedOnForStoredChainsTheyRestOnTheLaterSweeps) {
  const nlohmann::json before = results("out", 10'000, false);
  const nlohmann::json turned_on = results("out", 10'000);
  EXPECT_EQ(turned_on["points"][0]["energy"], before["points"][0]["energy"]);
  EXPECT_TRUE(turned_on["maps"].empty());
  EXPECT_THAT(turned_on["warnings"].dump(), HasSubstr("too few blocks"));

  const nlohmann::json cured =
      shell(folder, "ising-holes run out/next.toml --out out --no-report --format json").json();
  const std::int64_t sweeps = cured["points"][0]["sweeps"];
  EXPECT_TRUE(cured["warnings"].empty());
  EXPECT_EQ(cured["maps"][0]["sweeps"], sweeps - 10'000);
  EXPECT_THAT(cured["cautions"].dump(), HasSubstr("only a part of the sweeps"));
  EXPECT_EQ(cured["points"], results("fresh", sweeps, false)["points"]);
}

TEST_F(StudyWithMaps, FewerSweepsThanAreStoredUseWholeBlocks) {
  std::ignore = results("out", 40'000);  // The blocks then have 1024 measurements.
  const nlohmann::json most = results("out", 30'000)["maps"][0];
  EXPECT_EQ(most["sweeps"], 29 * 1024);
  EXPECT_GT(most["order_error"], 0);
  const nlohmann::json few = results("out", 10'000);
  EXPECT_TRUE(few["maps"][0]["order_error"].is_null());
  EXPECT_THAT(few["maps"][0]["withheld"].dump(), HasSubstr("too few blocks"));
  const std::int64_t needed = few["points"][0]["sweeps_needed"];
  EXPECT_LT(needed, 25'000);
  EXPECT_GT(results("out", needed)["maps"][0]["order_error"], 0);
}

TEST_F(StudyWithMaps, AChainAtItsTargetGoesOnOnlyAsFarAsItsMapNeeds) {
  const std::string study =
      "--set sizes=3x5 --set values=1.5 --set sweeps=1e8 --set target_error=0.02";
  ASSERT_EQ(run("out", study).code, 0);
  ASSERT_EQ(run("out", study + " --set maps=true").code, 0);
  EXPECT_THAT(contents(folder / "out/next.toml"),
              testing::ContainsRegex("sweeps = [0-9]{4,5}[^0-9]"));
}

TEST_F(StudyWithMaps, ThePrintedFormulaLeavesThemWithoutExactValues) {
  const nlohmann::json found = run("out", "--set maps=true --formula printed").json();
  EXPECT_TRUE(found["maps"][0]["energy_right_exact"].is_null());
  EXPECT_THAT(found["cautions"].dump(), HasSubstr("the printed formula has no map"));
}

TEST(MapsCommand, SaysWhyAPlotWouldShowNoBond) {
  EXPECT_THAT(program("maps --cell square -T 0.5,1 --unit tc --plot f.svg").err,
              HasSubstr("infinite at Tc"));
  EXPECT_THAT(
      shell(Scratch(), "printf '#.\\n..' > c; ising-holes maps --cell c -T 1 --plot f.svg").err,
      HasSubstr("has no bonds"));
}

TEST_F(StudyWithMaps, WhatCannotHaveAMapOrWouldNotFitIsRefusedBeforeItStarts) {
  for (const auto& [more, cause] :
       {std::pair("--set boundary=open", "draw the whole sample as one cell"),
        std::pair("--set N=300", "at most 256 by 256"),
        std::pair("--set N=250 --set m=250 --set values=1:2:5000 --shard 0/5000",
                  "the maps of this study need")}) {
    const Outcome outcome = run("out", std::string("--set maps=true ") + more);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_FALSE(exists(folder / "out"));
  }
}

}  // namespace
}  // namespace ising_holes::test

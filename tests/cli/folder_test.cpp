#include <unistd.h>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using UsersFiles = SmallStudy;

TEST_F(UsersFiles, WithTheNameOfAResultStopTheRun) {
  const std::string run_here = "ising-holes run study.toml --out . --set sweeps=200";
  put(folder / "study.toml", contents(folder / "s.toml"));
  for (const char* name : {"results.csv", "curves.csv", "correlations.csv", "intervals.csv",
                           "answers.csv", "results.h5", "report.html"}) {
    put(folder / name, "mine");
    const auto before = files_in(".");
    const Outcome outcome = shell(folder, run_here);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(name));
    EXPECT_TRUE(files_in(".") == before);
    remove(folder / name);
  }
}

TEST_F(UsersFiles, SlowTheStudyFileStaysAndAFigureIsKept) {
  const std::string typed = contents(folder / "s.toml");
  put(folder / "study.toml", typed);
  create_directory(folder / "figures");
  put(folder / "figures/energy.svg", "mine");
  const Outcome outcome =
      shell(folder, "ising-holes run study.toml --out . --set values=1.5 --format json");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.err, HasSubstr("figures/energy.svg"));
  EXPECT_TRUE(exists(folder / "figures/specific-heat.svg"));
  EXPECT_EQ(shell(folder, "ising-holes analyze . --no-report --format json").out, outcome.out);
  ASSERT_EQ(run(".").code, 0);
  EXPECT_EQ(contents(folder / "study.toml"), typed);
  EXPECT_EQ(contents(folder / "figures/energy.svg.1"), "mine");
}

TEST_F(UsersFiles, TheInputIsNotRewrittenEvenIfARunWroteIt) {
  ASSERT_EQ(run("a").code, 0);
  const std::string input = contents(folder / "a/study.toml");
  const std::string longer = " --out a --no-report --format json --set sweeps=5000";
  const Outcome outcome = shell(folder, "ising-holes run a/study.toml" + longer);
  EXPECT_EQ(contents(folder / "a/study.toml"), input);
  EXPECT_EQ(shell(folder, "ising-holes analyze a --no-report --format json").out, outcome.out);
  EXPECT_EQ(shell(folder, "ising-holes run a/study.resolved.toml" + longer).out, outcome.out);
  EXPECT_EQ(shell(folder, "ising-holes run a/study.resolved.toml" + longer + "0").code, 2);
}

TEST_F(UsersFiles, AnEditedResultIsKept) {
  ASSERT_EQ(run("a").code, 0);
  put(folder / "a/results.csv", "edited");
  EXPECT_THAT(run("a").err, HasSubstr("a/results.csv.1"));
  EXPECT_EQ(contents(folder / "a/results.csv.1"), "edited");
}

TEST_F(UsersFiles, AReportOfTheirOwnStaysWhereNoneIsWritten) {
  put(folder / "report.html", "mine");
  ASSERT_EQ(run(".").code, 0);
  ASSERT_EQ(run(".", "--set seed=2").code, 0);
  EXPECT_EQ(contents(folder / "report.html"), "mine");
}

TEST_F(UsersFiles, SlowWithoutTheChecksumsEveryFileThatGivesWayIsKept) {
  ASSERT_EQ(shell(folder, "ising-holes run s.toml --out a --set values=1.5").code, 0);
  remove_all(folder / "a/.ising-holes");
  put(folder / "a/curves.csv", "mine");
  put(folder / "a/figures/paper.svg", "mine");
  const auto before = files_in("a");
  const Outcome same = shell(folder, "ising-holes analyze a --no-report");
  EXPECT_EQ(same.code, 0);
  EXPECT_THAT(same.err, AllOf(HasSubstr("a/curves.csv.1"), Not(HasSubstr("results.csv.1"))));

  ASSERT_EQ(shell(folder, "ising-holes run s.toml --out a --set values=1.3").code, 0);
  const auto after = files_in("a");
  for (const std::string name : {"curves.csv", "report.html", "figures/energy.svg"})
    EXPECT_EQ(after.at(name + ".1"), before.at(name));
  EXPECT_EQ(after.at("figures/paper.svg"), "mine");
}

TEST_F(UsersFiles, AFolderWithoutChecksumsMayLackItsChainsOrItsStudy) {
  const std::string expected = run("a").out;
  for (const std::string lost : {"chains", "study.toml"}) {
    ASSERT_EQ(shell(folder, "rm -r a/.ising-holes a/" + lost).code, 0);
    EXPECT_EQ(run("a").out, expected) << lost;
  }
}

TEST_F(UsersFiles, ResultsWithoutTheirChainsAreNotAnalyzedAway) {
  ASSERT_EQ(run("a").code, 0);
  for (const std::string lost : {"chains", ".ising-holes"}) {
    remove_all(folder / "a" / lost);
    const auto before = files_in("a");
    const Outcome outcome = shell(folder, "ising-holes analyze a --no-report");
    EXPECT_EQ(outcome.code, 3);
    EXPECT_THAT(outcome.err, HasSubstr("a/chains is missing"));
    EXPECT_TRUE(files_in("a") == before);
  }
}

using OutputFolder = SmallStudy;

TEST_F(OutputFolder, OfAnalyzeLeavesTheStudysFolderAlone) {
  const std::string expected = run("a").out;
  ASSERT_EQ(run("other", "--set sweeps=100").code, 0);
  const auto before = files_in("a");
  const std::string analyze = "ising-holes analyze a --no-report --format json --out ";
  EXPECT_EQ(shell(folder, analyze + "b --formula printed").code, 1);
  EXPECT_EQ(shell(folder, analyze + "b").out, expected);
  EXPECT_EQ(files_in("b").at("results.h5"), before.at("results.h5"));
  EXPECT_FALSE(exists(folder / "b/results.h5.1"));
  EXPECT_EQ(shell(folder, analyze + "./a/").code, 0);
  EXPECT_TRUE(files_in("a") == before);

  put(folder / "results.csv", "mine");
  for (const char* taken : {".", "other"}) EXPECT_EQ(shell(folder, analyze + taken).code, 2);
  EXPECT_EQ(shell(folder, analyze + "s.toml/b").code, 3);
}

TEST_F(OutputFolder, ThatIsReadOnlyIsAnalyzedWithoutWriting) {
  const std::string expected = run("a").out;
  const auto before = files_in("a");
  // Root heeds permissions only without this capability.
  const std::string analyze =
      std::string(geteuid() == 0 ? "setpriv --bounding-set -dac_override " : "") +
      "ising-holes analyze a --format json ";
  ASSERT_EQ(shell(folder, "chmod -R a-w a").code, 0);
  const Outcome outcome = shell(folder, analyze);
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(outcome.out, expected);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("nothing was written"), Not(HasSubstr("Wrote"))));
  EXPECT_EQ(shell(folder, analyze + "--formula printed").code, 1);
  EXPECT_EQ(shell(folder, analyze + "--no-report --out b && test -s b/results.h5").code, 0);
  EXPECT_TRUE(files_in("a") == before);
  shell(folder, "chmod -R u+w a");
}

TEST_F(OutputFolder, AndEveryOtherPathMayStartWithATilde) {
  const Outcome outcome = shell(folder, R"(set -e; export HOME=$PWD/home
      ising-holes init '~/first.toml'; cp s.toml home
      ising-holes run '~/s.toml' --no-report --out=~/a --set sweeps=100
      ising-holes status '~/a'; ising-holes analyze '~/a' --no-report --out=~/b
      ising-holes exact -N 1 -m 0 -n 1 -T 3,4 --plot=~/c.svg)");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  for (const char* file : {"first.toml", "a/results.h5", "b/results.h5", "c.svg"})
    EXPECT_TRUE(exists(folder / "home" / file)) << file;
  EXPECT_FALSE(exists(folder / "~"));
}

TEST_F(OutputFolder, IsInsideResultsWhateverTheStudyIsNamed) {
  for (const std::string name : {"...toml", "..toml"}) {
    const Outcome outcome =
        shell(folder, "name=" + name +
                          "; cp s.toml $name && ising-holes run --no-report --set sweeps=10 $name");
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    EXPECT_TRUE(exists(folder / "results" / name / "results.csv")) << name;
  }
  EXPECT_FALSE(exists(folder / "chains"));
}

using PrintedCommands = SmallStudy;

TEST_F(PrintedCommands, RunAsPrinted) {
  for (const std::string name : {"-x", "'a b'", "\"-it's \\$x\""}) {
    const Outcome outcome = shell(folder, "name=" + name + R"(; set -e
        printed() { "$@" 2>&1 | sed -n 's/.*: ising-holes/ising-holes/p'; }
        command=$(printed ising-holes init -- "$name.toml")
        cp -- s.toml "$name.toml"
        eval "$command --no-report --set sweeps=10" >&2
        command=$(printed ising-holes run s.toml --set sweeps=10 --shard 0/2 --out="$name")
        eval "$command --no-report" >&2
        cat -- "results/$name/results.csv" "$name/results.csv")");
    EXPECT_EQ(outcome.code, 0) << name << outcome.err;
  }
}

using StaleResults = SmallStudy;

TEST_F(StaleResults, SlowAreRemovedAndCurrentOnesStay) {
  ASSERT_EQ(shell(folder, "ising-holes run s.toml --out a --set values=1.5").code, 0);
  ASSERT_EQ(shell(folder, "cp -r a b; cp -r a c; ising-holes analyze a --no-report").code, 0);
  EXPECT_TRUE(exists(folder / "a/report.html"));

  ASSERT_EQ(run("a").code, 0);
  ASSERT_EQ(run("b", "--set sweeps=1e12 --time-limit 0.01").code, 75);
  const Outcome printed = shell(folder, "ising-holes analyze c --no-report --formula printed");
  ASSERT_EQ(printed.code, 1);
  EXPECT_THAT(printed.err, HasSubstr("old report"));
  for (const std::string out : {"a", "b", "c"}) {
    EXPECT_FALSE(exists(folder / out / "report.html")) << out;
    EXPECT_TRUE(files_in(out + "/figures").empty()) << out;
  }
  for (const char* name : {"results.csv", "curves.csv", "correlations.csv", "results.h5"})
    EXPECT_FALSE(exists(folder / "b" / name)) << name;
}

using SplitByHand = SmallStudy;

TEST_F(SplitByHand, AnalyzeNamesTheOtherJobsAndAllUsesThem) {
  ASSERT_EQ(run("a", "--set values=1.3").code, 0);
  ASSERT_EQ(run("a", "--set values=1.5").code, 0);
  ASSERT_EQ(shell(folder, "for f in a/chains/*; do cp -r $f $f.backup; done").code, 0);
  const std::string analyze = "ising-holes analyze a --no-report --format json";
  EXPECT_THAT(shell(folder, analyze).err,
              AllOf(HasSubstr("2 other chains (T = 1.3)"), HasSubstr("--all")));
  EXPECT_EQ(shell(folder, analyze + " --all").out, run("whole").out);
}

TEST_F(SplitByHand, AllPoolsSeedsAsReplicas) {
  // Chains this long are used whole, so the pooled mean is the mean of the two.
  put(folder / "s.toml", contents(folder / "s.toml") + "improved = false\n");
  ASSERT_EQ(shell(folder, "sed -i s/4000/40000/ s.toml").code, 0);
  const nlohmann::json first = run("a").json()["points"][0];
  const nlohmann::json second =
      run("a", "--set seed=2 --set thermalization=300").json()["points"][0];
  ASSERT_EQ(run("a", "--set seed=3 --set measure_every=2").code, 0);
  const Outcome all = shell(folder, "ising-holes analyze a --all --no-report --format json");
  const nlohmann::json pooled = all.json()["points"][0];
  EXPECT_EQ(pooled["sweeps"], 80000);
  EXPECT_EQ(pooled["status"], "ok");
  const char* mean = "energy_plain";
  EXPECT_NEAR(pooled[mean], (first[mean].get<double>() + second[mean].get<double>()) / 2, 1e-12);
  EXPECT_THAT(all.err, HasSubstr("is left out"));
}

}  // namespace
}  // namespace ising_holes::test

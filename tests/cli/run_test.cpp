#include <sstream>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

using Running = SmallStudy;

TEST_F(Running, PrintsEveryPointThatIsAskedForAndTheVerdict) {
  const Outcome outcome = shell(folder, "ising-holes run s.toml --no-report --verbose");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.out,
              HasSubstr("\nThe simulation agrees with the exact solution at all 4 points.\n"));
  EXPECT_THAT(outcome.out, testing::ContainsRegex(R"( 0\.[0-9]+\([0-9]{2}\) )"));
  EXPECT_THAT(outcome.err, HasSubstr("T = 1.3, 1.5"));
  EXPECT_THAT(outcome.out + outcome.err, Not(HasSubstr("\033")));
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) EXPECT_LE(line.size(), 100U) << line;
  EXPECT_TRUE(exists(folder / "results/s/results.h5"));
  EXPECT_FALSE(exists(folder / "results/s/report.html"));
}

TEST_F(Running, HasThePromisedColumnsInOrder) {
  const Outcome outcome =
      shell(folder, "ising-holes run s.toml --no-report --format csv --set replicas=2");
  EXPECT_THAT(outcome.out, StartsWith("string_spacing,strip_width,string_length,j_vertical,j_"
                                      "horizontal,strips,strings,spins,temperature,beta,"
                                      "algorithm,sweeps,status,energy,energy_error,energy_exact,"
                                      "energy_infinite,energy_pull,specific_heat,"
                                      "specific_heat_error,specific_heat_exact,specific_heat_"
                                      "infinite,specific_heat_pull,free_energy,"
                                      "free_energy_error,free_energy_exact,free_energy_infinite,"
                                      "free_energy_pull,abs_magnetization,"
                                      "abs_magnetization_error,susceptibility,susceptibility_error,"
                                      "binder,binder_error,tau_energy"));
  EXPECT_THAT(outcome.out,
              HasSubstr("\n3,1,2,1.0,0.5,2,3,42,1.3,0.7692307692307692,swendsen-wang,8000,ok,"));
  EXPECT_EQ(outcome.out, contents(folder / "results/s/results.csv"));
}

TEST_F(Running, GivesTheSameBytesOnAnyThreadsAndInstructionSet) {
  const std::string both = "--set 'algorithm=[sw,wolff]' --set sweeps=2000 ";
  const Outcome first = run("a", both + "--threads 1");
  ASSERT_EQ(first.code, 0) << first.err;
  EXPECT_EQ(shell(folder, "ISING_HOLES_SIMD=avx2 " + run_into("b", both + "--threads 2")).out,
            first.out);
  EXPECT_EQ(shell(folder, "ISING_HOLES_SIMD=portable " + run_into("c", both + "--threads 7")).out,
            first.out);
  EXPECT_TRUE(files_in("a") == files_in("b"));
  EXPECT_TRUE(files_in("a") == files_in("c"));
  EXPECT_EQ(shell(folder, "ising-holes analyze a --format json --no-report").out, first.out);
}

TEST_F(Running, RejectsThePrintedFormulaByTheFreeEnergy) {
  const Outcome outcome = run("a", "--set unit=beta --set 'values=[0,0.15,0.3,0.45]'");
  EXPECT_EQ(outcome.json()["verdict"], "agree");
  EXPECT_EQ(outcome.json()["free_energy_degrees_of_freedom"], 6);
  EXPECT_TRUE(outcome.json()["points"][3]["temperature"].is_null());
  const Outcome printed =
      shell(folder, "ising-holes analyze a --formula printed --format json --no-report");
  EXPECT_EQ(printed.code, 1);
  EXPECT_EQ(printed.json()["verdict"], "disagree");
  EXPECT_LT(printed.json()["points"][0]["free_energy_pull"], -50);
}

TEST_F(Running, AFrozenLatticeIsInconclusiveAndNoFailure) {
  const Outcome outcome = run("a", "--set values=0.05");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(outcome.json()["verdict"], "inconclusive");
  EXPECT_EQ(outcome.json()["points"][0]["status"], "unconverged");
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("frozen"), HasSubstr("sweeps")));
}

TEST_F(Running, SlowStopsAtTheTargetErrorWhateverWasStoredBefore) {
  const Outcome direct = run("a", "--set sweeps=1e6 --set target_error=0.02");
  const nlohmann::json points = direct.json()["points"];
  ASSERT_EQ(points.size(), 4U);
  for (const auto& point : points) {
    EXPECT_LE(point["specific_heat_error"].get<double>() / point["specific_heat"].get<double>(),
              0.02);
    EXPECT_LT(point["sweeps"], 100'000);
  }
  for (const char* earlier : {"0.05", "0.015"}) {
    ASSERT_EQ(run(earlier, std::string("--set sweeps=1e6 --set target_error=") + earlier).code, 0);
    EXPECT_EQ(run(earlier, "--set sweeps=1e6 --set target_error=0.02").out, direct.out);
  }
}

TEST_F(Running, WritesNothingOnBadInputOrADryRun) {
  for (const char* mistake : {"--set sweps=1", "--threads 0", "--shard 3/3", "--time-limit soon",
                              "--set 'sizes=[3e5,3e5]'", "--frmat csv"}) {
    EXPECT_EQ(run("a", mistake).code, 2) << mistake;
  }
  EXPECT_EQ(shell(folder, "ISING_HOLES_SIMD=sse " + run_into("a")).code, 2);
  const nlohmann::json workload = run("a", "--dry-run").json();
  EXPECT_EQ(workload["points"].size(), 4U);
  EXPECT_GT(workload["seconds"], 0);
  EXPECT_GT(workload["disk_bytes"], 4 * 4000 * 8);
  EXPECT_FALSE(exists(folder / "a"));
}

TEST_F(Running, TheDryRunForetellsTheDiskOfEachBoundary) {
  const std::string both = "--set 'boundary=[periodic,open]' --set values=1.5 --set 'sizes=[3,5]' ";
  const nlohmann::json workload = run("a", both + "--dry-run").json();
  EXPECT_EQ(workload["points"][1]["boundary"], "open");
  EXPECT_GT(workload["exact_seconds"], 0);
  ASSERT_EQ(run("a", both).code, 0);
  double stored = 0;
  for (const auto& [name, bytes] : files_in("a/chains"))
    stored += static_cast<double>(bytes.size());
  EXPECT_NEAR(workload["disk_bytes"], stored, 0.1 * stored);
  EXPECT_EQ(shell(folder, "ising-holes status a --format json").json()["points"][1]["boundary"],
            "open");
}

TEST_F(Running, SlowFilesOpenInH5dumpH5pyAndPandas) {
  const Outcome outcome = run("a");
  put(folder / "read.py", R"(import glob, h5py, pandas
with h5py.File("a/results.h5") as results:
    points = pandas.DataFrame({name: column[()] for name, column in results["points"].items()})
    assert results.attrs["verdict"] == "agree" and len(results["curves/binder"]) > 0
    assert "per spin" in results["points/energy"].attrs["description"]
table = pandas.read_csv("a/results.csv", float_precision="round_trip")
assert list(table.columns) == list(points.columns) and table.energy.equals(points.energy)
print([len(h5py.File(name)["series/magnetization"]) for name in glob.glob("a/chains/*/*.h5")])
)");
  const Outcome read =
      shell(folder, "/usr/bin/python3 read.py && h5dump a/results.h5 a/chains/*/*.h5 > dump");
  EXPECT_EQ(read.code, 0) << outcome.err << read.err;
  EXPECT_EQ(read.out, "[4000, 4000, 4000, 4000]\n");
}

TEST(Init, WritesAStudyThatRunsAndNeverOverwritesOne) {
  const Scratch folder;
  EXPECT_EQ(shell(folder,
                  "ising-holes init && ising-holes run study.toml --no-report --set sweeps=10 "
                  "--set thermalization=0")
                .code,
            0);
  put(folder / "study.toml", "mine");
  EXPECT_EQ(shell(folder, "ising-holes init").code, 2);
  EXPECT_EQ(contents(folder / "study.toml"), "mine");
}

}  // namespace
}  // namespace ising_holes::test

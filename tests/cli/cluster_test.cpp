#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

using Shards = SmallStudy;

TEST_F(Shards, JoinIntoWhatOneProcessGives) {
  const std::string expected = run("whole").out;
  ASSERT_EQ(run("a", "--shard 1/3").code, 0);
  EXPECT_THAT(shell(folder, "ising-holes analyze a --format csv --no-report").out,
              HasSubstr("incomplete"));
  Process first(folder, run_into("a", "--shard 0/3"));
  Process last(folder, run_into("a", "--shard 2/3"));
  EXPECT_EQ(first.wait().code, 0);
  EXPECT_EQ(last.wait().code, 0);
  EXPECT_EQ(shell(folder, "ising-holes analyze a --format json --no-report").out, expected);
  EXPECT_TRUE(files_in("a") == files_in("whole"));
}

TEST_F(Shards, MayOutnumberTheChains) { EXPECT_EQ(run("a", "--shard 8/9").code, 0); }

TEST_F(Shards, CoverAStudyThatReleaseOneLeftHalfDone) {
  // Release 1.0 dealt chains of one size in turn, so its shard 0/2 had the first and the third.
  const std::string wolff = "--set algorithm=wolff --set 'sizes=[3,5]' --set sweeps=100 ";
  ASSERT_EQ(run("a", wolff + "--set 'values=[0.8,1]'").code, 0);
  const std::string scan = wolff + "--set 'values=[0.8,0.9,1,9]' ";
  ASSERT_EQ(shell(folder, "rm -r a/.ising-holes; sed -i '1s/ by ising-holes//' a/study.toml").code,
            0);
  for (int start = 0; start < 2; ++start) {
    const nlohmann::json points = run("a", scan + "--shard 1/2").json()["points"];
    ASSERT_EQ(points.size(), 2U);
    EXPECT_EQ(points[0]["temperature"], 0.9);
  }
  EXPECT_EQ(shell(folder, "ising-holes status a --format json").json()["progress"], 1);
  EXPECT_EQ(run("b", scan + "--shard 1/2").json()["points"].size(), 3U);
}

/// A copy of the program has no MPI module beside it.
class Launchers : public SmallStudy {
 protected:
  Launchers() { std::filesystem::copy(ISING_HOLES_BINARY_DIR "/ising-holes", folder.path()); }
};

TEST_F(Launchers, ProcessesThatMpiCannotJoinRunAsShards) {
  const std::string expected = run("whole").out;
  for (const char* launcher :
       {"SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=$rank ", "PMI_SIZE=2 PMI_RANK=$rank ./",
        "PMI_SIZE=2 PMI_RANK=$rank ", "OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=$rank ./"}) {
    for (const std::string rank : {"0", "1"}) {
      const Outcome outcome = shell(folder, "rank=" + rank + "; " + launcher + run_into("a"));
      EXPECT_EQ(outcome.code, 0) << launcher << outcome.err;
      EXPECT_THAT(outcome.err, HasSubstr("2 of 2 chains to run")) << launcher;
    }
    EXPECT_EQ(shell(folder, "ising-holes analyze a --format json --no-report; rm -r a").out,
              expected);
  }
}

TEST_F(Launchers, APlainRunInAnAllocationStaysPlain) {
  for (const char* place : {"SLURM_JOB_ID=7 SLURM_NTASKS=8 SLURM_PROCID=0 ",
                            "SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=0 SLURM_PTY_PORT=4000 "}) {
    EXPECT_EQ(shell(folder, place + run_into("a")).json()["verdict"], "agree") << place;
  }
}

TEST_F(Launchers, TheAdvisedShardIsAccepted) {
  const Outcome refused = shell(folder, "PMI_SIZE=2 ./" + run_into("a"));
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.err, HasSubstr("--shard"));
  EXPECT_EQ(shell(folder, "PMI_SIZE=2 ./" + run_into("a", "--shard 1/2")).code, 0);
  const std::string task = "SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 ";
  EXPECT_THAT(shell(folder, task + run_into("b", "--shard 0/2")).err, HasSubstr("shard"));
  EXPECT_THAT(shell(folder, task + run_into("b", "--shard 0/1")).err,
              testing::Not(HasSubstr("shard")));
}

TEST_F(Launchers, UnderOpenMpiNothingFollowsTheResults) {
  const std::string expected = run("a").out;
  const Outcome outcome = shell(folder, "OMPI_COMM_WORLD_SIZE=1 " + run_into("a", "2>&1"));
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("Wrote "), testing::EndsWith(expected)));
  EXPECT_EQ(shell(folder, "OMPI_COMM_WORLD_SIZE=1 " + run_into("a", ">/dev/full")).code, 3);
}

class Mpi : public SmallStudy {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(ISING_HOLES_BINARY_DIR "/libising_holes_mpi.so"))
      GTEST_SKIP() << "built without MPI";
  }

  /// The launcher of the MPI that was found. Other MPIs ignore Open MPI's variables.
  static std::string mpirun() {
    return "OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy="
           ":oversubscribe OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo "
           "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 UCX_TLS=self,sm "
           "timeout 120 '" ISING_HOLES_MPIEXEC "' ";
  }

  /// Two ranks with different commands. Open MPI 5.0.7 crashes on its own syntax for that.
  static std::string two_ranks(const std::string& first, const std::string& second) {
    return mpirun() + "-n 2 sh -c '[ ${OMPI_COMM_WORLD_RANK:-$PMI_RANK} = 0 ] && exec " + first +
           "; exec " + second + "'";
  }
};

TEST_F(Mpi, ThreeRanksGiveWhatOneProcessGives) {
  const Outcome outcome = shell(folder, mpirun() + "-n 3 " + run_into("a"));
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("3 ranks"));
  EXPECT_EQ(outcome.out, run("whole").out);
  EXPECT_TRUE(files_in("a") == files_in("whole"));
}

TEST_F(Mpi, RanksAndShardsOfADrawnCellGiveWhatOneProcessGives) {
  put(folder / "s.toml", R"(model = { cell = "##+\n#..", j_string = 0.6 }
lattice.sizes = [[2, 3], [3, 5]]
temperature.values = [1.3, 1.5]
simulation = { sweeps = 4000, thermalization = 200 })");
  const std::string expected = run("whole").out;
  EXPECT_THAT(expected, HasSubstr("\"agree\""));
  EXPECT_EQ(shell(folder, mpirun() + "-n 2 " + run_into("a")).out, expected);
  for (const char* shard : {"--shard 1/2", "--shard 0/2"}) ASSERT_EQ(run("b", shard).code, 0);
  EXPECT_EQ(shell(folder, "ising-holes analyze b --format json --no-report").out, expected);
}

TEST_F(Mpi, SlowRanksAreNotBoundToOneCoreByOpenMp) {
  if (!std::filesystem::exists("/proc/self/status")) GTEST_SKIP() << "there is no /proc";
  // Each rank's shell prints its own mask, and that of the program once a chain is under way.
  put(folder / "rank.sh", run_into("a", "--set sweeps=1e12 --set checkpoint_every=0.02") + R"( &
      until compgen -G 'a/chains/*/*.h5' >/dev/null; do sleep 0.01; done
      grep -h Cpus_allowed_list /proc/$$/status /proc/$!/status | uniq | wc -l; kill $!; wait)");
  EXPECT_EQ(
      shell(folder, "OMP_PROC_BIND=true " + mpirun() + "-n 2 --bind-to none bash rank.sh").out,
      "1\n1\n");
}

TEST_F(Mpi, AJobsLogHasNoColour) {
  const Outcome outcome =
      shell(folder, "TERM=xterm NO_COLOR= " + mpirun() + "-n 2 ising-holes run s.toml --no-report");
  EXPECT_THAT(outcome.out, HasSubstr("The simulation agrees"));
  EXPECT_EQ((outcome.out + outcome.err).find('\033'), std::string::npos);
}

TEST_F(Mpi, TheTimeLimitStopsAllRanks) {
  EXPECT_EQ(
      shell(folder, mpirun() + "-n 2 " + run_into("a", "--set sweeps=1e12 --time-limit 0.3")).code,
      75);
}

TEST_F(Mpi, AMistakeIsReportedOnce) {
  const Outcome outcome = shell(folder, mpirun() + "-n 3 " + run_into("a", "--set sweps=1"));
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("did you mean"));
  EXPECT_EQ(outcome.err.find("did you mean"), outcome.err.rfind("did you mean"));
}

TEST_F(Mpi, SlowChainsThatRankZeroCannotSeeFailTheRun) {
  const Outcome outcome = shell(folder, two_ranks(run_into("a"), run_into("elsewhere")));
  EXPECT_EQ(outcome.code, 3) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("2 of its 4 chains cannot be found"));
  EXPECT_FALSE(exists(folder / "a/results.csv"));
}

TEST_F(Mpi, SlowEachRankHasItsOwnUlimit) {
  // The lattice needs about 3 GB.
  const std::string large = "--dry-run --set 'sizes=[11000,11000]' --set values=1";
  const std::string limited = "bash -c \"ulimit -v 4000000; exec " + run_into("a", large) + '"';
  if (shell(folder, mpirun() + "-n 2 " + run_into("a", large)).code != 0)
    GTEST_SKIP() << "this machine has too little memory";
  const Outcome outcome = shell(folder, mpirun() + "-n 2 " + limited);
  EXPECT_EQ(outcome.code, 0) << outcome.err;
}

TEST_F(Mpi, AFailingRankEndsTheJob) {
  // The second rank cannot write, while the first would run for ever.
  const Outcome outcome = shell(
      folder, two_ranks(run_into("a", "--set sweeps=1e12"),
                        run_into("s.toml/a", "--set sweeps=1e12 --set checkpoint_every=0.01")));
  EXPECT_EQ(outcome.code, 3) << outcome.err;
}

}  // namespace
}  // namespace ising_holes::test

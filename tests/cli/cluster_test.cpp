#include <unistd.h>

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

class Mpi : public SmallStudy {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(ISING_HOLES_BINARY_DIR "/libising_holes_mpi.so"))
      GTEST_SKIP() << "built without MPI";
  }

  static std::string mpirun() {
    return std::string(
               "timeout 120 mpirun --oversubscribe --mca btl self,vader --mca oob_tcp_if_include "
               "lo ") +
           (geteuid() == 0 ? "--allow-run-as-root " : "");
  }
};

TEST_F(Mpi, ThreeRanksGiveWhatOneProcessGives) {
  const Outcome outcome = shell(folder, mpirun() + "-n 3 " + run_into("a"));
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("3 ranks"));
  EXPECT_EQ(outcome.out, run("whole").out);
  EXPECT_TRUE(files_in("a") == files_in("whole"));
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

TEST_F(Mpi, AFailingRankEndsTheJob) {
  // The second rank cannot write, while the first would run for ever.
  const Outcome outcome =
      shell(folder, mpirun() + "-n 1 " + run_into("a", "--set sweeps=1e12") + " : -n 1 " +
                        run_into("s.toml/a", "--set sweeps=1e12 --set checkpoint_every=0.01"));
  EXPECT_EQ(outcome.code, 3) << outcome.err;
}

}  // namespace
}  // namespace ising_holes::test

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Faults : public SmallStudy {
 protected:
  /// Damages one file of a finished study. Every command must name it and touch nothing, and
  /// following the advice must bring the results back.
  void expect_found(const std::string& damage, const std::string& cause) {
    const Outcome whole = run("a");
    const std::string file = shell(folder, "files=(a/chains/*/*.h5); printf %s ${files[0]}").out;
    ASSERT_EQ(shell(folder, "f=" + file + "; " + damage).code, 0);
    const auto before = files_in("a");
    for (const std::string& command :
         {run_into("a"), run_into("a", "--set sweeps=5000"), std::string("ising-holes analyze a"),
          std::string("ising-holes status a")}) {
      const Outcome outcome = shell(folder, command);
      EXPECT_EQ(outcome.code, 3) << command;
      EXPECT_EQ(outcome.out, "");
      EXPECT_THAT(outcome.err, AllOf(HasSubstr(file), HasSubstr(cause), HasSubstr("backup")));
    }
    EXPECT_TRUE(files_in("a") == before);
    EXPECT_EQ(shell(folder, "rm $(dirname " + file + ")/*; " + run_into("a")).out, whole.out);
  }
};

TEST_F(Faults, ATruncatedCheckpoint) { expect_found("truncate -s -100 $f", "truncated"); }

TEST_F(Faults, AnAlteredCheckpoint) {
  expect_found("printf zz | dd of=$f bs=1 seek=20000 conv=notrunc", "checksum");
}

TEST_F(Faults, AMissingCheckpoint) { expect_found("rm $f", "missing"); }

TEST_F(Faults, SlowACheckpointOfANewerFormat) {
  ASSERT_EQ(run("a").code, 0);
  put(folder / "edit.py",
      "import glob, h5py\nwith h5py.File(glob.glob('a/chains/*/*.h5')[0], 'r+') as f: "
      "f.attrs['format_version'] = 4\n");
  const Outcome outcome = shell(folder, "/usr/bin/python3 edit.py && ising-holes analyze a");
  EXPECT_EQ(outcome.code, 3);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("format version 4"), HasSubstr("Upgrade")));
}

TEST_F(Faults, AFullDiskKeepsAllThatWasSaved) {
  ASSERT_EQ(run("a", "--set sweeps=1000").code, 0);
  const auto before = files_in("a/chains");
  // A limit on the size of files fails a write just as a full disk does. A second thread
  // would stop early, and might save a checkpoint file small enough to fit.
  const Outcome outcome = shell(folder, "ulimit -f 20; " + run_into("a", "--threads 1"));
  EXPECT_EQ(outcome.code, 3);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("cannot write a/chains/"), HasSubstr("make room")));
  EXPECT_TRUE(files_in("a/chains") == before);
  EXPECT_EQ(run("a").out, run("b").out);
}

TEST_F(Faults, AnUnwritableFolderIsFoundBeforeSimulating) {
  // Under a file, since permissions would not stop root. The study itself would never end.
  const Outcome outcome = run("s.toml/out", "--set sweeps=1e12");
  EXPECT_EQ(outcome.code, 3);
  EXPECT_THAT(outcome.err, HasSubstr("s.toml/out"));
}

TEST_F(Faults, SlowLackOfMemoryIsNotTakenForADisagreement) {
  for (const std::string greed : {"--threads 4096", "--set 'sizes=[20000,20000]'"}) {
    const Outcome outcome = shell(folder, "ulimit -s 8192 -v 1000000; " + run_into("a", greed));
    EXPECT_EQ(outcome.code, 2) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("memory"));
  }
  EXPECT_FALSE(exists(folder / "a"));
}

TEST_F(Faults, SlowThreadsThatCannotStartAreRefusedOnlyIfAskedFor) {
  // The stack of a second thread would exceed the limit on memory.
  const std::string limits = "unset OMP_NUM_THREADS; export OMP_STACKSIZE=2G; ulimit -v 1500000; ";
  for (const std::string& command :
       {run_into("a", "--threads 2"), "OMP_NUM_THREADS=2 " + run_into("a"),
        std::string("ising-holes exact -N 3 -m 1 -n 2 -T 1,2,3 --threads 2")}) {
    const Outcome outcome = shell(folder, limits + command);
    EXPECT_EQ(outcome.code, 2) << command;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("cannot start 2 threads"), HasSubstr("only 1")));
  }
  const Outcome outcome = shell(folder, limits + run_into("a"));
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_EQ(outcome.out, run("b").out);
}

TEST_F(Faults, AMissingStudyOrFolderIsNamed) {
  for (const char* command : {"run", "analyze", "status"}) {
    const Outcome outcome = program(command + std::string(" nowhere"));
    EXPECT_EQ(outcome.code, 3) << command;
    EXPECT_THAT(outcome.err, HasSubstr("nowhere"));
    EXPECT_EQ(program(command + std::string(" ''")).code, 2) << command;
  }
}

}  // namespace
}  // namespace ising_holes::test

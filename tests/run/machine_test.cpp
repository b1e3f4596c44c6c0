#include "app/run/machine.hpp"

#include <gtest/gtest.h>
#include <omp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmath>

#include "app/platform/platform.hpp"
#include "app/run/sweep_timer.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::run {
namespace {

TEST(Machine, ProcessesShareTheirCoresAndTheQuota) {
  EXPECT_EQ(thread_share({.own = 8, .joint = 8, .processes = 4}), 2);
  EXPECT_EQ(thread_share({.own = 4, .joint = 16, .processes = 4}), 4);
  EXPECT_EQ(thread_share({.own = 1, .joint = 64, .processes = 2}), 1);
  EXPECT_EQ(thread_share({.own = 2, .joint = 2, .processes = 3}), 1);
  EXPECT_EQ(thread_share({.own = 64, .joint = 64, .processes = 2, .quota = 7.5}), 4);
}

TEST(Machine, ARunTakesTwiceAsLongWithAQuotaOfHalfACore) {
  const std::vector<Task> tasks =
      whole_tasks({{.spec = {.size = {8, 8}, .beta = 0.3}, .sweeps = 1'000'000}});
  const auto seconds = [&](int threads, std::optional<double> quota) {
    return SweepTimer(threads, 1e-9, quota).cost_of(tasks, true).seconds;
  };
  EXPECT_DOUBLE_EQ(seconds(1, 0.5), 2 * seconds(1, {}));
  EXPECT_EQ(seconds(1, 1.5), seconds(1, {}));
  const int of_another_machine = omp_get_max_threads() + 1;
  EXPECT_EQ(seconds(of_another_machine, 0.5), seconds(of_another_machine, {}));
}

TEST(Machine, TheSweepsOfACellWithoutBondsAreTimed) {
  sim::ChainSpec spec{.size = {4, 4}, .beta = 1};
  spec.set_geometry(Pattern("#.\n..\n"));
  EXPECT_TRUE(std::isfinite(SweepTimer(1).seconds_per_sweep(spec)));
}

TEST(Machine, TheTightestLimitsOfAnyControlGroupCount) {
  const test::Scratch root;
  store::make_folder(root / "job/step");
  test::put(root / "version-2", "0::/job/step\n");
  test::put(root / "job/cpu.max", "250000 100000\n");
  test::put(root / "job/memory.max", "5000\n");
  test::put(root / "job/step/cpu.max", "max 100000\n");
  test::put(root / "job/step/memory.max", "7000\n");
  EXPECT_EQ(control_group_limits(root / "version-2", root.path()).cores, 2.5);
  EXPECT_EQ(control_group_limits(root / "version-2", root.path()).memory, 5000);

  store::make_folder(root / "pod.slice:cri:7");
  test::put(root / "with-colons", "0::/pod.slice:cri:7\n");
  test::put(root / "pod.slice:cri:7/memory.max", "3000\n");
  EXPECT_EQ(control_group_limits(root / "with-colons", root.path()).memory, 3000);

  store::make_folder(root / "cpu/job");
  test::put(root / "version-1", "3:cpu,cpuacct:/job\n2:memory:/job\n");
  test::put(root / "cpu/cpu.cfs_quota_us", "-1\n");
  test::put(root / "cpu/cpu.cfs_period_us", "100000\n");
  test::put(root / "cpu/job/cpu.cfs_quota_us", "150000\n");
  test::put(root / "cpu/job/cpu.cfs_period_us", "50000\n");
  EXPECT_EQ(control_group_limits(root / "version-1", root.path()).cores, 3);
  EXPECT_EQ(control_group_limits(root / "version-1", root.path()).memory, std::nullopt);
}

TEST(Platform, TheAffinityMaskHasTheCoresThatOpenMpSees) {
  EXPECT_EQ(static_cast<int>(platform::affinity_mask(getpid()).count()), omp_get_num_procs());
}

TEST(Platform, AnAnonymousFileKeepsItsBytesAndHasNoName) {
  for (const int file : {platform::open_anonymous_file(), platform::open_temporary_file()}) {
    ASSERT_EQ(write(file, "spin", 4), 4);
    struct stat status {};
    ASSERT_EQ(fstat(file, &status), 0);
    EXPECT_EQ(status.st_size, 4);
    EXPECT_EQ(status.st_nlink, 0U);
    close(file);
  }
}

}  // namespace
}  // namespace ising_holes::run

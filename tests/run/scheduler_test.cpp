#include "app/run/scheduler.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "app/run/cost.hpp"
#include "app/run/workload.hpp"
#include "app/store/chain_listing.hpp"
#include "model/error.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::run {
namespace {

study::Scan uneven_scan() {
  study::Scan scan;
  scan.geometries = {Model{2, 1, 2}};
  scan.sizes = {{2, 2}, {4, 8}, {8, 16}};
  scan.temperatures = {1.5, 2.0};
  scan.replicas = 2;
  scan.sweeps = 300;
  scan.thermalization = 20;
  return scan;
}

std::vector<Task> all_tasks(const study::Scan& scan) {
  return whole_tasks(study::chains_of({"", {scan}}));
}

TEST(Scheduler, SharesAreBalancedLongestFirstAndHoldEachChainOnce) {
  const std::vector<Task> tasks = all_tasks(uneven_scan());
  std::multiset<std::string> dealt;
  for (int part = 0; part < 5; ++part) {
    const std::vector<Task> share = share_of(tasks, part, 5);
    EXPECT_TRUE(std::ranges::is_sorted(share, std::greater(),
                                       [](const Task& task) { return work_of(task); }));
    EXPECT_LE(work_of(share), work_of(tasks) / 5 + work_of(tasks.back()));
    for (const Task& task : share) dealt.insert(store::folder_name(task.chain.spec));
  }
  EXPECT_EQ(dealt.size(), tasks.size());
  for (const Task& task : tasks) EXPECT_EQ(dealt.count(store::folder_name(task.chain.spec)), 1U);
  EXPECT_TRUE(share_of(tasks, 99, 100).empty());
}

TEST(Scheduler, AHotWolffChainHasAShardToItself) {
  study::Scan scan = uneven_scan();
  scan.sizes = {{8, 16}};
  scan.replicas = 1;
  scan.algorithms = {sim::Algorithm::wolff};
  scan.unit = Unit::tc;
  scan.temperatures = {0.5, 0.7, 0.9, 3};
  const std::vector<study::PlannedChain> chains = study::chains_of({"", {scan}});
  ASSERT_EQ(shard_of(chains, 0, 2).size(), 1U);
  EXPECT_EQ(shard_of(chains, 0, 2)[0].spec, chains[3].spec);
  EXPECT_EQ(shard_of(chains, 1, 2).size(), 3U);
}

TEST(Scheduler, ThreadsRunOneChainAtATimeIfOnlyOneFitsInMemory) {
  study::Scan scan = uneven_scan();
  scan.sweeps = scan.thermalization = 3;
  scan.checkpoint_seconds = 1e-9;
  const std::vector<Task> tasks = all_tasks(scan);
  const test::Scratch folder;
  std::int64_t most_unfinished = 0;
  const auto count_unfinished = [&](double) {
    most_unfinished = std::max<std::int64_t>(
        most_unfinished, std::ranges::count_if(tasks, [&](const Task& task) {
          const store::Listing listing =
              store::list_chain(store::folder_of(folder.path(), task.chain.spec), task.chain.spec);
          return !listing.checkpoints.empty() && listing.markers.empty();
        }));
  };
  EXPECT_TRUE(run_tasks(
      tasks, folder.path(),
      {.threads = 3, .memory = memory_needed(tasks.back().chain), .progress = count_unfinished}));
  EXPECT_EQ(most_unfinished, 1);
}

TEST(Scheduler, ThreadsMakeProgressEvenIfToldToStopAtOnce) {
  const study::Scan scan = uneven_scan();
  const test::Scratch folder;
  const std::vector<Task> tasks = all_tasks(scan);
  EXPECT_FALSE(run_tasks(tasks, folder.path(),
                         {.threads = 2, .memory = 1 << 30, .should_stop = [] { return true; }}));
  Workload workload{{"", {scan}}, folder.path(), study::chains_of({"", {scan}})};
  workload.read_progress();
  EXPECT_GT(workload.progress[0].sweeps, 0);
}

TEST(Scheduler, AStudyBeyondTheMemoryIsRefused) {
  study::Scan scan = uneven_scan();
  scan.sizes = {{100'000, 100'000}};
  EXPECT_THROW(require_memory(study::chains_of({"", {scan}}), 1 << 30), InputError);
}

TEST(Scheduler, ShardsWeighEachScanByItsOwnLength) {
  study::Scan brief = uneven_scan();
  brief.sizes = {{4, 8}};
  study::Scan lengthy = brief;
  lengthy.temperatures = {3};
  lengthy.replicas = 1;
  lengthy.sweeps = 10'000;
  const std::vector<study::PlannedChain> chains = study::chains_of({"", {brief, lengthy}});
  ASSERT_EQ(shard_of(chains, 0, 2).size(), 1U);
  EXPECT_EQ(shard_of(chains, 0, 2)[0].sweeps, 10'000);
}

}  // namespace
}  // namespace ising_holes::run

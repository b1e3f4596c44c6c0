#include "app/run/scheduler.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "app/run/cost.hpp"
#include "app/run/plan.hpp"
#include "app/store/chain_listing.hpp"
#include "model/error.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::run {
namespace {

study::Study uneven_study() {
  study::Study study;
  study.models = {{2, 1, 2}};
  study.sizes = {{2, 2}, {4, 8}, {8, 16}};
  study.temperatures = {1.5, 2.0};
  study.replicas = 2;
  study.sweeps = 300;
  study.thermalization = 20;
  return study;
}

std::vector<Task> all_tasks(const study::Study& study) {
  std::vector<Task> tasks;
  for (const study::PlannedChain& chain : chains_of(study))
    tasks.push_back({chain.spec, sweeps_per_chain(study)});
  return tasks;
}

TEST(Scheduler, SharesAreBalancedLongestFirstAndHoldEachChainOnce) {
  const std::vector<Task> tasks = all_tasks(uneven_study());
  std::multiset<std::string> dealt;
  for (int part = 0; part < 5; ++part) {
    const std::vector<Task> share = share_of(tasks, part, 5);
    EXPECT_TRUE(std::ranges::is_sorted(share, std::greater(),
                                       [](const Task& task) { return work_of(task); }));
    EXPECT_LE(work_of(share), work_of(tasks) / 5 + work_of(tasks.back()));
    for (const Task& task : share) dealt.insert(store::folder_name(task.spec));
  }
  EXPECT_EQ(dealt.size(), tasks.size());
  for (const Task& task : tasks) EXPECT_EQ(dealt.count(store::folder_name(task.spec)), 1U);
  EXPECT_TRUE(share_of(tasks, 99, 100).empty());
}

TEST(Scheduler, AHotWolffChainHasAShardToItself) {
  study::Study study = uneven_study();
  study.sizes = {{8, 16}};
  study.replicas = 1;
  study.algorithms = {sim::Algorithm::wolff};
  study.unit = study::Unit::tc;
  study.temperatures = {0.5, 0.7, 0.9, 3};
  const std::vector<study::PlannedChain> chains = chains_of(study);
  ASSERT_EQ(shard_of(chains, 0, 2).size(), 1U);
  EXPECT_EQ(shard_of(chains, 0, 2)[0].spec, chains[3].spec);
  EXPECT_EQ(shard_of(chains, 1, 2).size(), 3U);
}

TEST(Scheduler, ThreadsRunOneChainAtATimeIfOnlyOneFitsInMemory) {
  study::Study study = uneven_study();
  study.sweeps = study.thermalization = 3;
  study.checkpoint_seconds = 1e-9;
  const std::vector<Task> tasks = all_tasks(study);
  const test::Scratch folder;
  std::int64_t most_unfinished = 0;
  const auto count_unfinished = [&](double) {
    most_unfinished = std::max<std::int64_t>(
        most_unfinished, std::ranges::count_if(tasks, [&](const Task& task) {
          const store::Listing listing = store::list_chain(
              store::chains_folder(folder.path()) / store::folder_name(task.spec), task.spec);
          return !listing.checkpoints.empty() && listing.markers.empty();
        }));
  };
  EXPECT_TRUE(run_tasks(study, tasks, folder.path(),
                        {.threads = 3,
                         .memory = memory_needed(study, tasks.back().spec),
                         .progress = count_unfinished}));
  EXPECT_EQ(most_unfinished, 1);
}

TEST(Scheduler, ThreadsMakeProgressEvenIfToldToStopAtOnce) {
  const study::Study study = uneven_study();
  const test::Scratch folder;
  const std::vector<Task> tasks = all_tasks(study);
  EXPECT_FALSE(run_tasks(study, tasks, folder.path(),
                         {.threads = 2, .memory = 1 << 30, .should_stop = [] { return true; }}));
  Plan plan{study, folder.path(), chains_of(study)};
  plan.read_progress();
  EXPECT_GT(plan.progress[0].sweeps, 0);
}

TEST(Scheduler, AStudyBeyondTheMemoryIsRefused) {
  study::Study study = uneven_study();
  study.sizes = {{100'000, 100'000}};
  EXPECT_THROW(require_memory(study, chains_of(study), 1 << 30), InputError);
}

}  // namespace
}  // namespace ising_holes::run

#include "app/run/scheduler.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <numeric>
#include <queue>

#include "app/run/chain_run.hpp"

namespace ising_holes::run {
namespace {

/// Hands tasks to threads, one at a time and in order, as long as their chains fit in memory
/// together.
class Scheduler {
 public:
  Scheduler(std::span<const Task> tasks, const store::Path& folder, const SchedulerOptions& options)
      : tasks_(tasks), folder_(folder), options_(options), total_work_(work_of(tasks)) {}

  /// Runs tasks until none is left. Every thread calls this.
  void work() {
    while (const Task* task = take()) {
      std::exception_ptr error;
      bool complete = false;
      try {
        complete = run_task(*task);
      } catch (...) {
        error = std::current_exception();
        failed_ = true;
      }
      const std::scoped_lock lock(mutex_);
      if (!error_) error_ = error;
      if (complete) ++completed_;
      --running_;
      memory_in_use_ -= memory_needed(task->chain);
      memory_freed_.notify_all();
    }
  }

  /// Returns whether all tasks are complete, or rethrows the first failure.
  bool finish() {
    const std::scoped_lock lock(mutex_);
    if (error_) std::rethrow_exception(error_);
    return completed_ == tasks_.size();
  }

 private:
  [[nodiscard]] bool should_stop() const { return failed_ || options_.should_stop(); }

  /// Waits until the next task fits in memory, and returns it. Returns null when the thread should
  /// end.
  const Task* take() {
    std::unique_lock lock(mutex_);
    ++waiting_;
    memory_freed_.wait(lock, [&] {
      return next_ == tasks_.size() || running_ == 0 ||
             memory_in_use_ + memory_needed(tasks_[next_].chain) <= options_.memory;
    });
    --waiting_;
    // The first task starts in any case, so that every run makes progress.
    if (next_ == tasks_.size() || (next_ > 0 && should_stop())) return nullptr;
    ++running_;
    memory_in_use_ += memory_needed(tasks_[next_].chain);
    return &tasks_[next_++];
  }

  /// Once some threads have no task, because none is left or none fits, the running chains share
  /// all.
  int threads_per_chain() {
    const std::scoped_lock lock(mutex_);
    const bool threads_are_spare = next_ == tasks_.size() || waiting_ > 0;
    return threads_are_spare ? std::max(1, options_.threads / running_) : 1;
  }

  bool run_task(const Task& task) {
    std::int64_t left = task.sweeps;
    const double work_per_sweep = sweep_work(task.chain.spec);
    const auto advanced = [&](std::int64_t sweeps) {
      sweeps = std::min(sweeps, left);
      left -= sweeps;
      const std::scoped_lock lock(mutex_);
      work_done_ += static_cast<double>(sweeps) * work_per_sweep;
      if (total_work_ > 0) options_.progress(work_done_ / total_work_);
    };
    const bool complete =
        run_chain(task.chain, folder_,
                  {[&] { return should_stop(); }, [&] { return threads_per_chain(); }, advanced});
    if (complete) advanced(left);  // A target_error may have ended the chain early.
    return complete;
  }

  std::span<const Task> tasks_;
  const store::Path& folder_;
  const SchedulerOptions& options_;
  const double total_work_;
  std::atomic<bool> failed_ = false;

  std::mutex mutex_;  ///< Guards all below.
  std::condition_variable memory_freed_;
  std::size_t next_ = 0;
  std::size_t completed_ = 0;
  int running_ = 0;
  int waiting_ = 0;
  std::int64_t memory_in_use_ = 0;
  double work_done_ = 0;
  std::exception_ptr error_;
};

/// Gives each item, from the most work to the least, to the part that has the least so far. Returns
/// the indices of those that one part gets.
template <class Item, class Work>
std::vector<std::size_t> deal(const std::vector<Item>& items, Work work, std::int64_t part,
                              std::int64_t parts) {
  std::vector<double> works(items.size());
  std::ranges::transform(items, works.begin(), work);
  std::vector<std::size_t> order(works.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return works[i]; });
  using Load = std::pair<double, std::int64_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (std::int64_t k = 0; k < std::min<std::int64_t>(parts, std::ssize(works)); ++k)
    loads.emplace(0, k);
  std::vector<std::size_t> share;
  for (const std::size_t i : order) {
    const auto [load, lightest] = loads.top();
    loads.pop();
    loads.emplace(load + works[i], lightest);
    if (lightest == part) share.push_back(i);
  }
  return share;
}

}  // namespace

std::vector<Task> share_of(const std::vector<Task>& tasks, std::int64_t part, std::int64_t parts) {
  const auto work = [](const Task& task) { return work_of(task); };
  std::vector<Task> share;
  for (const std::size_t i : deal(tasks, work, part, parts)) share.push_back(tasks[i]);
  return share;
}

std::vector<study::PlannedChain> shard_of(const std::vector<study::PlannedChain>& chains,
                                          std::int64_t part, std::int64_t parts,
                                          bool as_release_1_0) {
  const auto per_sweep = as_release_1_0 ? sweep_work_of_release_1_0 : sweep_work;
  // Relative to the longest, the lengths of a study without scans are all exactly 1. They leave
  // out the thermalization, so that sweeps_factor moves no chain to another shard.
  std::int64_t longest = 1;
  for (const study::PlannedChain& chain : chains) longest = std::max(longest, chain.sweeps);
  const auto work = [&](const study::PlannedChain& chain) {
    return per_sweep(chain.spec) *
           (static_cast<double>(chain.sweeps) / static_cast<double>(longest));
  };
  std::vector<std::size_t> own = deal(chains, work, part, parts);
  std::ranges::sort(own);
  std::vector<study::PlannedChain> shard(own.size());
  std::ranges::transform(own, shard.begin(), [&](std::size_t i) { return chains[i]; });
  return shard;
}

bool run_tasks(std::span<const Task> tasks, const store::Path& folder,
               const SchedulerOptions& options) {
  Scheduler scheduler(tasks, folder, options);
  const int workers = static_cast<int>(std::min<std::size_t>(options.threads, tasks.size()));
  if (workers <= 1) {
    scheduler.work();  // Outside any parallel region, the chain's own threads are cheaper to start.
  } else {
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(2);
#pragma omp parallel num_threads(workers)
    scheduler.work();
    omp_set_max_active_levels(levels);
  }
  return scheduler.finish();
}

}  // namespace ising_holes::run

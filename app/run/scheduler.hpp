#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "app/run/cost.hpp"
#include "app/store/files.hpp"
#include "app/study/callback.hpp"

namespace ising_holes::run {

/// Deals the tasks, longest first, each to the part with the least work so far, and returns those
/// of one part in that order. Equal arguments give equal shares on any machine.
std::vector<Task> share_of(const std::vector<Task>& tasks, std::int64_t part, std::int64_t parts);

/// The chains of one shard, in their own order. Unlike a rank's share it does not depend on what is
/// stored, so shards may start at different times. A study that release 1.0 began must be
/// divided as that release did, or its remaining shards would miss some chains.
std::vector<study::PlannedChain> shard_of(const std::vector<study::PlannedChain>& chains,
                                          std::int64_t part, std::int64_t parts,
                                          bool as_release_1_0 = false);

struct SchedulerOptions {
  int threads = 1;
  std::int64_t memory = 0;  ///< Chains that run side by side stay within this many bytes.
  study::Callback<bool()> should_stop{};
  /// Called with the fraction done, from one thread at a time.
  study::Callback<void(double)> progress{};
};

/// Runs the tasks in order, one to a thread. Threads that have no chain of their own, for lack of
/// chains or of memory, help inside the lattices of the rest. Returns whether all are complete.
/// If one fails, the others save and stop before its exception is rethrown.
bool run_tasks(std::span<const Task> tasks, const store::Path& folder,
               const SchedulerOptions& options);

}  // namespace ising_holes::run

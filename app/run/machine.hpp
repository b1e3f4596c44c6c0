#pragma once

#include <cstdint>
#include <optional>

#include "app/store/files.hpp"

/// What this process may use of the machine.
namespace ising_holes::run {

/// The tightest limits of a process's control groups, of either version, and of their parents.
struct GroupLimits {
  std::optional<std::int64_t> memory;  ///< In bytes.
  std::optional<double> cores;         ///< The CPU quota divided by its period.
};

/// `membership` lists the process's groups, and `root` is where they are mounted.
GroupLimits control_group_limits(const store::Path& membership = "/proc/self/cgroup",
                                 const store::Path& root = "/sys/fs/cgroup");

/// The bytes for the chains of one of `processes` on this machine. They share the machine's memory
/// and the control group's limit, while each has its own `ulimit`.
std::int64_t memory_available(int processes = 1);

/// The number of cores in the affinity mask of the process that started this one.
int cores_of_parent();

struct Cores {
  int own = 1;        ///< In this process's affinity mask.
  int joint = 1;      ///< In the masks of all the run's processes on this machine together.
  int processes = 1;  ///< How many those are.
  std::optional<double> quota{};
};

/// The threads that one process should use: its share of the cores and the quota, and at least one.
int thread_share(const Cores& cores);

/// How many of `wanted` threads, this one included, the system lets this process have at once.
/// OpenMP ends the whole process if it cannot start one, so this finds out by starting others.
int threads_allowed(int wanted);

}  // namespace ising_holes::run

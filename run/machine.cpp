#include "run/machine.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "platform/platform.hpp"
#include "study/values.hpp"

namespace ising_holes::run {
namespace {

template <class Number>
void tighten(std::optional<Number>& limit, Number value) {
  if (value > 0) limit = std::min(limit.value_or(value), value);
}

/// A group has the files of one version only. "No limit" is written as "max" or -1.
void read_limits(const store::Path& group, GroupLimits& limits) {
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    if (std::int64_t bytes = 0; std::ifstream(group / name) >> bytes) tighten(limits.memory, bytes);
  }
  double quota = 0;
  double period = 0;
  if (std::ifstream(group / "cpu.max") >> quota >> period ||
      (std::ifstream(group / "cpu.cfs_quota_us") >> quota &&
       std::ifstream(group / "cpu.cfs_period_us") >> period)) {
    tighten(limits.cores, quota / period);
  }
}

}  // namespace

GroupLimits control_group_limits(const store::Path& membership, const store::Path& root) {
  GroupLimits limits;
  std::ifstream groups(membership);
  // Each line is NUMBER:CONTROLLERS:PATH. Version 2 names no controllers.
  for (std::string line; std::getline(groups, line);) {
    const auto fields = study::split(line, ':');
    if (fields.size() != 3) continue;
    for (const std::string_view controller : study::split(fields[1], ',')) {
      if (!controller.empty() && controller != "memory" && controller != "cpu") continue;
      for (store::Path group = store::Path(fields[2]).relative_path();;
           group = group.parent_path()) {
        read_limits(root / controller / group, limits);
        if (group.empty()) break;
      }
    }
  }
  return limits;
}

std::int64_t memory_available(int processes) {
  const std::int64_t physical = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  std::int64_t least =
      std::min(physical, control_group_limits().memory.value_or(physical)) / processes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur < static_cast<rlim_t>(least)) {
      least = static_cast<std::int64_t>(limit.rlim_cur);
    }
  }
  return least / 10 * 9;  // The rest is for the program itself.
}

int cores_of_parent() { return platform::count_cores(platform::affinity_mask(getppid())); }

int thread_share(const Cores& cores) {
  int joint = std::max(cores.own, cores.joint);
  if (cores.quota && *cores.quota < joint) joint = static_cast<int>(std::ceil(*cores.quota));
  return std::clamp(joint / cores.processes, 1, cores.own);
}

int threads_allowed(int wanted) {
  std::mutex counting;
  std::vector<std::jthread> others;
  others.reserve(wanted);
  const std::scoped_lock lock(counting);  // The others wait for it, and so all exist at once.
  try {
    while (std::ssize(others) + 1 < wanted)
      others.emplace_back([&] { const std::scoped_lock waiting(counting); });
  } catch (const std::system_error&) {  // The limit is reached.
  }
  return static_cast<int>(others.size()) + 1;
}

}  // namespace ising_holes::run

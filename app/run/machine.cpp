#include "app/run/machine.hpp"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <sstream>
#include <vector>

#include "app/platform/platform.hpp"
#include "app/study/values.hpp"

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

/// OMP_STACKSIZE is a number and one of the letters B, K, M and G, with K as the default.
std::optional<std::size_t> openmp_stack_bytes() {
  const char* text = std::getenv("OMP_STACKSIZE");
  std::istringstream setting(text == nullptr ? "" : text);
  std::size_t count = 0;
  char unit = 'K';
  if (!(setting >> count)) return std::nullopt;
  setting >> unit;
  const std::size_t power = std::string_view("BKMGbkmg").find(unit);
  if (power == std::string_view::npos) return std::nullopt;
  return count << 10 * (power % 4);
}

}  // namespace

GroupLimits control_group_limits(const store::Path& membership, const store::Path& root) {
  GroupLimits limits;
  std::ifstream groups(membership);
  // Each line is NUMBER:CONTROLLERS:PATH, and the path may have colons. Version 2 names no
  // controllers.
  for (std::string line; std::getline(groups, line);) {
    const auto fields = study::split(line, ':');
    if (fields.size() < 3) continue;
    const store::Path path = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (const std::string_view controller : study::split(fields[1], ',')) {
      if (!controller.empty() && controller != "memory" && controller != "cpu") continue;
      for (store::Path group = path.relative_path();; group = group.parent_path()) {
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

int cores_of_parent() { return static_cast<int>(platform::affinity_mask(getppid()).count()); }

int thread_share(const Cores& cores) {
  int joint = std::max(cores.own, cores.joint);
  if (cores.quota && *cores.quota < joint) joint = static_cast<int>(std::ceil(*cores.quota));
  return std::clamp(joint / cores.processes, 1, cores.own);
}

// These are POSIX threads, since std::thread takes no stack size, and leaves an arena of malloc's
// behind that counts against `ulimit -v`.
int threads_allowed(int wanted) {
  std::vector<pthread_t> others;
  others.reserve(wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  if (const auto bytes = openmp_stack_bytes()) pthread_attr_setstacksize(&attributes, *bytes);
  const auto wait = [](void* mutex) -> void* {
    const std::scoped_lock waiting(*static_cast<std::mutex*>(mutex));
    return nullptr;
  };
  std::mutex counting;  // The others wait for it, and so all exist at once.
  counting.lock();
  pthread_t other{};
  while (std::ssize(others) + 1 < wanted &&
         pthread_create(&other, &attributes, wait, &counting) == 0)
    others.push_back(other);
  counting.unlock();
  for (const pthread_t thread : others) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return static_cast<int>(others.size()) + 1;
}

}  // namespace ising_holes::run

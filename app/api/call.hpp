#pragma once

#include <stdexcept>
#include <string_view>

#include "analysis/parallel.hpp"
#include "app/run/affinity.hpp"
#include "app/run/launcher.hpp"
#include "app/store/files.hpp"
#include "app/study/study_file.hpp"

/// One function for each thing that a user can ask. Each returns data, prints nothing, installs no
/// signal handler and keeps no state. Bad input is an InputError or an exact::AccuracyError, and
/// trouble with a file is a FileError. This header has what all the calls share.
namespace ising_holes::api {

using store::Path;
using store::with_home_folder;
using study::Callback;
using study::Warn;

/// Says whether the caller wants a call to end early. It is asked often, from any thread, and must
/// not throw.
using ShouldStop = Callback<bool()>;

/// Thrown by a call that ended early because ShouldStop said so. No stored work is lost.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped on request") {}
};

void throw_if_stopped(const ShouldStop& should_stop);

/// While one lives, the calls of this thread can be stopped between any two points that they
/// compute in parallel.
struct StopScope : analysis::LoopCheck {
  explicit StopScope(const ShouldStop& should_stop)
      : LoopCheck([should_stop] { throw_if_stopped(should_stop); }) {}
};

/// While one lives, the calls of this thread use so many threads. With 0 that is
/// run::choose_threads' default, which never exceeds what omp_set_num_threads has set on this
/// thread. It throws InputError if the system cannot start the threads that were asked for.
class ThreadCount {
 public:
  explicit ThreadCount(int threads, const run::Launch& launch = {}, const Warn& warn = {});
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount();

  [[nodiscard]] static int current();

 private:
  int before_;
};

/// Ends the threads that OpenMP keeps for this thread's next parallel region. A process that is
/// forked without this waits for them for ever.
void end_idle_threads();

std::string_view version();

using run::note_inherited_cores;
using run::restart_if_bound;
using sim::instruction_set;

}  // namespace ising_holes::api

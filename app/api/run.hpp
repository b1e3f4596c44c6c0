#pragma once

#include <cmath>
#include <optional>
#include <variant>

#include "app/api/results.hpp"
#include "app/api/study.hpp"
#include "app/run/launcher.hpp"

namespace ising_holes::api {

using run::join_ranks;
using run::Launch;
using run::Shard;

struct RunOptions {
  Path folder{};
  Path input{};                  ///< The file that the study was read from. It is never written to.
  int threads = 0;               ///< 0 for this process's share of the machine.
  double time_limit = HUGE_VAL;  ///< Seconds from the call. It does not cut the analysis short.
  std::optional<Shard> shard{};
  bool dry_run = false;  ///< Only find the costs, and write nothing.
  /// Its `warn` and `should_stop` serve the whole run.
  AnalysisOptions analysis{};

  /// From join_ranks(), to share the run with the other processes of a launcher, which must all
  /// make the same call. If the call throws, the caller should report the error and then call
  /// launch->ranks->abort, since other ranks may still be at work.
  Launch* launch = nullptr;

  // Only rank 0 calls the first three.

  /// Called before anything is written, with the threads of each rank.
  Callback<void(const Workload& workload, int threads)> on_workload{};
  /// Called if the folder held another study, with the name under which its record is kept.
  Callback<void(const Path& kept)> on_changed_study{};
  /// Called from one thread at a time, with the fractions done of the study and of this call's
  /// work.
  Callback<void(double of_study, double of_call)> on_progress{};
  /// Called with true before the first sweep, and with false once all sweeps are stored. At other
  /// times the process may be ended without loss.
  Callback<void(bool simulating)> on_simulating{};
};

/// The arguments that both front ends give a run, and the options that follow from them.
Options run_arguments();
RunOptions run_options(const Arguments& arguments);

/// A shard has run all its chains. It does not analyze them.
struct ShardDone {
  Workload workload{};
  Shard shard{};
  Progress progress{};
};

struct DryRun {
  Workload workload{};
  int threads = 0;  ///< Of all ranks together.
  Costs costs{};
};

/// The run was ended by should_stop or the time limit, with everything saved.
struct RunStopped {};

/// This process is not rank 0, which has the result.
struct OtherRank {};

using RunResult = std::variant<StudyResults, ShardDone, DryRun, RunStopped, OtherRank>;

/// Simulates what the folder lacks of the study, analyzes it, and writes the results and the
/// report. The same call resumes a run that was stopped, and gives the bytes of an undisturbed one.
/// It reports a stop by its result, and never throws Stopped.
RunResult run_study(const study::Study& study, const RunOptions& options);

}  // namespace ising_holes::api

#include "app/api/run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <thread>

#include "app/api/writing.hpp"
#include "app/report/tables/text.hpp"
#include "app/run/chain_series.hpp"
#include "app/run/cost.hpp"
#include "app/run/machine.hpp"
#include "app/run/scheduler.hpp"
#include "app/store/checksum.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

using Clock = std::chrono::steady_clock;

const Argument<bool> dry_run_argument =
    switch_named("dry_run", "Show the chains and their time, memory and disk; write nothing");
const Argument<std::optional<double>> time_limit_argument{
    {"time_limit", "TIME", "Save and exit 75 after this long, as in 90m, 01:30:00 or 1-12"},
    one(study::as_duration)};

/// Ranks compare this to be sure that they have the same chains.
std::int64_t checksum_of(const std::vector<study::PlannedChain>& chains) {
  std::uint32_t sum = 0;
  for (const auto& chain : chains) sum = store::checksum(store::folder_name(chain.spec), sum);
  return sum;
}

/// Calls `simulating` with true now, and with false at the end of its scope.
class SimulatingScope {
 public:
  explicit SimulatingScope(const Callback<void(bool)>& simulating) : simulating_(simulating) {
    simulating_(true);
  }
  SimulatingScope(const SimulatingScope&) = delete;
  SimulatingScope& operator=(const SimulatingScope&) = delete;
  ~SimulatingScope() { simulating_(false); }

 private:
  const Callback<void(bool)>& simulating_;
};

/// One process's part in a run, as the steps that run_study takes in turn.
class Runner {
 public:
  Runner(const study::Study& study, const RunOptions& options, Launch& launch)
      : options_(options), launch_(launch), has_other_ranks_(launch.ranks->count() > 1) {
    workload_.study = study;
    workload_.folder = options.folder;
  }

  /// Chooses this process's chains, threads and memory. Every rank does this.
  void choose_share(const Warn& warn) {
    if (workload_.folder.empty()) throw InputError("the path of the results folder is empty");
    instruction_set();  // Refuses a wrong ISING_HOLES_SIMD before anything is written.
    shard_ = run::choose_shard(options_.shard, launch_, warn);
    threads_.emplace(options_.threads, launch_, warn);
    all_threads_ = ThreadCount::current() * launch_.ranks->count();
    const std::vector<study::PlannedChain> all = study::chains_of(workload_.study);
    workload_.chains = run::shard_of(all, shard_.index, shard_.count,
                                     store::begun_by_release_1_0(workload_.folder));
    memory_ = run::memory_available(run::processes_here(launch_));
    run::require_memory(workload_.chains, memory_);
    run::require_memory_for_maps(all, run::memory_available());
  }

  /// Looks at what is stored, and writes nothing.
  void inspect_folder() {
    workload_.read_progress();
    run::require_disk_for_maps(workload_.rest, store::free_bytes(workload_.folder));
    options_.on_workload(workload_, ThreadCount::current());
    run::mention_other_chains(workload_.study, workload_.folder, options_.analysis.warn);
    const auto begun = [&](std::size_t i) { return workload_.rest[i].chain.spec; };
    run::mention_other_series(workload_.chains, begun, options_.analysis.warn);
  }

  [[nodiscard]] DryRun dry_run() const {
    Costs costs = costs_of(workload_, all_threads_, options_.analysis.report);
    return {workload_, all_threads_, std::move(costs)};
  }

  /// Makes the folder ready. Returns what all ranks need to know: the sweeps left of each chain, or
  /// -1 if it needs nothing at all, and then the checksum of the chains.
  std::vector<std::int64_t> prepare_folder() {
    const bool adds_sweeps = workload_.chains_left() > 0;
    store::require_free_result_names(workload_.folder, options_.analysis.report);
    const std::optional<Path> kept = store::begin_run(
        workload_.study, workload_.folder, options_.input, adds_sweeps, options_.analysis.warn);
    if (kept) options_.on_changed_study(*kept);
    if (adds_sweeps && shard_.count == 1)
      store::note_start(workload_.study, workload_.folder, workload_.work_left());
    std::vector<std::int64_t> left;
    for (std::size_t i = 0; i < workload_.chains.size(); ++i) {
      const std::int64_t sweeps = workload_.rest[i].sweeps;
      left.push_back(sweeps > 0 || !workload_.progress[i].joined ? sweeps : -1);
    }
    left.push_back(checksum_of(workload_.chains));
    return left;
  }

  /// Runs this rank's share of the chains. Returns whether all ranks have finished theirs.
  bool simulate(const std::vector<std::int64_t>& left) {
    run::Ranks& ranks = *launch_.ranks;
    if (left.size() != workload_.chains.size() + 1 || left.back() != checksum_of(workload_.chains))
      throw InputError("the ranks have read different studies or shards; give all the same");
    std::vector<run::Task> tasks;
    for (std::size_t i = 0; i < workload_.chains.size(); ++i) {
      if (left[i] >= 0) tasks.push_back({workload_.chains[i], left[i]});
    }
    const ShouldStop& told_to_stop = options_.analysis.should_stop;
    run::SchedulerOptions scheduling{ThreadCount::current(), memory_};
    scheduling.should_stop = [&] {
      return told_to_stop() ||
             std::chrono::duration<double>(Clock::now() - start_).count() >= options_.time_limit;
    };
    if (ranks.rank() == 0) {
      scheduling.progress = [&, before = workload_.fraction_done()](double fraction) {
        options_.on_progress(std::lerp(before, 1.0, fraction), fraction);
      };
    }
    const SimulatingScope scope(options_.on_simulating);
    const bool complete = run::run_tasks(run::share_of(tasks, ranks.rank(), ranks.count()),
                                         workload_.folder, scheduling);
    return ranks.all(complete && !told_to_stop());
  }

  /// Analyzes the complete study or, for a shard, only says that it is done.
  RunResult finish() {
    find_finished_chains();
    if (shard_.count > 1) {
      Progress progress = progress_of(workload_);
      return ShardDone{workload_, shard_, std::move(progress)};
    }
    store::forget_start(workload_.folder);
    const AnalysisOptions& analysis = options_.analysis;
    try {
      StudyResults results = results_of(workload_.study, workload_.folder, analysis);
      write_results(results, workload_.folder, analysis, [&](const ResultFiles& files) {
        store::end_run(workload_.study, workload_.folder, options_.input, files, analysis.warn);
        return true;
      });
      return results;
    } catch (const Stopped&) {
      return RunStopped{};
    }
  }

 private:
  /// On NFS this machine may still remember that another rank's folder did not exist, until chains/
  /// is changed from here or some time has passed. So it is touched, for up to ten seconds.
  void find_finished_chains() {
    const Path chains = store::chains_folder(workload_.folder);
    for (int attempt = 0; attempt < (has_other_ranks_ ? 10 : 1); ++attempt) {
      if (attempt > 0) std::this_thread::sleep_for(std::chrono::seconds(1));
      if (has_other_ranks_) store::require_writable(chains);
      workload_.recount_sweeps();
      if (workload_.chains_left() == 0) return;
    }
    throw FileError(fmt::format(
        "the run has finished, but {} of its {} cannot be found in {}. All ranks must see that "
        "same folder, and a network file system may be slow to show it. Give the same command "
        "again",
        workload_.chains_left(), report::count_text(workload_.chains.size(), "chain"),
        chains.string()));
  }

  const RunOptions& options_;
  Launch& launch_;
  const bool has_other_ranks_;
  const Clock::time_point start_ = Clock::now();
  std::optional<ThreadCount> threads_;
  std::int64_t memory_ = 0;
  int all_threads_ = 0;
  Workload workload_;
  Shard shard_;
};

/// Ends MPI, which every rank must do at the same step.
void leave_ranks(Launch& launch) { launch.ranks = std::make_unique<run::Ranks>(); }

}  // namespace

Options run_arguments() {
  return {dry_run_argument, time_limit_argument, threads_argument, formula_argument,
          report_argument};
}

RunOptions run_options(const Arguments& arguments) {
  RunOptions options;
  options.threads = arguments[threads_argument];
  options.time_limit = arguments[time_limit_argument].value_or(HUGE_VAL);
  options.dry_run = arguments[dry_run_argument];
  options.analysis = analysis_options(arguments);
  return options;
}

RunResult run_study(const study::Study& study, const RunOptions& options) {
  Launch alone;
  Launch& launch = options.launch != nullptr ? *options.launch : alone;
  Runner runner(study, options, launch);

  // Rank 0 alone looks at the request and the folder first, so that a mistake is reported once.
  const bool leads = launch.ranks->rank() == 0;
  std::vector<std::int64_t> left;
  std::exception_ptr failure;
  try {
    if (leads) {
      runner.choose_share(options.analysis.warn);
      runner.inspect_folder();
      if (!options.dry_run) left = runner.prepare_folder();
    }
  } catch (...) {
    failure = std::current_exception();
  }
  if (!launch.ranks->all(!failure && !options.dry_run)) {
    leave_ranks(launch);
    if (failure) std::rethrow_exception(failure);
    if (leads && options.dry_run) return runner.dry_run();
    return OtherRank{};
  }

  launch.ranks->broadcast(left);
  if (!leads) runner.choose_share({});
  const bool complete = runner.simulate(left);
  leave_ranks(launch);
  if (!leads) return OtherRank{};
  return complete ? runner.finish() : RunStopped{};
}

}  // namespace ising_holes::api

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <thread>

#include "cli/commands.hpp"
#include "cli/conclusion.hpp"
#include "cli/options.hpp"
#include "cli/plan.hpp"
#include "cli/progress_bar.hpp"
#include "cli/stop.hpp"
#include "report/text.hpp"
#include "study/cost.hpp"
#include "study/launcher.hpp"
#include "study/machine.hpp"
#include "study/results_folder.hpp"
#include "study/seal.hpp"
#include "study/study_file.hpp"
#include "study/values.hpp"

namespace ising_holes::cli {
namespace {

using Clock = std::chrono::steady_clock;
using report::count_text;

constexpr const char* examples = R"(  ising-holes run study.toml
  ising-holes run study.toml --set simulation.sweeps=1e6 --time-limit 90m
  ising-holes run study.toml --shard 0/4
  mpirun -n 4 ising-holes run study.toml)";

struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

Shard parse_shard(const std::string& text) {
  const auto parts = study::split(text, '/');
  if (parts.size() != 2)
    throw InputError(fmt::format("\"{}\" is not I/K; write 0/4 for the first of four", text));
  const Shard shard{study::parse_count(parts[0], 0), study::parse_count(parts[1], 1)};
  if (shard.index < shard.count) return shard;
  throw InputError(fmt::format("shards count from 0, so the last of {0} is {1}/{0}", shard.count,
                               shard.count - 1));
}

/// What the command line and the study file ask for.
struct Request {
  Plan plan;  ///< With the chains of this shard, and as yet without their progress.
  Conclusion conclusion;
  study::Path file;
  Shard shard;
  double time_limit = HUGE_VAL;
  std::int64_t memory = 0;
};

/// The shard that was asked for or, among processes that MPI cannot join, that of this one's rank.
Shard choose_shard(const Arguments& arguments, const study::Launch& launch) {
  const study::Launcher& launcher = launch.launcher;
  const Shard asked = arguments.parse("--shard", parse_shard, "0/1");
  if (launch.obstacle.empty()) return asked;
  const std::string cause =
      fmt::format("{} processes were started together, but {}", launcher.count, launch.obstacle);
  if (arguments.has("--shard")) {
    if (launcher.rank == 1 && asked.index != 1) {
      print_warning(cause + ". Each needs a --shard or a study of its own, or work is done twice.");
    }
    return asked;
  }
  if (!launcher.rank) {
    throw InputError(fmt::format("{0}. Give each a --shard of its own, from 0/{1} to {2}/{1}",
                                 cause, launcher.count, launcher.count - 1));
  }
  if (launcher.rank == 0) {
    print_warning(cause +
                  ", so each runs one shard of the study. If each has a study of its own, give "
                  "--shard 0/1.");
  }
  return {*launcher.rank, launcher.count};
}

int processes_here(const study::Launch& launch) {
  return launch.obstacle.empty() ? launch.ranks->count_here() : launch.launcher.count_here;
}

void choose_threads(const Arguments& arguments, const study::Launch& launch) {
  const study::Launcher& launcher = launch.launcher;
  const study::Cores cores{
      omp_get_num_procs(),
      launch.obstacle.empty() ? launch.ranks->cores_here() : launcher.cores_here,
      processes_here(launch), study::control_group_limits().cores};
  const bool chosen = arguments.has("--threads") || std::getenv("OMP_NUM_THREADS") != nullptr;
  if (!chosen) omp_set_num_threads(study::thread_share(cores));
  apply_threads(arguments);
  const int unbound =
      study::thread_share({launcher.cores_here, launcher.cores_here, cores.processes, cores.quota});
  if (launcher.kind == study::Launcher::open_mpi && launcher.rank == 0 &&
      cores.own < std::min(launcher.cores_here, chosen ? omp_get_max_threads() : unbound)) {
    print_warning(
        fmt::format("mpirun has bound each rank to {} of {}; give it --bind-to none to use more.",
                    cores.own, count_text(launcher.cores_here, "core")));
  }
}

double read_time_limit(const Arguments& arguments, bool echo) {
  if (!arguments.has("--time-limit")) return HUGE_VAL;
  const double seconds = arguments.parse("--time-limit", study::parse_duration);
  const std::string typed(study::trim(arguments.text("--time-limit")));
  const bool bare = typed.find_first_not_of("0123456789.") == std::string::npos;
  if (echo) {
    print_status(fmt::format(
        "The time limit is {}{}.\n", study::spell_duration(seconds),
        bare ? fmt::format(" (a bare number is seconds here; for minutes, write {}m)", typed)
             : ""));
  }
  return seconds;
}

Request read_request(const Arguments& arguments, const study::Launch& launch) {
  const study::Ranks& ranks = *launch.ranks;
  Request request;
  request.conclusion = read_conclusion(arguments);
  request.shard = choose_shard(arguments, launch);
  request.time_limit = read_time_limit(arguments, ranks.rank() == 0);
  choose_threads(arguments, launch);
  sim::instruction_set();  // Refuses a wrong ISING_HOLES_SIMD before anything is written.

  Plan& plan = request.plan;
  const study::Path& file = request.file = read_path(arguments, "STUDY.toml");
  plan.folder = read_path(arguments, "--out", study::Path("results") / file.stem());
  plan.study = study::load_study(
      file, arguments.has("--set") ? arguments.given.at("--set") : std::vector<std::string>{},
      ranks.rank() == 0 ? print_warning : study::Warn());
  plan.chains =
      study::shard_of(study::chains_of(plan.study), request.shard.index, request.shard.count,
                      study::OwnFiles(plan.folder).begun_by_release_1_0());
  request.memory = study::memory_available(processes_here(launch));
  study::require_memory(plan.study, plan.chains, request.memory);
  return request;
}

/// Looks at what is stored and says what is about to happen. Nothing is written yet.
void announce(Plan& plan, const study::Ranks& ranks) {
  plan.progress = study::survey(plan.study, plan.chains, plan.folder);
  print_status(fmt::format("{} of {} to run, on {}{} ({}):\n{}", plan.chains_left(),
                           count_text(plan.chains.size(), "chain"),
                           ranks.count() > 1 ? count_text(ranks.count(), "rank") + " of " : "",
                           count_text(omp_get_max_threads(), "thread"), sim::instruction_set(),
                           describe(plan.study)));
  mention_other_chains(plan.study, plan.folder);
  print_status("\n");
}

/// Ranks compare this to be sure that they have the same chains.
std::int64_t checksum_of(const std::vector<study::PlannedChain>& chains) {
  std::uint32_t sum = 0;
  for (const auto& chain : chains) sum = study::checksum(study::folder_name(chain.spec), sum);
  return sum;
}

/// Makes the folder ready. Returns the sweeps left of each chain, or -1 if it needs nothing at all,
/// and then the checksum of the chains.
std::vector<std::int64_t> prepare(const Request& request) {
  const Plan& plan = request.plan;
  study::OwnFiles files(plan.folder, print_warning);
  study::require_free_result_names(files, request.conclusion.report);
  if (const auto kept = study::record_study(plan.study, files, request.file)) {
    print_status(
        fmt::format("The study has changed; its earlier form is kept as {}\n\n", kept->string()));
  }
  if (plan.chains_left() > 0) study::remove_results(files);
  if (plan.chains_left() > 0 && request.shard.count == 1)
    study::note_start(plan.folder, plan.work_left());
  std::vector<std::int64_t> left;
  left.reserve(plan.progress.size());
  for (const study::ChainProgress& chain : plan.progress)
    left.push_back(chain.remaining > 0 || !chain.tidy ? chain.remaining : -1);
  left.push_back(checksum_of(plan.chains));
  return left;
}

/// Runs this rank's share of the chains. Returns whether all ranks have finished theirs.
bool simulate(const Request& request, const std::vector<std::int64_t>& left, study::Ranks& ranks,
              Clock::time_point start) {
  const Plan& plan = request.plan;
  if (left.size() != plan.chains.size() + 1 || left.back() != checksum_of(plan.chains))
    throw InputError("the ranks have read different studies or shards; give all the same");
  std::vector<study::Task> tasks;
  for (std::size_t i = 0; i < plan.chains.size(); ++i) {
    if (left[i] >= 0) tasks.push_back({plan.chains[i].spec, left[i]});
  }
  const DeferredStop stop;
  ProgressBar bar(ranks.rank() == 0 ? plan.fraction_done() : 0);
  const auto should_stop = [&] {
    return DeferredStop::requested() ||
           std::chrono::duration<double>(Clock::now() - start).count() >= request.time_limit;
  };
  const auto show = [&](double fraction) {
    if (ranks.rank() == 0) bar.show(fraction);
  };
  const bool complete =
      study::run_tasks(plan.study, study::share_of(tasks, ranks.rank(), ranks.count()), plan.folder,
                       {omp_get_max_threads(), request.memory, should_stop, show});
  return ranks.all(complete && !DeferredStop::requested());
}

/// Looks for the chains that have just been completed. On NFS this machine may still remember that
/// another rank's folder did not exist, until chains/ is changed from here or some time has passed.
void find_finished_chains(Plan& plan, bool other_ranks) {
  for (int attempts = other_ranks ? 10 : 1;; std::this_thread::sleep_for(std::chrono::seconds(1))) {
    if (other_ranks) study::require_writable(study::chains_folder(plan.folder));
    plan.progress = study::survey(plan.study, plan.chains, plan.folder, 0);
    if (plan.chains_left() == 0) return;
    if (--attempts == 0) break;
  }
  throw FileError(fmt::format(
      "the run has finished, but {} of its {} cannot be found in {}. All ranks must see that same "
      "folder, and a network file system may be slow to show it. Give the same command again",
      plan.chains_left(), count_text(plan.chains.size(), "chain"),
      study::chains_folder(plan.folder).string()));
}

int finish(Request& request, bool complete, bool other_ranks) {
  Plan& plan = request.plan;
  if (!complete) {
    print_status("Stopped, with everything saved. Give the same command to go on.\n");
    return exit_code::stopped;
  }
  find_finished_chains(plan, other_ranks);
  if (request.shard.count == 1) {
    study::forget_start(plan.folder);
    // Another job may have recorded its own study in this folder meanwhile.
    study::OwnFiles files(plan.folder, print_warning);
    study::record_study(plan.study, files, request.file);
    return conclude(plan.study, study::open_chains(plan.study, plan.folder), files,
                    request.conclusion);
  }
  print_progress(plan, request.conclusion.format);
  print_status(fmt::format("Shard {}/{} is done. When all are: ising-holes analyze {}\n",
                           request.shard.index, request.shard.count,
                           shell_word(plan.folder.string())));
  return exit_code::done;
}

/// Rank 0 alone looks at the input first and speaks, so that a mistake is reported once.
int run_study(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  handle_stop_signals();
  study::Launch launch = study::join_ranks();
  std::unique_ptr<study::Ranks>& ranks = launch.ranks;
  const bool other_ranks = ranks->count() > 1;
  const bool leads = ranks->rank() == 0;
  std::optional<Request> request;
  std::vector<std::int64_t> left;
  int code = exit_code::done;
  bool goes_on = !leads;
  if (leads) {
    try {
      request = read_request(arguments, launch);
      announce(request->plan, *ranks);
      if (arguments.has("--dry-run")) {
        print_estimates(request->plan, omp_get_max_threads() * ranks->count(),
                        request->conclusion.format);
      } else {
        left = prepare(*request);
        goes_on = true;
      }
    } catch (...) {
      code = report_failure();
    }
  }
  if (!ranks->all(goes_on)) return code;
  ranks->broadcast(left);

  bool complete = false;
  try {
    if (!request) request = read_request(arguments, launch);
    complete = simulate(*request, left, *ranks, start);
  } catch (...) {
    code = report_failure();
    ranks->abort(code);
    return code;
  }
  ranks.reset();
  return leads ? finish(*request, complete, other_ranks) : exit_code::done;
}

}  // namespace

Command run_command() {
  const std::vector<Option> own{
      {"STUDY.toml", "FILE", "A study file, such as init writes", Option::required},
      {"--out", "DIR", "Default: results/<the study file's stem>"},
      {"--set", "KEY=VALUE", "Override a key, as in simulation.sweeps=1e6; may be repeated",
       Option::repeated},
      {"--dry-run", "", "Show the chains and their time, memory and disk; write nothing"},
      {"--time-limit", "TIME", "Save and exit 75 after this long, as in 90m, 01:30:00 or 1-12"},
      {"--shard", "I/K", "Run share I of K, counted from 0; analyze joins them"}};
  return {"run", "Simulate, analyze and report; run it again to resume or extend",
          own + threads_option() + conclusion_options(), examples, run_study};
}

}  // namespace ising_holes::cli

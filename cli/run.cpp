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
#include "study/ranks.hpp"
#include "study/results_folder.hpp"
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
  Shard shard;
  double time_limit = HUGE_VAL;
  std::int64_t memory = 0;
};

Request read_request(const Arguments& arguments, const study::Ranks& ranks) {
  Request request;
  request.conclusion = read_conclusion(arguments);
  request.shard = arguments.parse("--shard", parse_shard, "0/1");
  if (arguments.has("--time-limit"))
    request.time_limit = arguments.parse("--time-limit", study::parse_duration);
  if (ranks.count_here() > 1 && std::getenv("OMP_NUM_THREADS") == nullptr) {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / ranks.count_here();
    omp_set_num_threads(std::clamp(share, 1, omp_get_max_threads()));
  }
  apply_threads(arguments);
  sim::instruction_set();  // Refuses a wrong ISING_HOLES_SIMD before anything is written.

  Plan& plan = request.plan;
  const study::Path file = read_path(arguments, "STUDY.toml");
  plan.folder = read_path(arguments, "--out", study::Path("results") / file.stem());
  plan.study = study::load_study(
      file, arguments.has("--set") ? arguments.given.at("--set") : std::vector<std::string>{},
      ranks.rank() == 0 ? print_warning : study::Warn());
  plan.chains =
      study::shard_of(study::chains_of(plan.study), request.shard.index, request.shard.count);
  request.memory = study::memory_available() / ranks.count_here();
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
  if (const std::size_t others =
          study::count_other_chains(study::chains_of(plan.study), plan.folder)) {
    print_warning(
        fmt::format("{} also holds {} of other models, sizes, temperatures, algorithms, seeds or "
                    "generators, kept but not used here.",
                    plan.folder.string(), count_text(others, "chain")));
  }
  print_status("\n");
}

/// Makes the folder ready. Returns the sweeps left of each chain, or -1 if it needs nothing at all.
std::vector<std::int64_t> prepare(const Request& request) {
  const Plan& plan = request.plan;
  if (const auto kept = study::prepare_folder(plan.study, plan.folder)) {
    print_status(
        fmt::format("The study has changed; its earlier form is kept as {}\n\n", kept->string()));
  }
  if (plan.chains_left() > 0 && request.shard.count == 1)
    study::note_start(plan.folder, plan.work_left());
  std::vector<std::int64_t> left;
  left.reserve(plan.progress.size());
  for (const study::ChainProgress& chain : plan.progress)
    left.push_back(chain.remaining > 0 || !chain.tidy ? chain.remaining : -1);
  return left;
}

/// Runs this rank's share of the chains. Returns whether all ranks have finished theirs.
bool simulate(const Request& request, const std::vector<std::int64_t>& left, study::Ranks& ranks,
              Clock::time_point start) {
  const Plan& plan = request.plan;
  if (left.size() != plan.chains.size())
    throw InputError("the ranks have read different studies; start the job again");
  std::vector<study::Task> tasks;
  for (std::size_t i = 0; i < left.size(); ++i) {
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

int finish(Request& request, bool complete) {
  Plan& plan = request.plan;
  if (complete && request.shard.count == 1) {
    study::forget_start(plan.folder);
    return conclude(plan.study, plan.folder, request.conclusion);
  }
  if (!complete) {
    print_status("Stopped, with everything saved. Give the same command to go on.\n");
    return exit_code::stopped;
  }
  plan.progress = study::survey(plan.study, plan.chains, plan.folder, 0);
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
  std::unique_ptr<study::Ranks> ranks = study::join_ranks();
  const bool leads = ranks->rank() == 0;
  std::optional<Request> request;
  std::vector<std::int64_t> left;
  int code = exit_code::done;
  bool goes_on = !leads;
  if (leads) {
    try {
      request = read_request(arguments, *ranks);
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
    if (!request) request = read_request(arguments, *ranks);
    complete = simulate(*request, left, *ranks, start);
  } catch (...) {
    code = report_failure();
    ranks->abort(code);
    return code;
  }
  ranks.reset();
  return leads ? finish(*request, complete) : exit_code::done;
}

}  // namespace

Command run_command() {
  const std::vector<Option> own{
      {"STUDY.toml", "FILE", "A study file, such as init writes", Option::required},
      {"--out", "DIR", "Default: results/<the study file's stem>"},
      {"--set", "KEY=VALUE", "Override a key, as in simulation.sweeps=1e6; may be repeated",
       Option::repeated},
      {"--dry-run", "", "Show the chains and their time, memory and disk; write nothing"},
      {"--time-limit", "TIME", "Save and exit 75 after this long, as in 90m or 01:30:00"},
      {"--shard", "I/K", "Run share I of K, counted from 0; analyze joins them"}};
  return {"run", "Simulate, analyze and report; run it again to resume or extend",
          own + threads_option() + conclusion_options(), examples, run_study};
}

}  // namespace ising_holes::cli

#include "app/api/run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <optional>

#include "app/cli/progress_bar.hpp"
#include "app/cli/results.hpp"
#include "app/cli/stop.hpp"
#include "app/report/tables/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::cli {
namespace {

using Clock = std::chrono::steady_clock;
using report::count_text;

using api::Shard;

Shard as_shard(const api::Value& value) {
  const std::string text = study::as_text(value);
  const auto parts = study::split(text, '/');
  if (parts.size() != 2)
    throw InputError(fmt::format("\"{}\" is not I/K; write 0/4 for the first of four", text));
  const Shard shard{study::parse_count(parts[0], 0), study::parse_count(parts[1], 1)};
  if (shard.index < shard.count) return shard;
  throw InputError(fmt::format("shards count from 0, so the last of {0} is {1}/{0}", shard.count,
                               shard.count - 1));
}

const Argument<api::Path> study_argument{
    {"study", "FILE", "A study file, such as plan or init writes", "", Option::required,
     "STUDY.toml"},
    as_path};
const Argument<std::optional<api::Path>> out_argument{
    {"out", "DIR", "Default: results/<the study file's stem>"}, as_path};
const Argument<std::vector<std::string>> set_argument{
    {"set", "KEY=VALUE", "Override a key, as in simulation.sweeps=1e6; may be repeated", "",
     Option::repeated},
    api::list_of(study::as_text)};
const Argument<std::optional<Shard>> shard_argument{
    {"shard", "I/K", "Run share I of K, counted from 0; analyze joins them"}, as_shard};

void print_time_limit(double seconds, std::string_view typed) {
  const bool bare = typed.find_first_not_of("0123456789.") == std::string::npos;
  print_status(fmt::format(
      "The time limit is {}{}.\n", study::spell_duration(seconds),
      bare ? fmt::format(" (a bare number is seconds here; for minutes, write {}m)", typed) : ""));
}

/// What the command line and the study file ask for.
struct Request {
  study::Study study;
  api::RunOptions options;
  Format format = Format::table;
  bool verbose = false;
};

Request read_request(const Arguments& arguments, bool prints) {
  Request request{
      {}, api::run_options(arguments), arguments[format_argument], arguments[verbose_argument]};
  api::RunOptions& options = request.options;
  options.analysis.renderer = arguments.renderer;
  options.analysis.warn = print_warning;
  options.shard = arguments[shard_argument];
  if (prints && arguments.has("time_limit"))
    print_time_limit(options.time_limit, study::trim(arguments.read("time_limit", study::as_text)));
  options.input = arguments[study_argument];
  options.folder = arguments[out_argument].value_or(api::default_folder(options.input));
  request.study = api::read_study({options.input, {}, arguments[set_argument]},
                                  prints ? print_warning : api::Warn());
  return request;
}

/// Runs the study with the terminal and the signals as its callbacks.
api::RunResult run_in_terminal(const Request& request, api::Launch& launch) {
  std::optional<DeferredStop> deferred_stop;
  std::optional<ProgressBar> bar;
  api::RunOptions options = request.options;
  options.launch = &launch;
  options.analysis.should_stop = DeferredStop::requested;
  options.on_workload = [&](const api::Workload& workload, int threads) {
    const int ranks = launch.ranks->count();
    print_status(fmt::format("{} of {} to run, on {}{} ({}):\n{}\n", workload.chains_left(),
                             count_text(workload.chains.size(), "chain"),
                             ranks > 1 ? count_text(ranks, "rank") + " of " : "",
                             count_text(threads, "thread"), api::instruction_set(),
                             api::describe(workload.study)));
  };
  options.on_changed_study = [](const api::Path& kept) {
    print_status(
        fmt::format("The study has changed; its earlier form is kept as {}\n\n", kept.string()));
  };
  options.on_simulating = [&](bool simulating) {
    deferred_stop.reset();
    bar.reset();
    if (!simulating) return;
    deferred_stop.emplace();
    bar.emplace();
  };
  options.on_progress = [&](double of_study, double of_call) { bar->show(of_study, of_call); };
  return api::run_study(request.study, options);
}

/// Returns the exit code.
int print_result(const api::RunResult& result, const Request& request) {
  if (const auto* results = std::get_if<api::StudyResults>(&result))
    return print_results(*results, request.options.analysis, request.format, request.verbose);
  if (std::holds_alternative<api::RunStopped>(result)) {
    print_status("Stopped, with everything saved. Give the same command to go on.\n");
    return exit_code::stopped;
  }
  if (const auto* done = std::get_if<api::ShardDone>(&result)) {
    print_progress(done->workload, done->progress, request.format);
    print_status(fmt::format("Shard {}/{} is done. When all are: ising-holes analyze {}\n",
                             done->shard.index, done->shard.count,
                             shell_path(done->workload.folder.string())));
  }
  if (const auto* dry = std::get_if<api::DryRun>(&result))
    print_costs(dry->workload, dry->costs, dry->threads, request.format);
  return exit_code::done;
}

int run_study(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  handle_stop_signals();
  api::Launch launch = api::join_ranks();

  // Rank 0 alone reads the request first, so that a mistake is reported once.
  std::optional<Request> request;
  int code = exit_code::done;
  try {
    if (launch.ranks->rank() == 0) request = read_request(arguments, true);
  } catch (...) {
    code = report_failure();
  }
  if (!launch.ranks->all(code == exit_code::done)) return code;

  try {
    if (!request) request = read_request(arguments, false);
    request->options.time_limit -= std::chrono::duration<double>(Clock::now() - start).count();
    return print_result(run_in_terminal(*request, launch), *request);
  } catch (...) {
    code = report_failure();
    replace_foreign_exits(false);  // MPICH aborts by calling exit() with this code.
    launch.ranks->abort(code);
    return code;
  }
}

}  // namespace

Command run_command() {
  return {"run", "Simulate, analyze and report; run it again to resume or extend",
          Options{study_argument, out_argument, set_argument, shard_argument} +
              api::run_arguments() + Options{format_argument, verbose_argument},
          R"(  ising-holes run study.toml
  ising-holes run study.toml --set simulation.sweeps=1e6 --time-limit 90m
  ising-holes run study.toml --shard 0/4
  mpirun -n 4 ising-holes run study.toml)",
          run_study};
}

}  // namespace ising_holes::cli

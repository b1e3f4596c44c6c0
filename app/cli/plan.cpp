#include "app/api/plan.hpp"

#include <fmt/format.h>

#include <chrono>

#include "app/api/study.hpp"
#include "app/cli/command.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::cli {
namespace {

const Argument<std::optional<api::Path>> output_argument{
    {"output", "FILE", "Default: QUESTION.toml. It is never overwritten"}, as_path};

/// After a second, a bar shows how much has passed of the time that planning may take.
api::StudyPlan plan_with_progress(api::PlanRequest request) {
  using Clock = std::chrono::steady_clock;
  ProgressBar bar;
  request.on_progress = [&bar, start = Clock::now()](double share) {
    if (Clock::now() - start > std::chrono::seconds(1)) bar.show(share, 0);
  };
  return api::plan_study(request);
}

int run_plan(const Arguments& arguments) {
  const api::PlanRequest request = api::plan_request(arguments);
  const Format format = arguments[format_argument];
  const api::Path file =
      arguments[output_argument].value_or(std::string(request.question->name) + ".toml");
  api::require_new_file(file);

  api::StudyPlan planned = plan_with_progress(request);
  api::write_new_study(file, planned.text);
  planned.document.fields.emplace(planned.document.fields.begin(), "file", file.string());
  print(format, planned.for_people + "\n", planned.document);
  const auto say =
      format == Format::table ? static_cast<void (*)(std::string_view)>(print) : print_status;
  for (const std::string& note : planned.notes) say(report::wrap(note));
  say(fmt::format(
      "Wrote {}. It takes about {} on {}, {} of memory and {} of disk:\n  ising-holes run {}{}\n",
      file.string(), report::duration_text(planned.cost.seconds),
      report::count_text(planned.threads, "thread"), report::bytes_text(planned.cost.memory_bytes),
      report::bytes_text(planned.cost.disk_bytes), shell_path(file.string()),
      request.threads > 0 ? fmt::format(" --threads {}", request.threads) : ""));
  return exit_code::done;
}

}  // namespace

Command plan_command() {
  return {"plan", "Write the study that answers a question best in a given time",
          api::plan_arguments() + Options{output_argument, format_argument},
          R"(  ising-holes plan amplitude -N 3 -m 8 -n 8 --time 2m
  ising-holes plan crossover -N 1:8 -m 4 -n 4 --time 5m --output connectivity.toml
  ising-holes plan crossover --cell honeycomb --time 20s
  ising-holes plan collapse -N 6,3,3 -m 4,8,12 -n 4,8,12 --paired --time 5m
  ising-holes plan free-energy -N 3 -m 2 -n 3 --j-horizontal 0.5 --time 20s
  ising-holes plan specific-heat -N 3 -m 16 -n 16 --time 1h --threads 32)",
          run_plan};
}

}  // namespace ising_holes::cli

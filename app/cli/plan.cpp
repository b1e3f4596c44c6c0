#include "app/api/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/api/study.hpp"
#include "app/cli/options.hpp"
#include "app/report/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* plan_examples = R"(  ising-holes plan amplitude -N 3 -m 8 -n 8 --time 2m
  ising-holes plan crossover -N 1:8 -m 4 -n 4 --time 5m --output connectivity.toml
  ising-holes plan free-energy -N 3 -m 2 -n 3 --j-horizontal 0.5 --time 20s
  ising-holes plan specific-heat -N 3 -m 16 -n 16 --time 1h --threads 32)";

int run_plan(const Arguments& arguments) {
  api::PlanRequest request;
  request.question = arguments.parse(
      "QUESTION", [](const std::string& name) { return &api::question_named(name); });
  request.models = read_models(arguments);
  request.seconds = arguments.parse("--time", study::parse_duration, "2m");
  const Format format = read_format(arguments);
  const api::Path file =
      read_path(arguments, "--output", std::string(request.question->name) + ".toml");
  api::require_new_file(file);
  request.threads = read_threads(arguments);

  api::StudyPlan planned = api::plan_study(request);
  api::write_new_study(file, planned.text);
  planned.document.fields.emplace(planned.document.fields.begin(), "file", file.string());
  format == Format::table ? print(report::to_text(planned.for_people) + '\n')
                          : print(planned.document, format);
  const auto say =
      format == Format::table ? static_cast<void (*)(std::string_view)>(print) : print_status;
  for (const std::string& note : planned.notes) say(report::wrap(note));
  say(fmt::format(
      "Wrote {}. It takes about {} on {}, {} of memory and {} of disk:\n  ising-holes run {}{}\n",
      file.string(), report::duration_text(planned.cost.seconds),
      report::count_text(planned.threads, "thread"), report::bytes_text(planned.cost.memory_bytes),
      report::bytes_text(planned.cost.disk_bytes), shell_word(file.string()),
      request.threads > 0 ? fmt::format(" --threads {}", request.threads) : ""));
  return exit_code::done;
}

}  // namespace

Command plan_command() {
  std::vector<std::string_view> names;
  for (const auto& question : api::questions()) names.push_back(question.name);
  const std::vector<Option> question{
      {"QUESTION", "QUESTION", fmt::to_string(fmt::join(names, ", ")), Option::required}};
  const std::vector<Option> own{
      {"--time", "TIME", "By the clock, for all the models together (default 2m)"},
      {"--output", "FILE", "Default: QUESTION.toml. It is never overwritten"}};
  return {"plan", "Write the study that answers a question best in a given time",
          question + model_options() + own + threads_option() + format_option(), plan_examples,
          run_plan};
}

}  // namespace ising_holes::cli

#include "cli/commands.hpp"
#include "cli/conclusion.hpp"
#include "cli/options.hpp"
#include "cli/plan.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes status results/study
  watch ising-holes status results/study)";

int run_status(const Arguments& arguments) {
  const Format format = read_format(arguments);
  Plan plan;
  plan.folder = read_path(arguments, "DIR");
  plan.study = study::stored_study(plan.folder);
  plan.chains = study::chains_of(plan.study);
  plan.progress = study::survey(plan.study, plan.chains, plan.folder);
  mention_other_chains(plan.study, plan.folder);
  print_progress(plan, format);
  return exit_code::done;
}

}  // namespace

Command status_command() {
  return {"status", "Progress and time left; safe beside a running study",
          folder_option() + format_option(), examples, run_status};
}

}  // namespace ising_holes::cli

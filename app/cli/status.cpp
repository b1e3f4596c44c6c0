#include "app/cli/results.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* status_examples = R"(  ising-holes status results/study
  watch ising-holes status results/study)";

int run_status(const Arguments& arguments) {
  const Format format = read_format(arguments);
  const api::ThreadCount threads(0);
  const api::Plan plan = api::stored_plan(read_path(arguments, "DIR"), print_warning);
  print_progress(plan, api::progress_of(plan), format);
  return exit_code::done;
}

}  // namespace

Command status_command() {
  return {"status", "Progress and time left; safe beside a running study",
          folder_option() + format_option(), status_examples, run_status};
}

}  // namespace ising_holes::cli

#include "app/cli/results.hpp"

namespace ising_holes::cli {
namespace {

int run_status(const Arguments& arguments) {
  const Format format = arguments[format_argument];
  const api::ThreadCount threads(0);
  const api::Workload workload = api::stored_workload(arguments[folder_argument], print_warning);
  print_progress(workload, api::progress_of(workload), format);
  return exit_code::done;
}

}  // namespace

Command status_command() {
  return {"status",
          "Progress and time left; safe beside a running study",
          {folder_argument, format_argument},
          R"(  ising-holes status results/study
  watch ising-holes status results/study)",
          run_status};
}

}  // namespace ising_holes::cli

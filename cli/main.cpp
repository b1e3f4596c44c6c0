#include <csignal>
#include <cstdlib>

#include "cli/commands.hpp"
#include "cli/output.hpp"

namespace ising_holes::cli {
namespace {

bool command_is_running = true;

/// OpenMP calls exit(1) if it cannot start a thread, and a script would take that for a verdict.
void replace_foreign_exit() {
  if (!command_is_running) return;
  print_error(
      "a library gave up, as it says above. If it lacks memory or threads, lower --threads");
  std::_Exit(exit_code::bad_input);
}

int run_program(int argc, char** argv) {
  try {
    return dispatch({init_command(), run_command(), status_command(), analyze_command(),
                     exact_command(), critical_command(), crossover_command(), verify_command()},
                    argc, argv);
  } catch (...) {
    return report_failure();
  }
}

}  // namespace
}  // namespace ising_holes::cli

int main(int argc, char** argv) {
  using namespace ising_holes::cli;
  // A closed pipe or a file-size limit then fails the write, instead of killing the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::atexit(replace_foreign_exit);
  const int code = run_program(argc, argv);
  command_is_running = false;
  return code;
}

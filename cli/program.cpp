#include "cli/program.hpp"

#include <csignal>
#include <cstdlib>

#include "cli/command.hpp"
#include "cli/output.hpp"

namespace ising_holes::cli {
namespace {

bool command_is_running = false;

/// GCC's OpenMP calls exit(1) if it cannot start a thread after all, as when others have used up a
/// limit since the threads were chosen. A script would take that for a verdict.
void replace_foreign_exit() {
  if (!command_is_running) return;
  print_error(
      "a library gave up, as it says above. If it lacks memory or threads, lower --threads");
  std::_Exit(exit_code::bad_input);
}

int run_command_line(int argc, char** argv, const report::Renderer& renderer) {
  try {
    return dispatch(
        {init_command(), run_command(), status_command(), analyze_command(), exact_command(),
         critical_command(), crossover_command(), correlations_command(), verify_command()},
        argc, argv, renderer);
  } catch (...) {
    return report_failure();
  }
}

}  // namespace

int run_program(int argc, char** argv, const report::Renderer& renderer) {
  // A closed pipe or a file-size limit then fails the write, instead of killing the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::atexit(replace_foreign_exit);
  command_is_running = true;
  const int code = run_command_line(argc, argv, renderer);
  command_is_running = false;
  return code;
}

}  // namespace ising_holes::cli

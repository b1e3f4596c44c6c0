#include <csignal>

#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace ising_holes::cli;
  // A closed pipe or a file-size limit then fails the write, instead of killing the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return dispatch({init_command(), run_command(), status_command(), analyze_command(),
                     exact_command(), critical_command(), crossover_command(), verify_command()},
                    argc, argv);
  } catch (...) {
    return report_failure();
  }
}

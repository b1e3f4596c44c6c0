#include "app/cli/program.hpp"

#include <csignal>

#include "app/cli/command.hpp"
#include "app/cli/output.hpp"
#include "app/cli/stop.hpp"

namespace ising_holes::cli {
namespace {

int run_command_line(int argc, char** argv, const report::Renderer& renderer) {
  try {
    std::vector commands{plan_command(), run_command(), init_command(), status_command(),
                         analyze_command()};
    for (const api::ExactCommand& command : api::exact_commands())
      commands.push_back(command_of(command));
    return dispatch(commands, argc, argv, renderer);
  } catch (...) {
    return report_failure();
  }
}

}  // namespace

int run_program(int argc, char** argv, const report::Renderer& renderer) {
  // A closed pipe or a file-size limit then fails the write, instead of killing the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  replace_foreign_exits(true);
  int code = run_command_line(argc, argv, renderer);
  try {
    finish_output();
  } catch (...) {
    code = report_failure();
  }
  replace_foreign_exits(false);
  return code;
}

}  // namespace ising_holes::cli

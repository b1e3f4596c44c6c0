#include <csignal>
#include <exception>
#include <filesystem>
#include <new>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "exact/solution.hpp"

namespace {

int fail(const char* message, int code) {
  ising_holes::cli::print_error(message);
  return code;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace ising_holes;
  using namespace ising_holes::cli;
  // A closed pipe or a file-size limit then fails the write, instead of killing the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return dispatch({exact_command(), critical_command(), verify_command()}, argc, argv);
  } catch (const InputError& error) {
    return fail(error.what(), exit_code::bad_input);
  } catch (const exact::AccuracyError& error) {
    return fail(error.what(), exit_code::bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; ask for less, or use fewer threads", exit_code::bad_input);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_code::bad_file);
  }
}

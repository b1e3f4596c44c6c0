#include "app/cli/stop.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "app/cli/command.hpp"
#include "app/cli/output.hpp"

namespace ising_holes::cli {
namespace {

std::atomic<bool> deferring = false;
std::atomic<bool> signalled = false;

void on_signal(int /*number*/) {
  signalled = true;
  if (deferring) return;
  constexpr std::string_view message =
      "\nStopped, with everything saved. Give the same command to go on.\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(exit_code::stopped);
}

bool replacing_exits = false;

void on_foreign_exit() {
  if (!replacing_exits) return;
  print_error(
      "a library gave up, as it says above. If it lacks memory or threads, lower --threads");
  std::_Exit(exit_code::bad_input);
}

}  // namespace

void replace_foreign_exits(bool replace) {
  [[maybe_unused]] static const int once = std::atexit(on_foreign_exit);
  replacing_exits = replace;
}

void handle_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) {
    struct sigaction inherited {};
    sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaction(number, &action, nullptr);
  }
}

DeferredStop::DeferredStop() { deferring = true; }
DeferredStop::~DeferredStop() { deferring = false; }

bool DeferredStop::requested() { return signalled; }

}  // namespace ising_holes::cli

#pragma once

/// The ways in which a command can end early.
namespace ising_holes::cli {

/// GCC's OpenMP calls exit(1) if it cannot start a thread after all, as when others have used up a
/// limit since the threads were chosen. A script would take that for a verdict. So while this is
/// on, any call of exit() becomes exit_code::bad_input.
void replace_foreign_exits(bool replace);

/// From now on SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2 and SIGXCPU end the program with
/// exit_code::stopped: at once while nothing is unsaved, and otherwise through DeferredStop. One
/// that was ignored, as under nohup, stays so.
void handle_stop_signals();

/// While one lives, a signal only sets requested(), so that chains can save first.
class DeferredStop {
 public:
  DeferredStop();
  DeferredStop(const DeferredStop&) = delete;
  DeferredStop& operator=(const DeferredStop&) = delete;
  ~DeferredStop();

  [[nodiscard]] static bool requested();
};

}  // namespace ising_holes::cli

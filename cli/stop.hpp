#pragma once

/// SIGINT, SIGTERM and SIGUSR1 during a run.
namespace ising_holes::cli {

/// From now on these signals end the program with exit_code::stopped: at once while nothing is
/// unsaved, and otherwise through DeferredStop.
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

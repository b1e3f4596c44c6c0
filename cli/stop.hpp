#pragma once

/// The signals by which people, terminals and queues stop a run: SIGINT, SIGTERM, SIGHUP, SIGUSR1,
/// SIGUSR2 and SIGXCPU.
namespace ising_holes::cli {

/// From now on these signals end the program with exit_code::stopped: at once while nothing is
/// unsaved, and otherwise through DeferredStop. One that was ignored, as under nohup, stays so.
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

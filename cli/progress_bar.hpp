#pragma once

#include <chrono>

namespace ising_holes::cli {

/// A bar with the time left, on standard error if that is a terminal. It erases itself.
class ProgressBar {
 public:
  /// `done_before` is the fraction of the whole that earlier runs did.
  explicit ProgressBar(double done_before);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// `fraction` is of this run's own work.
  void show(double fraction);

 private:
  using Clock = std::chrono::steady_clock;

  double done_before_;
  bool visible_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_{};
};

}  // namespace ising_holes::cli

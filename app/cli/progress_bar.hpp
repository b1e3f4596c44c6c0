#pragma once

#include <chrono>

namespace ising_holes::cli {

/// A bar with the time left, on standard error if that is a terminal. It erases itself.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// The fractions done of the whole study, and of this run's own work.
  void show(double done, double fraction);

 private:
  using Clock = std::chrono::steady_clock;

  bool visible_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_{};
};

}  // namespace ising_holes::cli

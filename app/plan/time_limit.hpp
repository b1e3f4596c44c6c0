#pragma once

#include <cmath>
#include <stdexcept>
#include <utility>

#include "app/run/sweep_timer.hpp"
#include "app/study/callback.hpp"

namespace ising_holes::plan {

/// The time that planning itself may take. It is counted in processor time of the planner's thread,
/// so that a busy machine does not change a plan.
class TimeLimit {
 public:
  class Exceeded : public std::runtime_error {
   public:
    Exceeded() : std::runtime_error("planning takes too long") {}
  };

  /// `on_progress` is told the share of that time which has passed, at every check.
  explicit TimeLimit(double seconds = HUGE_VAL, study::Callback<void(double)> on_progress = {})
      : seconds_(seconds), on_progress_(std::move(on_progress)) {}

  [[nodiscard]] double seconds() const { return seconds_; }
  [[nodiscard]] double share_used() const { return (run::thread_seconds() - start_) / seconds_; }

  /// Throws Exceeded unless there is time for a step of so many seconds, and for ending after it.
  void check(double step_seconds = 0) const {
    on_progress_(share_used());
    if (share_used() + step_seconds / seconds_ > 0.9) throw Exceeded();
  }

 private:
  double seconds_;
  study::Callback<void(double)> on_progress_;
  double start_ = run::thread_seconds();
};

}  // namespace ising_holes::plan

#pragma once

#include <cmath>
#include <functional>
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

  using Clock = std::function<double()>;

  /// `on_progress` is told the share of that time which has passed, at every check.
  explicit TimeLimit(double seconds = HUGE_VAL, study::Callback<void(double)> on_progress = {},
                     Clock clock = run::thread_seconds)
      : seconds_(seconds), on_progress_(std::move(on_progress)), clock_(std::move(clock)) {}

  [[nodiscard]] double seconds() const { return seconds_; }
  [[nodiscard]] double share_used() const { return (clock_() - start_) / seconds_; }

  /// Throws Exceeded unless there is time for a step of so many seconds, and for ending after it.
  void check(double step_seconds = 0) const {
    on_progress_(share_used());
    if (share_used() + step_seconds / seconds_ > 0.9) throw Exceeded();
  }

 private:
  double seconds_;
  study::Callback<void(double)> on_progress_;
  Clock clock_;
  double start_ = clock_();
};

}  // namespace ising_holes::plan

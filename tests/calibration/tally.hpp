#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// What a calibration counts, and the limits that it holds the counts to.
namespace ising_holes::calibration {

/// One line of the calibration's table.
struct Finding {
  std::string text;
  bool passes = true;
};

using Findings = std::vector<Finding>;

/// The limits on the mean and the standard deviation of pulls.
struct PullLimits {
  double mean = 0.15;
  double least_width = 0.93;
  double most_width = 1.08;
};

class Pulls {
 public:
  /// An undefined pull is ignored.
  void add(double pull);

  [[nodiscard]] std::int64_t count() const { return count_; }

  /// Fails if the mean or the width is outside its limits by more than three standard errors.
  [[nodiscard]] Finding finding(std::string_view label, const PullLimits& limits = {}) const;

 private:
  std::int64_t count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double worst_ = 0;
};

/// Fails if `events` in `trials` exceed the `rate` by more than chance gives once in 1000 times.
Finding rate_finding(std::string_view label, std::int64_t events, std::int64_t trials, double rate);

}  // namespace ising_holes::calibration

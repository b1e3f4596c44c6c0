#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimates.hpp"

/// What a calibration counts, and the limits that it holds the counts to.
namespace ising_holes::calibration {

/// One line of the calibration's table.
struct Finding {
  std::string text;
  bool passes = true;
};

using Findings = std::vector<Finding>;

/// A limit on what is expected allows a sample to miss it by chance. A promise about the sample of
/// a full calibration does not.
enum class Chance { allowed, not_allowed };

/// For such a promise, chance is allowed only to a part of the calibration.
constexpr Chance chance_at(double effort) {
  return effort < 1 ? Chance::allowed : Chance::not_allowed;
}

/// The limits on the mean and the standard deviation of pulls.
struct PullLimits {
  double mean = 0.15;
  double least_width = 0.93;
  double most_width = 1.08;
  double least_share = 1;  ///< Of the estimates, that must have an error.
  double worst = HUGE_VAL;
  Chance chance = Chance::allowed;

  /// Whether so many pulls put each limit three standard errors from the middle of its range.
  [[nodiscard]] bool are_resolved_by(std::int64_t pulls) const;
};

inline constexpr std::int64_t least_pulls = 10;

class Pulls {
 public:
  /// An estimate without a pull counts as one without an error. Only a constant that equals its
  /// exact value, as c does at beta = 0, is passed over.
  void add(const analysis::Estimate& estimate, double exact);

  [[nodiscard]] std::int64_t count() const { return count_; }
  [[nodiscard]] std::int64_t beyond_three() const { return beyond_three_; }

  /// Fails if there are fewer than least_pulls, or if their mean, their width or the share that has
  /// an error is outside its limits by more than three standard errors, or if one is beyond the
  /// worst. Where chance is not allowed, the limits on the mean and the width hold as they stand,
  /// and the pulls must resolve them.
  [[nodiscard]] Finding finding(std::string_view label, const PullLimits& limits = {}) const;

 private:
  std::int64_t count_ = 0;
  std::int64_t without_error_ = 0;
  std::int64_t beyond_three_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double worst_ = 0;
};

/// Fails if `events` in `trials` exceed the `rate` at all, or where chance is allowed, by more than
/// it gives once in 1000 times.
Finding rate_finding(std::string_view label, std::int64_t events, std::int64_t trials, double rate,
                     Chance chance = Chance::allowed);

/// Fails if `events` are fewer than the share `least` of the `trials`, by three standard errors.
Finding share_finding(std::string_view label, std::int64_t events, std::int64_t trials,
                      double least);

}  // namespace ising_holes::calibration

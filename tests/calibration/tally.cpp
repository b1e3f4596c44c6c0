#include "tests/calibration/tally.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"

namespace ising_holes::calibration {

namespace {

// Three standard errors of the mean and of the width of so many pulls.
double chance_in_mean(std::int64_t pulls) { return 3 / std::sqrt(static_cast<double>(pulls)); }
double chance_in_width(std::int64_t pulls) { return chance_in_mean(2 * pulls); }

}  // namespace

bool PullLimits::are_resolved_by(std::int64_t pulls) const {
  return chance_in_mean(pulls) <= mean && chance_in_width(pulls) <= (most_width - least_width) / 2;
}

void Pulls::add(const analysis::Estimate& estimate, double exact) {
  if (estimate.error == 0 && std::abs(estimate.value - exact) < 1e-10) return;
  const double pull = analysis::pull(estimate, exact);
  if (std::isnan(pull)) {
    ++without_error_;
    return;
  }
  ++count_;
  if (std::abs(pull) > 3) ++beyond_three_;
  sum_ += pull;
  squares_ += pull * pull;
  if (std::abs(pull) > std::abs(worst_)) worst_ = pull;
}

Finding Pulls::finding(std::string_view label, const PullLimits& limits) const {
  const Finding share = share_finding(label, count_, count_ + without_error_, limits.least_share);
  const bool is_strict = limits.chance == Chance::not_allowed;
  if (count_ < least_pulls || (is_strict && !limits.are_resolved_by(count_)))
    return {share.text + " pulls, which are too few", false};
  const auto count = static_cast<double>(count_);
  const double mean = sum_ / count;
  const double width = std::sqrt((squares_ - count * mean * mean) / (count - 1));
  const auto is_within = [&](double value, double least, double most, double by_chance) {
    return std::abs(value - std::clamp(value, least, most)) <= (is_strict ? 0 : by_chance);
  };
  return {fmt::format("{} pulls: mean {:+.2f}, width {:.2f}, worst {:+.1f}", share.text, mean,
                      width, worst_),
          share.passes && std::abs(worst_) <= limits.worst &&
              is_within(mean, -limits.mean, limits.mean, chance_in_mean(count_)) &&
              is_within(width, limits.least_width, limits.most_width, chance_in_width(count_))};
}

Finding rate_finding(std::string_view label, std::int64_t events, std::int64_t trials, double rate,
                     Chance chance) {
  const double expected = rate * static_cast<double>(trials);
  // A Poisson count reaches k as often as chi^2 with 2 k degrees of freedom stays under twice its
  // mean.
  const double p_value =
      events == 0 ? 1
                  : 1 - analysis::chi_squared_tail(2 * expected, 2 * static_cast<double>(events));
  return {fmt::format("{:<58}{:>7} of {}, where {:.1f} are allowed for", label, events, trials,
                      expected),
          chance == Chance::allowed ? p_value > 1e-3 : static_cast<double>(events) <= expected};
}

Finding share_finding(std::string_view label, std::int64_t events, std::int64_t trials,
                      double least) {
  const double expected = least * static_cast<double>(trials);
  return {fmt::format("{:<58}{:>6} of {:<6}", label, events, trials),
          trials > 0 &&
              static_cast<double>(events) >= expected - 3 * std::sqrt(expected * (1 - least))};
}

}  // namespace ising_holes::calibration

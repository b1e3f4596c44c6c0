#include "tests/calibration/tally.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"

namespace ising_holes::calibration {

void Pulls::add(double pull) {
  if (std::isnan(pull)) return;
  ++count_;
  sum_ += pull;
  squares_ += pull * pull;
  if (std::abs(pull) > std::abs(worst_)) worst_ = pull;
}

Finding Pulls::finding(std::string_view label, const PullLimits& limits) const {
  if (count_ < 10) return {fmt::format("{:<58}{:>7} pulls", label, count_)};
  const auto count = static_cast<double>(count_);
  const double mean = sum_ / count;
  const double width = std::sqrt((squares_ - count * mean * mean) / (count - 1));
  const double of_mean = 3 / std::sqrt(count);
  const double of_width = 3 / std::sqrt(2 * count);
  return {fmt::format("{:<58}{:>7} pulls: mean {:+.2f}, width {:.2f}, worst {:+.1f}", label, count_,
                      mean, width, worst_),
          std::abs(mean) <= limits.mean + of_mean && width >= limits.least_width - of_width &&
              width <= limits.most_width + of_width};
}

Finding rate_finding(std::string_view label, std::int64_t events, std::int64_t trials,
                     double rate) {
  const double expected = rate * static_cast<double>(trials);
  // A Poisson count reaches k as often as chi^2 with 2 k degrees of freedom stays under twice its
  // mean.
  const double chance =
      events == 0 ? 1
                  : 1 - analysis::chi_squared_tail(2 * expected, 2 * static_cast<double>(events));
  return {fmt::format("{:<58}{:>7} of {}, where {:.1f} are allowed for", label, events, trials,
                      expected),
          chance > 1e-3};
}

}  // namespace ising_holes::calibration

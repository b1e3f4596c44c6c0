#include "app/report/render/ticks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ising_holes::report {
namespace {

/// Each of the digits times every `stride`th power of the base, as far as they lie in the range.
std::vector<Tick> ticks_at_powers(const Range& range, int base, const std::vector<int>& digits,
                                  int stride) {
  const auto power_of = [&](double x) {
    return static_cast<int>(std::floor(std::log(x) / std::log(base)));
  };
  const bool is_short = range.low > 1e-4 && range.high < 1e4;
  std::vector<Tick> ticks;
  for (int power = power_of(range.low); power <= power_of(range.high) + 1; ++power) {
    for (const int digit : digits) {
      const double value = digit * std::pow(base, power);
      if (power % stride != 0 || value < range.low || value > range.high) continue;
      ticks.push_back({value, is_short ? fmt::format("{:g}", value)
                                       : fmt::format("{}10^{{{}{}}}",
                                                     digit == 1 ? "" : fmt::format("{}×", digit),
                                                     power < 0 ? "−" : "", std::abs(power))});
    }
  }
  return ticks;
}

}  // namespace

double tick_step(double length, int most_ticks) {
  const double least = length / most_ticks;
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  return decade * (least > 5 * decade ? 10 : least > 2 * decade ? 5 : 2);
}

int most_vertical_ticks(const Panel& panel) { return std::max(5, panel.height / 30); }

std::vector<Tick> logarithmic_ticks(const Axis& axis, int most_ticks) {
  if (!axis.logarithmic) return {};
  const Range range = axis.range.value_or(Range{1, 1});
  const auto stride = [&](double base) {
    const double powers = (std::log(range.high) - std::log(range.low)) / std::log(base);
    return static_cast<int>(std::ceil(powers / most_ticks));
  };
  if (axis.counts && range.high > 4 * range.low && range.high < 1e4)
    return ticks_at_powers(range, 2, {1}, stride(2));
  if (range.high < 10 * range.low) return {};
  if (range.high > 400 * range.low) return ticks_at_powers(range, 10, {1}, stride(10));
  const std::vector<Tick> fine = ticks_at_powers(range, 10, {1, 2, 5}, 1);
  return std::ssize(fine) <= most_ticks ? fine : ticks_at_powers(range, 10, {1, 3}, 1);
}

}  // namespace ising_holes::report

#include "app/study/temperature.hpp"

#include <fmt/format.h>

#include <cmath>

#include "app/study/values.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

const std::vector<std::string_view> unit_names{"absolute", "tc", "beta"};

}  // namespace

std::string_view name(Unit unit) { return unit_names[static_cast<std::size_t>(unit)]; }

Unit parse_unit(std::string_view text) { return static_cast<Unit>(parse_choice(text, unit_names)); }

double parse_temperature(std::string_view text, Unit unit) {
  if (parse_real(text) != 0) return parse_positive(text);
  if (unit == Unit::beta) return 0;
  throw InputError("must be positive; 0 is allowed only with the unit \"beta\"");
}

std::vector<double> spaced(double from, double to, std::int64_t count) {
  if (count == 1 && from != to) {
    throw InputError(
        fmt::format("one value cannot run from {} to {}; give a count of 2 or more", from, to));
  }
  std::vector<double> values{from};
  for (std::int64_t i = 1; i + 1 < count; ++i) {
    const long double share = static_cast<long double>(i) / static_cast<long double>(count - 1);
    values.push_back(round_to_digits(static_cast<double>(from * (1 - share) + to * share), 15));
  }
  if (count > 1) values.push_back(to);
  return values;
}

std::vector<double> stepped(double from, double to, double step, std::int64_t most) {
  // In doubles, 0.3 / 0.1 falls just short of 3.
  constexpr double rounding = 1e-6;
  const double ratio = std::abs(to - from) / step;
  const double steps = std::floor(ratio + rounding);
  if (steps >= static_cast<double>(most))
    throw InputError(fmt::format("this makes more than the limit of {} temperatures", most));
  if (steps == 0 && from != to)
    throw InputError(fmt::format("{} is more than the range from {} to {}", step, from, to));
  const double last = ratio - steps < rounding
                          ? to
                          : round_to_digits(from + std::copysign(steps * step, to - from), 12);
  return spaced(from, last, static_cast<std::int64_t>(steps) + 1);
}

double round_to_digits(double value, int digits) {
  return parse_real(fmt::format("{:.{}e}", value, digits - 1));
}

}  // namespace ising_holes::study

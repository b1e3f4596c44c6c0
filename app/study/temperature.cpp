#include "app/study/temperature.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

#include "app/study/values.hpp"
#include "model/error.hpp"
#include "model/model.hpp"

namespace ising_holes::study {
namespace {

/// The long double of x86-64, in which the grids of stored studies were computed. Other processors
/// give that type 53 or 113 bits, which would now and then change a last digit and a chain's name.
using Extended = boost::multiprecision::cpp_bin_float_double_extended;

/// A value in a range, rounded to so many digits. Where the range has negative values, those are
/// the digits of its larger end, since the values near 0 are differences of its ends.
double rounded_within(double value, double from, double to, int digits) {
  if (from >= 0 && to >= 0) return round_to_digits(value, digits);
  const auto whole_digits =
      static_cast<int>(std::floor(std::log10(std::max(std::abs(from), std::abs(to))))) + 1;
  return parse_real(fmt::format("{:.{}f}", value, std::max(0, digits - whole_digits)));
}

}  // namespace

double checked_temperature(double value, Unit unit) {
  if (unit == Unit::scaled) {
    if (std::abs(value) <= limits::magnitude) return value;
    throw InputError(fmt::format("must be within {:g} of 0, not {}", limits::magnitude, value));
  }
  if (value < 0) {
    throw InputError(fmt::format(
        "must be positive, not {}; only the unit \"scaled\" has negative values", value));
  }
  if (value != 0) return checked_positive(value);
  if (unit == Unit::beta) return 0;
  throw InputError("must be positive; 0 is allowed only with the unit \"beta\" or \"scaled\"");
}

std::vector<double> spaced(double from, double to, std::int64_t count) {
  if (count == 1 && from != to) {
    throw InputError(
        fmt::format("one value cannot run from {} to {}; give a count of 2 or more", from, to));
  }
  std::vector<double> values{from};
  for (std::int64_t i = 1; i + 1 < count; ++i) {
    const Extended share = Extended(i) / Extended(count - 1);
    const Extended value = Extended(from) * (Extended(1) - share) + Extended(to) * share;
    values.push_back(rounded_within(value.convert_to<double>(), from, to, 15));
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
  const double last =
      ratio - steps < rounding
          ? to
          : rounded_within(from + std::copysign(steps * step, to - from), from, to, 12);
  return spaced(from, last, static_cast<std::int64_t>(steps) + 1);
}

double round_to_digits(double value, int digits) {
  return parse_real(fmt::format("{:.{}e}", value, digits - 1));
}

}  // namespace ising_holes::study

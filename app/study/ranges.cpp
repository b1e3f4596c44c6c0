#include "app/study/ranges.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>

#include "app/study/temperature.hpp"
#include "app/study/values.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

/// The remedy for one who has typed a step in place of the count, if that step makes a range.
std::string range_with_step(double from, double to, double step) {
  if (step <= 0 || step > std::abs(to - from) || std::abs(to - from) / step >= most_rows - 1)
    return "";
  const std::vector<double> values = stepped(from, to, step, most_rows);
  return fmt::format("; for steps of {}, write {}:{}:{}", step, from, values.back(), values.size());
}

}  // namespace

std::vector<std::int64_t> parse_whole_range(std::string_view text, std::int64_t least,
                                            std::int64_t most) {
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() == 1) return {parse_count(text, least, most)};
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format(
        "\"{}\" {}; write FIRST:LAST or FIRST:LAST:STEP, as in 1:8 or 1:9:4", trim(text), cause));
  };
  if (parts.size() > 3) throw refusal("is not a range");
  const std::int64_t first = parse_count(parts[0], least, most);
  const std::int64_t last = parse_count(parts[1], least, most);
  if (last < first) throw refusal("runs downwards");
  const double step = parts.size() == 3 ? parse_real(parts[2]) : 1;
  if (step < 1 || step != std::floor(step))
    throw refusal("has a step that is not a positive whole number");
  if (first == last) return {first};
  if (step > static_cast<double>(last - first)) throw refusal("has a step longer than the range");
  const auto whole_step = static_cast<std::int64_t>(step);
  const std::int64_t steps = (last - first) / whole_step;
  if (steps >= most_rows) {
    throw InputError(
        fmt::format("\"{}\" has more than the limit of {} values", trim(text), most_rows));
  }
  std::vector<std::int64_t> values;
  for (std::int64_t i = 0; i <= steps; ++i) values.push_back(first + i * whole_step);
  return values;
}

std::vector<double> parse_real_range(std::string_view text,
                                     const std::function<double(double)>& checked) {
  if (text.find(',') != std::string_view::npos)
    throw InputError("give a comma list or FROM:TO:COUNT, not both, and write 1.5 for 1,5");
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() != 3) {
    throw InputError(fmt::format(
        "\"{}\" is not a range; write FROM:TO:COUNT with decimal points, as in 1.5:2.5:11",
        trim(text)));
  }
  const double from = checked(parse_real(parts[0]));
  const double to = checked(parse_real(parts[1]));
  if (const double count = parse_real(parts[2]); count != std::floor(count)) {
    throw InputError(
        fmt::format("FROM:TO:COUNT ends with the number of values, not with their step{}",
                    range_with_step(from, to, count)));
  }
  return spaced(from, to, parse_count(parts[2], 1, most_rows));
}

}  // namespace ising_holes::study

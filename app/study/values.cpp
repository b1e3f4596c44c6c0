#include "app/study/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <span>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

#include "model/error.hpp"

namespace ising_holes::study {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without a leading plus sign, or underscores between digits.
std::string plain_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool grouping = text[i] == '_' && i > 0 && i + 1 < text.size() && is_digit(text[i - 1]) &&
                          is_digit(text[i + 1]);
    if (!grouping) plain += text[i];
  }
  return plain;
}

std::from_chars_result read_start(std::string_view text, std::int64_t& value) {
  return std::from_chars(text.data(), text.data() + text.size(), value);
}

/// std::from_chars for a double, which libc++ lacks before version 20. The locale is fixed, since
/// a Python program may have set one with a decimal comma.
std::from_chars_result read_start(std::string_view text, double& value) {
  static const locale_t plain_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  // strtod would also take leading spaces, a plus sign and hexadecimal numbers.
  const std::string decimal(text.substr(0, text.find_first_of("xX \t\n\v\f\r")));
  if (decimal.starts_with('+')) return {text.data(), std::errc::invalid_argument};
  char* end = nullptr;
  errno = 0;
  value = strtod_l(decimal.c_str(), &end, plain_locale);
  const char* const rest = text.data() + (end - decimal.c_str());
  if (rest == text.data()) return {rest, std::errc::invalid_argument};
  const bool out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  return {rest, out_of_range ? std::errc::result_out_of_range : std::errc{}};
}

template <class Number>
std::errc read_whole(const std::string& text, Number& value) {
  const auto [end, error] = read_start(text, value);
  return end == text.data() + text.size() ? error : std::errc::invalid_argument;
}

template <class Number>
void require_at_least(Number value, std::int64_t least) {
  if (value < static_cast<Number>(least))
    throw InputError(fmt::format("must be at least {}, not {}", least, value));
}

[[noreturn]] void refuse_above(const auto& value, std::int64_t most) {
  throw InputError(fmt::format("{} is above the limit of {}", value, most));
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// The length of a unit of time, or 0 if `unit` is none.
double seconds_in(std::string_view unit) {
  if (unit == "ms") return 1e-3;
  if (unit.size() > 1 && unit.ends_with('s')) unit.remove_suffix(1);
  if (unit == "s" || unit == "sec" || unit == "second") return 1;
  if (unit == "m" || unit == "min" || unit == "minute") return 60;
  if (unit == "h" || unit == "hr" || unit == "hour") return 3600;
  if (unit == "d" || unit == "day") return 86'400;
  return 0;
}

/// The seconds in Slurm's M:S, H:M:S, D-H, D-H:M or D-H:M:S, or NaN if it is none of them.
double slurm_duration(std::string_view text) {
  const auto halves = split(text, '-');
  std::vector<std::string_view> fields = split(halves.back(), ':');
  if (halves.size() > 2 || fields.size() > 3) return NAN;
  if (halves.size() == 2) {
    fields.insert(fields.begin(), halves[0]);
    fields.resize(4, "0");
  } else {
    fields.insert(fields.begin(), 4 - fields.size(), "0");
  }
  constexpr std::array units{86'400.0, 3600.0, 60.0, 1.0};
  double seconds = 0;
  for (std::size_t i = 0; i < units.size(); ++i) {
    double value = 0;
    if (read_whole(std::string(fields[i]), value) != std::errc{}) return NAN;
    seconds += value * units[i];
  }
  return seconds;
}

/// The seconds in a lower-case duration, or NaN if it is none.
double sum_duration(const std::string& text) {
  double seconds = 0;
  if (read_whole(plain_number(text), seconds) == std::errc{}) return seconds;
  seconds = 0;
  if (text.find_first_not_of("0123456789.:- ") == std::string::npos) return slurm_duration(text);
  for (std::string_view rest = text; !rest.empty(); rest = trim(rest)) {
    double value = 0;
    const auto [end, error] = read_start(rest, value);
    rest = trim(rest.substr(end - rest.data()));
    const std::string_view unit = rest.substr(0, rest.find_first_of(" .0123456789"));
    if (error != std::errc{} || value < 0 || seconds_in(unit) == 0) return NAN;
    seconds += value * seconds_in(unit);
    rest.remove_prefix(unit.size());
  }
  return seconds;
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

double parse_real(std::string_view text) {
  double value = 0;
  const std::errc error = read_whole(plain_number(text), value);
  if (error == std::errc{}) return checked_real(value);
  if (error == std::errc::result_out_of_range) {
    throw InputError(fmt::format("{} is beyond the range of a double", text));
  }
  if (trim(text).empty()) throw InputError("a number is missing");
  const char* remedy = "";
  if (text.find(',') != std::string_view::npos) {
    remedy = "; write a decimal point, as in 1.5, and no commas between thousands";
  } else if (text.find("\u2212") != std::string_view::npos) {
    remedy = "; write the minus sign as a plain hyphen";
  }
  throw InputError(fmt::format("\"{}\" is not a number{}", text, remedy));
}

double checked_real(double value) {
  if (!std::isfinite(value)) throw InputError(fmt::format("{} is not a finite number", value));
  return value + 0.0;  // This turns -0 into 0.
}

double checked_positive(double value) {
  if (checked_real(value) <= 0) throw InputError(fmt::format("must be positive, not {}", value));
  if (value < 1 / limits::magnitude || value > limits::magnitude) {
    throw InputError(fmt::format("must be within the limits of {:g} and {:g}, not {}",
                                 1 / limits::magnitude, limits::magnitude, value));
  }
  return value;
}

std::int64_t parse_count(std::string_view text, std::int64_t least, std::int64_t most) {
  std::int64_t count = 0;
  if (read_whole(plain_number(text), count) == std::errc{})
    return checked_count(count, least, most);
  const double value = parse_real(text);
  if (value >= 0x1p63) refuse_above(text, most);  // The text has digits that the double has lost.
  return checked_count(value, least, most);
}

std::int64_t checked_count(std::int64_t count, std::int64_t least, std::int64_t most) {
  require_at_least(count, least);
  if (count > most) refuse_above(count, most);
  return count;
}

std::int64_t checked_count(double value, std::int64_t least, std::int64_t most) {
  if (checked_real(value) != std::floor(value))
    throw InputError(fmt::format("must be a whole number, not {}", value));
  require_at_least(value, least);
  if (value >= 0x1p63 || value > static_cast<double>(most)) refuse_above(value, most);
  if (value > 0x1p53)
    throw InputError(fmt::format("{} is not exact in this form; write out all its digits", value));
  return static_cast<std::int64_t>(value);
}

Size parse_size(std::string_view text) {
  std::string lower = lowercase(text);
  const std::string_view times = "\u00d7";
  if (const auto at = lower.find(times); at != std::string::npos)
    lower.replace(at, times.size(), "x");
  const auto parts = split(lower, 'x');
  if (parts.size() != 2) {
    throw InputError(fmt::format("\"{}\" is not a size; write STRIPSxSTRINGS, as in 4x24", text));
  }
  return {parse_count(parts[0], 1, limits::cells), parse_count(parts[1], 1, limits::cells)};
}

double parse_duration(std::string_view text) {
  const double seconds = sum_duration(lowercase(trim(text)));
  if (!(seconds > 0 && std::isfinite(seconds))) {
    throw InputError(fmt::format(
        "\"{}\" is not a positive duration; write it as 0.5s, 90m, 1h30m, 2d, 01:30:00 or 2-12",
        text));
  }
  return seconds;
}

std::string spell_duration(double seconds) {
  std::vector<std::string> parts;
  for (const auto& [unit, length] : {std::pair{"d", 86'400.0}, {"h", 3600.0}, {"min", 60.0}}) {
    if (seconds >= length)
      parts.push_back(fmt::format("{} {}", std::floor(seconds / length), unit));
    seconds = std::fmod(seconds, length);
  }
  if (seconds > 0 || parts.empty()) parts.push_back(fmt::format("{:.6g} s", seconds));
  return fmt::to_string(fmt::join(parts, " "));
}

std::string fold_name(std::string_view text) {
  std::string name = lowercase(text);
  std::erase_if(name, [](char c) { return c == '-' || c == '_' || c == ' '; });
  return name;
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string_view>& names) {
  const auto found = std::ranges::find(names, fold_name(text), fold_name);
  if (found != names.end()) return found - names.begin();
  throw InputError(
      fmt::format("\"{}\" is not known; use \"{}\"", text, fmt::join(names, "\" or \"")));
}

std::string_view nearest_name(std::string_view text, const std::vector<std::string_view>& names) {
  const std::string folded = fold_name(text.substr(0, 64));
  std::string_view nearest;
  std::size_t least = folded.size() / 3 + 2;
  for (const std::string_view name : names) {
    const std::string candidate = fold_name(name);
    std::size_t distance = edit_distance(folded, candidate);
    if (folded.size() >= 4 && candidate.find(folded) != std::string::npos) {
      distance = std::min<std::size_t>(distance, 2);  // An abbreviation.
    }
    if (distance < least && distance < candidate.size()) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

std::vector<Geometry> combine(const std::vector<Geometry>& geometries, const Parameter& parameter,
                              const std::vector<double>& values, bool in_step) {
  in_step = in_step && geometries.size() > 1 && values.size() > 1;
  if (in_step && geometries.size() != values.size())
    throw InputError("paired lists must be of one length, or single values");
  std::vector<Geometry> combined;
  for (std::size_t i = 0; i < geometries.size(); ++i) {
    for (const double value : in_step ? std::span(values).subspan(i, 1) : std::span(values))
      combined.push_back(geometries[i].with(parameter, value));
  }
  return combined;
}

}  // namespace ising_holes::study

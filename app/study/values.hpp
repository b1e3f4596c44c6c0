#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "model/error.hpp"
#include "model/geometry.hpp"

/// Values as people type them, in flags and in study files. Each function throws an InputError
/// that gives the cause and the remedy; the caller adds where the value stood. A checked_ function
/// is for a value that is a number already.
namespace ising_holes::study {

inline constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

std::string lowercase(std::string_view text);
std::string_view trim(std::string_view text);

/// The trimmed parts between separators.
std::vector<std::string_view> split(std::string_view text, char separator);

/// A finite number.
double parse_real(std::string_view text);
double checked_real(double value);

/// A number within limits::magnitude: a coupling, a temperature or an aspect.
double checked_positive(double value);

/// A whole number in [least, most], written as 1000000, 1_000_000 or 1e6.
std::int64_t parse_count(std::string_view text, std::int64_t least, std::int64_t most = no_limit);
std::int64_t checked_count(std::int64_t count, std::int64_t least, std::int64_t most);
std::int64_t checked_count(double value, std::int64_t least, std::int64_t most);

/// "4x24".
Size parse_size(std::string_view text);

/// Seconds, from "0.5", "90m", "1h30m", "2 days", or Slurm's "45:00", "01:30:00", "1-12" and
/// "2-00:00:00". A bare number is seconds, although Slurm would read minutes.
double parse_duration(std::string_view text);

/// A duration without rounding, as in "1 d 12 h" or "45 s".
std::string spell_duration(double seconds);

/// A name in the form in which names are compared: lower case, with no '-', '_' or spaces.
std::string fold_name(std::string_view text);

/// The index of the name that `text` spells, compared as fold_name leaves them.
std::size_t parse_choice(std::string_view text, const std::vector<std::string_view>& names);

/// The name that `text` is most likely a slip for, or an empty view if none is near.
std::string_view nearest_name(std::string_view text, const std::vector<std::string_view>& names);

template <class Item>
std::vector<Item> sorted_once(std::vector<Item> items) {
  std::ranges::stable_sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

/// Each geometry once with each value of the parameter or, if `in_step`, the first with the first
/// value, and so on. A single geometry or a single value goes with each of the others.
std::vector<Geometry> combine(const std::vector<Geometry>& geometries, const Parameter& parameter,
                              const std::vector<double>& values, bool in_step);

}  // namespace ising_holes::study

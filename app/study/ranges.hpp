#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

/// Ranges as they are typed with colons, after a flag or after --set. Each function throws an
/// InputError that gives the cause and the remedy.
namespace ising_holes::study {

/// The most rows that the lists of one request may multiply out to. No range may be longer.
inline constexpr std::int64_t most_rows = 1'000'000;

/// The whole numbers of FIRST:LAST or FIRST:LAST:STEP, or a single one. All are in [least, most].
std::vector<std::int64_t> parse_whole_range(std::string_view text, std::int64_t least,
                                            std::int64_t most);

/// The evenly spaced numbers of FROM:TO:COUNT. Both ends go through `checked`.
std::vector<double> parse_real_range(std::string_view text,
                                     const std::function<double(double)>& checked);

}  // namespace ising_holes::study

#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "app/report/tables/table.hpp"

/// Text for people.
namespace ising_holes::report {

inline constexpr std::size_t page_width = 100;

/// The first row is the header.
using TextRows = std::vector<std::vector<std::string>>;

/// Aligned columns under a ruled header. Columns of words go left, numbers right, and columns
/// without any content are left out. Rows too wide for the page are each set as a list.
std::string align(const TextRows& rows);

/// A table of models is set under a heading for each or, if every row has a model of its own, with
/// the columns N, m, n, J and J'.
std::string to_text(const Table& table);

/// "0.6599(13)": the error to two digits, in units of the value's last place. "-" if no value.
std::string with_error(double value, double error);

/// A value to stand beside an estimate with this error, with one more digit. Empty if NaN.
std::string like_estimate(double value, double error);

/// "45 s", "12 min", "3.5 h", and "1.2 GB".
std::string duration_text(double seconds);
std::string bytes_text(double bytes);

/// "99%" for 0.999, since only what is complete should read "100%".
std::string percent_text(double fraction);

/// "1 chain", "3 chains".
std::string count_text(std::size_t count, std::string_view noun);

/// Breaks at spaces to fit the page, and ends with a newline. Later lines are indented.
std::string wrap(std::string_view text, std::size_t indent = 0);

/// "a, b and c".
std::string listed(const std::vector<std::string>& words);

}  // namespace ising_holes::report

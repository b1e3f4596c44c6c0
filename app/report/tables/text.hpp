#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "app/report/tables/table.hpp"

/// Text for people.
namespace ising_holes::report {

inline constexpr std::size_t page_width = 100;

/// The first row is the header.
using TextRows = std::vector<std::vector<std::string>>;

/// Sentences that the terminal breaks into lines, of which the later ones are indented.
struct Paragraph {
  std::string words;
  std::size_t indent = 0;
};

/// What people see of a command. Its tables stay tables, so that LaTeX can set them too. A string
/// is whole lines, with their newlines.
struct Text {
  using Part = std::variant<std::string, Paragraph, TextRows>;

  Text() = default;
  Text(const char* lines) : Text(std::string(lines)) {}
  Text(std::string lines) : parts{std::move(lines)} {}
  Text(Paragraph paragraph) : parts{std::move(paragraph)} {}
  Text(TextRows rows) : parts{std::move(rows)} {}

  Text& operator+=(const Text& more);
  [[nodiscard]] bool empty() const { return parts.empty(); }
  /// For the terminal.
  [[nodiscard]] std::string plain() const;

  std::vector<Part> parts;
};

inline Text operator+(Text first, const Text& second) { return first += second; }

struct ShownColumn {
  std::size_t index = 0;
  std::size_t width = 0;  ///< Of its longest entry.
  bool is_words = false;  ///< Words go left, and numbers right.
};

/// The columns that have any content, or all of them if there is only the header.
std::vector<ShownColumn> shown_columns(const TextRows& rows);

/// Those columns, aligned under a ruled header. Rows too wide for the page are each set as a list.
std::string align(const TextRows& rows);

/// A table of models is set under a heading for each or, if every row has a model of its own, with
/// the columns N, m, n, J and J'.
Text to_text(const Table& table);

/// The same for a table of estimates, in which each value holds its error, as in 0.5792(28). It has
/// the columns named or else all, and then what every row shares is said once, above it.
Text estimates_text(const Table& table, std::vector<std::string> names = {});

/// "0.6599(13)": the error to two digits, in units of the value's last place. "-" if no value.
std::string with_error(double value, double error);

/// A value to stand beside an estimate with this error, with one more digit. Empty if NaN.
std::string like_estimate(double value, double error);

/// "+1.3", or empty if it is undefined.
std::string pull_text(double pull);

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

#include "model/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/error.hpp"

namespace ising_holes {
namespace {

using Grid = Pattern::Grid;

constexpr std::string_view map_marks = "#+.";
constexpr std::string_view bond_marks = "o-|~: ";

/// The lines of a drawing, without the blank space round them.
class Lines {
 public:
  explicit Lines(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
      text.remove_prefix(line.size());
      text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
      lines_.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
      indentation_ = std::min(indentation_, line.find_first_not_of(' '));
    }
    while (!lines_.empty() && lines_.back().empty()) lines_.pop_back();
    if (lines_.empty()) {
      indentation_ = 0;
      refuse(0, 0, "the drawing is empty, so it has no spin");
    }
    skipped_ = std::ranges::find_if_not(lines_, &std::string_view::empty) - lines_.begin();
    lines_.erase(lines_.begin(), lines_.begin() + skipped_);
    for (std::string_view& line : lines_) line.remove_prefix(std::min(indentation_, line.size()));
  }

  [[nodiscard]] std::int64_t count() const { return std::ssize(lines_); }
  [[nodiscard]] std::string_view operator[](std::int64_t line) const { return lines_[line]; }
  /// A space beyond the text.
  [[nodiscard]] char at(std::int64_t line, std::int64_t column) const {
    return line < count() && column < std::ssize(lines_[line]) ? lines_[line][column] : ' ';
  }

  /// The message counts lines and columns as an editor does.
  [[noreturn]] void refuse(std::int64_t line, std::int64_t column, std::string_view cause) const {
    throw InputError(fmt::format("line {}, column {}: {}", skipped_ + line + 1,
                                 indentation_ + column + 1, cause));
  }

 private:
  std::vector<std::string_view> lines_;
  std::size_t indentation_ = std::string_view::npos;
  std::int64_t skipped_ = 0;
};

/// The first character of UTF-8 text, as a message shows it.
std::string character_name(std::string_view text) {
  if (text[0] == ' ') return "a space";
  if (text[0] >= 0 && text[0] < ' ') return fmt::format("the control character {}", int{text[0]});
  if (text.starts_with("\u00a0")) return "a no-break space";
  std::size_t length = 1;
  while (length < std::min<std::size_t>(4, text.size()) && (text[length] & 0xC0) == 0x80) ++length;
  return fmt::format("\"{}\"", text.substr(0, length));
}

/// Refuses what is too large, and any character but the marks of this form of drawing.
void check_marks(const Lines& lines, bool is_map) {
  const std::int64_t most = (is_map ? 1 : 2) * Pattern::most_side;
  const std::string limit = fmt::format("a cell has at most {0} by {0} sites", Pattern::most_side);
  if (lines.count() > most) lines.refuse(most, 0, "this row is past the limit: " + limit);
  for (std::int64_t line = 0; line < lines.count(); ++line) {
    // A tab in the indentation would otherwise show only as a stray space before it.
    if (const std::size_t tab = lines[line].find('\t'); tab != std::string_view::npos)
      lines.refuse(line, static_cast<std::int64_t>(tab), "a tab has no fixed width; use spaces");
    const std::size_t stray = lines[line].find_first_not_of(is_map ? map_marks : bond_marks);
    if (stray != std::string_view::npos) {
      lines.refuse(line, static_cast<std::int64_t>(stray),
                   character_name(lines[line].substr(stray)) +
                       (is_map ? " has no meaning in a map, where # is a spin, + a spin of a "
                                 "string, and . a hole"
                               : " has no meaning among bonds, where o is a spin, - and | are "
                                 "bonds, and ~ and : are string bonds"));
    }
    if (std::ssize(lines[line]) > most)
      lines.refuse(line, most, "this column is past the limit: " + limit);
  }
}

Grid read_map(const Lines& lines) {
  Grid grid{lines.count(), std::ssize(lines[0])};
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    const std::int64_t length = std::ssize(lines[row]);
    if (length == grid.columns) continue;
    lines.refuse(
        row, std::min(length, grid.columns),
        fmt::format(
            "the map is ragged: this row has {} sites, and the first has {}; write . for each hole",
            length, grid.columns));
  }
  const auto bond = [](char from, char to, BondKind kind) -> std::optional<BondKind> {
    if (from == '.' || to == '.') return std::nullopt;
    return from == '+' || to == '+' ? BondKind::string : kind;
  };
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    for (std::int64_t column = 0; column < grid.columns; ++column) {
      const char mark = lines.at(row, column);
      grid.sites.push_back(
          {mark != '.',
           bond(mark, lines.at(row, (column + 1) % grid.columns), BondKind::horizontal),
           bond(mark, lines.at((row + 1) % grid.rows, column), BondKind::strip)});
    }
  }
  return grid;
}

/// Puts one mark of a drawing of bonds on the grid.
void read_mark(const Lines& lines, std::int64_t line, std::int64_t column, Grid& grid) {
  const char mark = lines.at(line, column);
  Pattern::Site& site = grid.sites[line / 2 * grid.columns + column / 2];
  if (mark == 'o') {
    if (line % 2 == 1 || column % 2 == 1)
      lines.refuse(line, column,
                   "this spin is off the grid: spins stand in every other line and column");
    site.has_spin = true;
    return;
  }
  const std::int64_t across = mark == '-' || mark == '~' ? 1 : 0;
  const std::int64_t down = 1 - across;
  if (line % 2 != down || column % 2 != across || !site.has_spin) {
    lines.refuse(
        line, column,
        across == 1 ? "this bond has no spin on its left" : "this bond has no spin above it");
  }
  const std::int64_t next_line = (line + down) % (2 * grid.rows);
  const std::int64_t next_column = (column + across) % (2 * grid.columns);
  if (lines.at(next_line, next_column) != 'o') {
    lines.refuse(
        line, column,
        fmt::format("this bond has no spin {}{}", across == 1 ? "on its right" : "below it",
                    next_line < line || next_column < column ? ", in the next cell" : ""));
  }
  (across == 1 ? site.right : site.below) = mark == '-'   ? BondKind::horizontal
                                            : mark == '|' ? BondKind::strip
                                                          : BondKind::string;
}

Grid read_bonds(const Lines& lines) {
  Grid grid{(lines.count() + 1) / 2};
  for (std::int64_t line = 0; line < lines.count(); ++line)
    grid.columns = std::max<std::int64_t>(grid.columns, (std::ssize(lines[line]) + 1) / 2);
  grid.sites.resize(grid.rows * grid.columns);
  for (std::int64_t line = 0; line < lines.count(); ++line) {
    for (std::int64_t column = 0; column < std::ssize(lines[line]); ++column) {
      if (lines.at(line, column) != ' ') read_mark(lines, line, column, grid);
    }
  }
  return grid;
}

std::string write_map(const Grid& grid) {
  std::string text;
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    for (std::int64_t column = 0; column < grid.columns; ++column) {
      text += !grid.at(row, column).has_spin ? '.' : grid.is_of_string(row, column) ? '+' : '#';
    }
    text += '\n';
  }
  return text;
}

std::string write_bonds(const Grid& grid) {
  const auto mark = [](std::optional<BondKind> bond, char plain, char string) {
    return !bond ? ' ' : bond == BondKind::string ? string : plain;
  };
  std::string text;
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    std::array<std::string, 2> lines;
    for (std::int64_t column = 0; column < grid.columns; ++column) {
      const Pattern::Site& site = grid.at(row, column);
      lines[0] += {site.has_spin ? 'o' : ' ', mark(site.right, '-', '~')};
      lines[1] += {mark(site.below, '|', ':'), ' '};
    }
    for (const std::string& line : lines)
      text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text.ends_with("\n\n") ? text.substr(0, text.size() - 1) : text;
}

}  // namespace

Grid read_drawing(std::string_view text) {
  const Lines lines(text);
  // The first mark decides the form.
  const bool is_map = text.find_first_of(map_marks) <= text.find_first_of("o-|~:");
  check_marks(lines, is_map);
  Grid grid = is_map ? read_map(lines) : read_bonds(lines);
  if (std::ranges::none_of(grid.sites, &Pattern::Site::has_spin))
    lines.refuse(0, 0, "the cell has no spin; write # for one");
  return grid;
}

std::string write_drawing(const Grid& grid) {
  const std::string map = write_map(grid);
  return read_map(Lines(map)) == grid ? map : write_bonds(grid);
}

bool looks_like_drawing(std::string_view text) {
  const auto has_only = [&](std::string_view marks) {
    return text.find_first_not_of(marks) == std::string_view::npos;
  };
  return text.find('\n') != std::string_view::npos || has_only(map_marks) || has_only(bond_marks);
}

}  // namespace ising_holes

#include "app/report/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <span>

namespace ising_holes::report {
namespace {

constexpr std::size_t model_columns = 5;

std::string cell_text(const Cell& cell, int digits) {
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return fmt::to_string(*count);
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  if (const auto* truth = std::get_if<bool>(&cell)) return fmt::to_string(*truth);
  if (const auto* decimal = std::get_if<Decimal>(&cell)) return decimal->text;
  const auto* real = std::get_if<double>(&cell);
  if (real == nullptr || std::isnan(*real)) return "";
  return fmt::format("{:#.{}g}", *real + 0.0, digits);
}

Model model_of(const Row& row) {
  return {std::get<std::int64_t>(row[0]), std::get<std::int64_t>(row[1]),
          std::get<std::int64_t>(row[2]), std::get<double>(row[3]), std::get<double>(row[4])};
}

TextRows text_rows(const Table& table, std::span<const Row> rows, std::size_t first_column,
                   int digits) {
  TextRows text{{table.columns.begin() + first_column, table.columns.end()}};
  for (const Row& row : rows) {
    text.emplace_back();
    for (std::size_t i = first_column; i < row.size(); ++i) {
      text.back().push_back(cell_text(row[i], digits));
    }
  }
  return text;
}

std::string as_lists(const TextRows& rows) {
  std::size_t width = 0;
  for (const std::string& name : rows[0]) width = std::max(width, name.size());
  std::string text;
  for (const auto& row : std::span(rows).subspan(1)) {
    if (!text.empty()) text += '\n';
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!row[i].empty()) text += fmt::format("{:{}}  {}\n", rows[0][i], width, row[i]);
    }
  }
  return text;
}

/// The power of ten of an error's second digit. Dividing by 0.995 lets an error of 0.0997 round to
/// 0.10 rather than to 0.100.
int last_place(double error) { return static_cast<int>(std::floor(std::log10(error / 0.995))) - 1; }

}  // namespace

std::string align(const TextRows& rows) {
  const std::size_t columns = rows[0].size();
  std::vector<std::size_t> widths(columns, 0);
  std::vector<bool> words(columns, false);
  for (const auto& row : std::span(rows).subspan(1)) {
    for (std::size_t i = 0; i < columns; ++i) {
      if (row[i].empty()) continue;
      widths[i] = std::max({widths[i], row[i].size(), rows[0][i].size()});
      if (std::isalpha(static_cast<unsigned char>(row[i][0])) && row[i] != "inf") words[i] = true;
    }
  }
  std::size_t total = 0;
  for (const std::size_t width : widths) total += width > 0 ? width + 2 : 0;
  if (total > page_width + 2) return as_lists(rows);

  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < columns; ++i) {
      if (widths[i] == 0) continue;
      line += words[i] ? fmt::format("{:<{}}  ", row[i], widths[i])
                       : fmt::format("{:>{}}  ", row[i], widths[i]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    if (&row == rows.data() && total > 0) text += std::string(total - 2, '-') + '\n';
  }
  return text;
}

std::string to_text(const Table& table, int digits) {
  const std::vector<Row>& rows = table.rows;
  if (table.columns.size() <= model_columns || table.columns[0] != "string_spacing") {
    return align(text_rows(table, rows, 0, digits));
  }
  if (std::ranges::adjacent_find(rows, {}, model_of) == rows.end() && rows.size() > 1) {
    TextRows text = text_rows(table, rows, 0, digits);
    std::ranges::copy(std::vector<std::string>{"N", "m", "n", "J", "J'"}, text[0].begin());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      text[i + 1][3] = fmt::to_string(model_of(rows[i]).j_vertical);
      text[i + 1][4] = fmt::to_string(model_of(rows[i]).j_horizontal);
    }
    return align(text);
  }
  std::string text;
  for (auto first = rows.begin(); first != rows.end();) {
    const Model model = model_of(*first);
    const auto last =
        std::find_if(first, rows.end(), [&](const Row& row) { return model_of(row) != model; });
    text += fmt::format("{}{}\n\n{}", text.empty() ? "" : "\n", to_string(model),
                        align(text_rows(table, {first, last}, model_columns, digits)));
    first = last;
  }
  return text;
}

std::string with_error(double value, double error) {
  if (!std::isfinite(value)) return "-";
  if (!std::isfinite(error) || error <= 0) return fmt::format("{:.6g}", value + 0.0);
  const int place = last_place(error);
  const double digits = std::round(error / std::pow(10.0, place));
  const double size = std::max(std::abs(value), error);
  if (size < 1e-4 || size >= 1e6) {
    const int exponent = static_cast<int>(std::floor(std::log10(size)));
    const double scale = std::pow(10.0, exponent);
    const int decimals = std::max(exponent - place, 1);
    return fmt::format("{:.{}f}({:.0f})e{}", value / scale, decimals,
                       error / scale * std::pow(10.0, decimals), exponent);
  }
  if (place >= 0) return fmt::format("{:.0f}({:.0f})", value, error);
  if (place == -1) return fmt::format("{:.1f}({:.1f})", value, error);
  return fmt::format("{:.{}f}({:.0f})", value, -place, digits);
}

std::string like_estimate(double value, double error) {
  if (std::isnan(value)) return "";
  if (!std::isnormal(value) || !std::isnormal(error)) return fmt::format("{:.6g}", value + 0.0);
  const int digits =
      static_cast<int>(std::floor(std::log10(std::abs(value)))) - last_place(error) + 2;
  return fmt::format("{:#.{}g}", value, std::clamp(digits, 3, 15));
}

std::string duration_text(double seconds) {
  if (seconds < 1) return "under 1 s";
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 172'800) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86'400);
}

std::string percent_text(double fraction) {
  return fmt::format("{:.0f}%", std::floor(100 * fraction));
}

std::string bytes_text(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

std::string count_text(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string wrap(std::string_view text, std::size_t indent) {
  std::string result;
  for (std::size_t room = page_width; text.size() > room; room = page_width - indent) {
    const std::size_t space = text.rfind(' ', std::max(room, text.find(' ')));
    if (space == std::string_view::npos) break;
    result.append(text.substr(0, space)).append("\n").append(indent, ' ');
    text.remove_prefix(space + 1);
  }
  return result.append(text).append("\n");
}

}  // namespace ising_holes::report

#include "app/report/tables/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <span>

#include "analysis/study_estimates.hpp"

namespace ising_holes::report {
namespace {

std::string cell_text(const Cell& cell, const Column& column) {
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return fmt::to_string(*count);
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  if (const auto* truth = std::get_if<bool>(&cell)) return fmt::to_string(*truth);
  if (const auto* decimal = std::get_if<Decimal>(&cell)) return decimal->text;
  const auto* real = std::get_if<double>(&cell);
  if (real == nullptr || std::isnan(*real)) return column.if_undefined;
  if (column.is_parameter) return fmt::to_string(*real);
  return fmt::format("{:#.{}g}", *real + 0.0, column.digits);
}

/// The columns that state the model, as people read them: the cell first, and j_string only if it
/// differs from j_vertical somewhere.
std::vector<std::size_t> model_columns(const Table& table) {
  if (std::ranges::none_of(table.columns, &Column::is_parameter)) return {};
  const std::size_t vertical = table.index_of("j_vertical"), string = table.index_of("j_string");
  std::vector shown{table.index_of("cell")};
  for (const Parameter& parameter : model_parameters)
    shown.push_back(table.index_of(parameter.name));
  if (std::ranges::all_of(table.rows, [&](const Row& row) { return row[string] == row[vertical]; }))
    std::erase(shown, string);
  return shown;
}

/// The columns `shown`, and then all that do not state the model.
std::string rows_text(const Table& table, std::span<const Row> rows,
                      std::vector<std::size_t> shown) {
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    if (!table.columns[k].is_parameter) shown.push_back(k);
  }
  TextRows text(1 + rows.size());
  for (const std::size_t k : shown) {
    const Column& column = table.columns[k];
    text[0].push_back(column.heading.empty() ? column.name : column.heading);
    for (std::size_t i = 0; i < rows.size(); ++i)
      text[1 + i].push_back(cell_text(rows[i][k], column));
  }
  return align(text);
}

/// "N = 6, m = 4, n = 4, J = 1, J' = 1", from these columns of a row.
std::string model_text(const Table& table, const Row& row, const std::vector<std::size_t>& shown) {
  std::string text;
  for (const std::size_t k : shown) {
    const std::string value = cell_text(row[k], table.columns[k]);
    if (!value.empty())
      text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", table.columns[k].heading, value);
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

std::string to_text(const Table& table) {
  const std::vector<std::size_t> model = model_columns(table);
  const auto model_of = [&](const Row& row) { return model_text(table, row, model); };
  const auto by_model = analysis::split_by(std::span(table.rows), model_of);
  if (model.empty() || (by_model.size() > 1 && by_model.size() == table.rows.size()))
    return rows_text(table, table.rows, model);
  std::string text;
  for (const std::span<const Row> rows : by_model)
    text += fmt::format("{}{}\n\n{}", text.empty() ? "" : "\n", model_of(rows[0]),
                        rows_text(table, rows, {}));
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

std::string listed(const std::vector<std::string>& words) {
  if (words.size() == 1) return words[0];
  return fmt::format("{} and {}", fmt::join(words.begin(), words.end() - 1, ", "), words.back());
}

}  // namespace ising_holes::report

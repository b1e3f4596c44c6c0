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
TextRows rows_text(const Table& table, std::span<const Row> rows, std::vector<std::size_t> shown) {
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
  return text;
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

const Column* column_named(const Table& table, const std::string& name) {
  const auto found = std::ranges::find(table.columns, name, &Column::name);
  return found == table.columns.end() ? nullptr : &*found;
}

/// The name of the estimate to which a column such as energy_exact belongs, or an empty one.
std::string estimate_of_column(const Table& table, const std::string& name) {
  const std::string stem = name.substr(0, name.rfind('_'));
  const bool belongs = column_named(table, stem + "_error") != nullptr &&
                       column_named(table, name + "_error") == nullptr;
  return belongs ? stem : "";
}

/// A column's entries, with as many digits as the errors call for.
std::vector<std::string> entries_of(const Table& table, const std::string& name) {
  const std::size_t index = table.index_of(name);
  const std::string estimate = estimate_of_column(table, name);
  const std::string errors = (estimate.empty() ? name : estimate) + "_error";
  const bool has_errors = column_named(table, errors) != nullptr;
  const Column style{.name = name, .digits = 7, .is_parameter = table.columns[index].is_parameter};
  std::vector<std::string> entries;
  entries.reserve(table.rows.size());
  for (const Row& row : table.rows) {
    const auto* value = std::get_if<double>(&row[index]);
    if (value == nullptr || std::isnan(*value) || !has_errors) {
      entries.push_back(cell_text(row[index], style));
      continue;
    }
    const double error = std::get<double>(row[table.index_of(errors)]);
    entries.push_back(estimate.empty()          ? with_error(*value, error)
                      : name.ends_with("_pull") ? pull_text(*value)
                                                : like_estimate(*value, error));
  }
  return entries;
}

bool are_alike(const std::vector<std::string>& entries) {
  return std::ranges::count(entries, entries.at(0)) == std::ssize(entries);
}

}  // namespace

Text& Text::operator+=(const Text& more) {
  parts.insert(parts.end(), more.parts.begin(), more.parts.end());
  return *this;
}

std::string Text::plain() const {
  std::string text;
  for (const Part& part : parts) {
    if (const auto* lines = std::get_if<std::string>(&part)) text += *lines;
    if (const auto* own = std::get_if<Paragraph>(&part)) text += wrap(own->words, own->indent);
    if (const auto* rows = std::get_if<TextRows>(&part)) text += align(*rows);
  }
  return text;
}

std::vector<ShownColumn> shown_columns(const TextRows& rows) {
  std::vector<ShownColumn> columns;
  for (std::size_t i = 0; i < rows[0].size(); ++i) {
    ShownColumn column{i};
    for (const auto& row : std::span(rows).subspan(1)) {
      column.width = std::max(column.width, row[i].size());
      if (std::isalpha(static_cast<unsigned char>(row[i][0])) && row[i] != "inf")
        column.is_words = true;
    }
    if (column.width == 0 && rows.size() > 1) continue;
    column.width = std::max(column.width, rows[0][i].size());
    columns.push_back(column);
  }
  return columns;
}

std::string align(const TextRows& rows) {
  const std::vector<ShownColumn> columns = shown_columns(rows);
  std::size_t total = 0;
  for (const ShownColumn& column : columns) total += column.width + 2;
  if (total > page_width + 2) return as_lists(rows);

  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (const auto& [i, width, is_words] : columns)
      line += is_words ? fmt::format("{:<{}}  ", row[i], width)
                       : fmt::format("{:>{}}  ", row[i], width);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    if (&row == rows.data() && total > 0) text += std::string(total - 2, '-') + '\n';
  }
  return text;
}

Text to_text(const Table& table) {
  const std::vector<std::size_t> model = model_columns(table);
  const auto model_of = [&](const Row& row) { return model_text(table, row, model); };
  const auto by_model = analysis::split_by(std::span(table.rows), model_of);
  if (model.empty() || (by_model.size() != 1 && by_model.size() == table.rows.size()))
    return rows_text(table, table.rows, model);
  Text text;
  for (const std::span<const Row> rows : by_model) {
    text += fmt::format("{}{}\n\n", text.empty() ? "" : "\n", model_of(rows[0]));
    text += rows_text(table, rows, {});
  }
  return text;
}

Text estimates_text(const Table& table, std::vector<std::string> names) {
  const bool chooses = names.empty();
  for (const Column& column : table.columns) {
    const bool repeats = column.name.ends_with("_error") || column.name == "beta";
    if (chooses && !repeats && !column.is_parameter) names.push_back(column.name);
  }
  Table shown = table.select({});
  std::vector<std::string> shared;
  const auto states_model = [&](const std::string& name) {
    return table.columns[table.index_of(name)].is_parameter;
  };
  // With a column of the model, all the models share one table. It also has whatever else sets
  // them apart.
  if (std::ranges::any_of(names, states_model)) {
    shown = {{}, std::vector<Row>(table.rows.size())};
    std::ptrdiff_t added = 0;
    for (const std::size_t k : model_columns(table)) {
      const Column& column = table.columns[k];
      if (table.rows.empty() || std::ranges::count(names, column.name) > 0) continue;
      const std::vector<std::string> entries = entries_of(table, column.name);
      if (!are_alike(entries)) {
        names.insert(names.begin() + added++, column.name);
      } else if (!entries[0].empty()) {
        shared.push_back(fmt::format("{} = {}", column.heading, entries[0]));
      }
    }
  }
  std::string latest_estimate;
  for (const std::string& name : names) {
    const std::vector<std::string> entries = entries_of(table, name);
    const std::string estimate = estimate_of_column(table, name);
    if (chooses && estimate.empty() && column_named(table, name + "_error") == nullptr &&
        entries.size() > 1 && are_alike(entries)) {
      if (!entries[0].empty()) shared.push_back(fmt::format("{} = {}", name, entries[0]));
      continue;
    }
    if (estimate.empty()) latest_estimate = name;
    const bool follows = estimate == latest_estimate;
    shown.columns.push_back({.name = follows ? name.substr(estimate.size() + 1) : name});
    for (std::size_t i = 0; i < entries.size(); ++i) shown.rows[i].emplace_back(entries[i]);
  }
  return fmt::format("{}\n", fmt::join(shared, ", ")) + to_text(shown);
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

std::string pull_text(double pull) {
  if (!std::isfinite(pull)) return "";
  return std::abs(pull) < 1000 ? fmt::format("{:+.1f}", pull) : fmt::format("{:+.0e}", pull);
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

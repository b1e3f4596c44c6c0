#include "app/report/render/csv_json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>

namespace ising_holes::report {
namespace {

/// The text of a finite number or a truth value. A whole double keeps its ".0", so a column has one
/// type.
std::optional<std::string> number_text(const Cell& cell) {
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return fmt::to_string(*count);
  if (const auto* truth = std::get_if<bool>(&cell)) return fmt::to_string(*truth);
  if (const auto* decimal = std::get_if<Decimal>(&cell)) return decimal->text;
  const auto* real = std::get_if<double>(&cell);
  if (real == nullptr || !std::isfinite(*real)) return std::nullopt;
  const std::string text = fmt::to_string(*real + 0.0);  // Adding zero turns -0 into 0.
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string csv_cell(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return number_text(cell).value_or("");
  // A spreadsheet would run these as formulas; the apostrophe keeps them text.
  std::string field = text->find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : *text) field.append(c == '"' ? 2 : 1, c);
  return field.find_first_of(",\"\r\n") == std::string::npos ? field : '"' + field + '"';
}

std::string json_cell(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return number_text(cell).value_or("null");
  return nlohmann::json(*text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// One row to a line. Written here, since a JSON library would round a Decimal to a double.
std::string json_array(const Table& table) {
  std::string text = "[";
  for (const Row& row : table.rows) {
    text += text.size() > 1 ? ",\n    {" : "\n    {";
    for (std::size_t i = 0; i < row.size(); ++i) {
      text +=
          fmt::format("{}\"{}\": {}", i > 0 ? ", " : "", table.columns[i].name, json_cell(row[i]));
    }
    text += '}';
  }
  return text + (table.rows.empty() ? "]" : "\n  ]");
}

}  // namespace

std::string to_csv(const Table& table) {
  std::string text;
  for (const Column& column : table.columns) text += column.name + ',';
  text.back() = '\n';
  for (const Row& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += csv_cell(row[i]);
      text += i + 1 < row.size() ? ',' : '\n';
    }
  }
  return text;
}

std::string to_json(const Document& document) {
  std::string text = "{\n";
  for (const auto& [name, cell] : document.fields) {
    text += fmt::format("  \"{}\": {},\n", name, json_cell(cell));
  }
  text += "  \"points\": " + json_array(document.points);
  for (const auto& [name, table] : document.tables) {
    text += fmt::format(",\n  \"{}\": {}", name, json_array(table));
  }
  return text + "\n}\n";
}

}  // namespace ising_holes::report

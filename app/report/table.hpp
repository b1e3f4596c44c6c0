#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "model/model.hpp"

namespace ising_holes::report {

/// A finite number in decimal, with more digits than a double holds. JSON has it unquoted.
struct Decimal {
  std::string text;
  bool operator==(const Decimal&) const = default;
};

/// Nothing (std::monostate), an infinity and a NaN are all null in JSON and empty in CSV.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string, Decimal, bool>;
using Row = std::vector<Cell>;

struct Table {
  std::vector<std::string> columns;
  std::vector<Row> rows{};
  Row example{};  ///< It shows the types of the columns of a table that may have no rows.
};

/// A table whose columns are the five of a model, then `columns`.
Table model_table(const std::vector<std::string>& columns);

/// A row of such a table.
Row model_row(const Model& model, const Row& cells);

/// The named columns of a model_table, after those of the model.
Table select_columns(const Table& table, const std::vector<std::string>& columns);

/// What a command prints. CSV has room for the points alone.
struct Document {
  Table points;
  std::vector<std::pair<std::string, Cell>> fields{};   ///< Further values in the JSON object.
  std::vector<std::pair<std::string, Table>> tables{};  ///< Further arrays in the JSON object.
};

/// Numbers round-trip in both.
std::string to_csv(const Table& table);
std::string to_json(const Document& document);

}  // namespace ising_holes::report

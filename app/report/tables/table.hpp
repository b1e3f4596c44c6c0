#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace ising_holes::report {

/// A finite number in decimal, with more digits than a double holds. JSON has it unquoted.
struct Decimal {
  std::string text;

  bool operator==(const Decimal&) const = default;
};

/// Nothing (std::monostate), an infinity and a NaN are all null in JSON and empty in CSV.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string, Decimal, bool>;
using Row = std::vector<Cell>;

struct Column {
  std::string name;
  std::string meaning{};  ///< For results.h5 and the manual.

  // How a table for people shows it.
  std::string heading{};  ///< In place of the name.
  int digits = 10;
  std::string if_undefined{};

  bool is_parameter = false;  ///< It is one of the columns that state the model.
  Cell example{};             ///< It shows the column's type, even if there are no rows.
};

struct Table {
  std::vector<Column> columns{};
  std::vector<Row> rows{};

  /// The place of a column. Throws std::out_of_range if there is none of this name.
  [[nodiscard]] std::size_t index_of(std::string_view name) const;

  /// The columns that state the model, and then these.
  [[nodiscard]] Table select(const std::vector<std::string>& names) const;
};

/// What a command prints. CSV has room for the points alone.
struct Document {
  Table points{};
  std::vector<std::pair<std::string, Cell>> fields{};   ///< Further values in the JSON object.
  std::vector<std::pair<std::string, Table>> tables{};  ///< Further arrays in the JSON object.
};

}  // namespace ising_holes::report

#pragma once

#include <optional>
#include <type_traits>

#include "analysis/estimates.hpp"
#include "app/report/tables/table.hpp"

/// A table is stated by one function, which adds each column with its meaning and its value. So a
/// column is written once, and its name, its meaning and its value cannot part.
namespace ising_holes::report {

/// The columns that several tables share, besides those of RowWriter's own functions.
namespace column {
inline const Column spins{"spins", "V: the number of spins"};
inline const Column temperature{"temperature", "T, with k_B = 1"};
inline const Column beta{"beta", "1 / T"};
inline const Column algorithm{"algorithm", "swendsen-wang or wolff"};
inline const Column sweeps{"sweeps", "Measured sweeps, of all replicas together"};
inline const Column status{"status",
                           "ok, unconverged or incomplete; only ok has errors that can be trusted"};
inline const Column withheld{"withheld", "Why a value of this row has no error"};
inline const Column distance{"distance", "How many strings apart two strings of one row are"};
inline const Column correlation{
    "correlation", "<u u> of two strings, with u the mean of a string's two end spins"};
inline const Column x{"x", "The scaled temperature, mass_slope * strips * (1 - T / T_c)"};
inline const Column aspect{"aspect", "velocity * strips / strings"};
inline const Column scaled_energy{
    "scaled_energy", "The slope by x of what the finite size adds to ln Z", "scaled e"};
inline const Column scaled_specific_heat{"scaled_specific_heat",
                                         "(c - c of the infinite lattice) / A - ln|x|", "scaled c"};
}  // namespace column

/// Writes one row of a table or, the first time, its columns.
class RowWriter {
 public:
  /// Without a row, the values that are added only show the types of their columns.
  RowWriter(Table& table, Row* row, std::optional<Geometry>& model)
      : table_(table), row_(row), model_(model) {}

  RowWriter& add(const Column& column, Cell value);
  /// The column, and one with `_error`.
  RowWriter& add(const Column& column, const analysis::Estimate& estimate);

  /// A column with `_exact`, `_infinite`, `_universal` or `_pull` after the name of the latest one
  /// of add().
  RowWriter& exact(double value);
  RowWriter& infinite(double value);
  RowWriter& universal(double value);
  RowWriter& pull();

  /// The five columns that release 1.2 has for a model. finish() adds the others.
  RowWriter& model(const Geometry& geometry);
  /// Ends a row that states a model with `j_string` and `cell`.
  void finish();
  /// These are empty for the infinite lattice. The first has `strips` and `strings`.
  RowWriter& cells(const std::optional<Size>& size);
  RowWriter& boundary(const std::optional<Size>& size);

 private:
  RowWriter& add_suffixed(std::string_view suffix, std::string_view meaning, double value);
  void add_parameter(const Geometry& geometry, const Parameter& parameter);

  Table& table_;
  Row* row_;
  std::optional<Geometry>& model_;
  std::string latest_name_;
  analysis::Estimate latest_estimate_;
  double latest_exact_ = analysis::undefined;
};

/// The table that a function of columns states. Each call of add() gives it a row.
template <class... Item>
class TableOf : public Table {
 public:
  using Columns = void (*)(RowWriter, const Item&...);

  explicit TableOf(Columns state) : TableOf(state, Item{}...) {}
  /// For columns that depend on the items, or that cannot be had from empty ones.
  TableOf(Columns state, const std::type_identity_t<Item>&... example) : state_(state) {
    write(nullptr, example...);
  }

  void add(const Item&... item) {
    rows.emplace_back().reserve(columns.size());
    write(&rows.back(), item...);
  }

 private:
  void write(Row* row, const Item&... item) {
    std::optional<Geometry> model;
    RowWriter writer(*this, row, model);
    state_(writer, item...);
    writer.finish();
  }

  Columns state_;
};

/// The table with a row for each of the items.
template <class Item>
Table table_of(void (*state)(RowWriter, const Item&), const std::vector<Item>& items) {
  TableOf<Item> table(state, items.empty() ? Item{} : items[0]);
  for (const Item& item : items) table.add(item);
  return table;
}

}  // namespace ising_holes::report

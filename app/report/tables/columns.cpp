#include "app/report/tables/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace ising_holes::report {

std::size_t Table::index_of(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &Column::name);
  if (found == columns.end()) throw std::out_of_range(fmt::format("no column is called {}", name));
  return found - columns.begin();
}

Table Table::select(const std::vector<std::string>& names) const {
  Table selected{{}, std::vector<Row>(rows.size())};
  const auto take = [&](std::size_t index) {
    selected.columns.push_back(columns[index]);
    for (std::size_t i = 0; i < rows.size(); ++i) selected.rows[i].push_back(rows[i][index]);
  };
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index].is_parameter) take(index);
  }
  for (const std::string& name : names) take(index_of(name));
  return selected;
}

RowWriter& RowWriter::add(const Column& column, Cell value) {
  if (row_ != nullptr) {
    row_->push_back(std::move(value));
  } else {
    table_.columns.emplace_back(column).example = std::move(value);
    latest_name_ = column.name;
  }
  return *this;
}

RowWriter& RowWriter::add_suffixed(std::string_view suffix, std::string_view meaning,
                                   double value) {
  if (row_ != nullptr) {
    row_->emplace_back(value);
  } else {
    table_.columns.push_back({.name = latest_name_ + std::string(suffix),
                              .meaning = fmt::format(fmt::runtime(meaning), latest_name_),
                              .example = value});
  }
  return *this;
}

RowWriter& RowWriter::add(const Column& column, const analysis::Estimate& estimate) {
  latest_estimate_ = estimate;
  return add(column, estimate.value)
      .add_suffixed("_error", "The standard error of {}", estimate.error);
}

RowWriter& RowWriter::exact(double value) {
  latest_exact_ = value;
  return add_suffixed("_exact", "The exact counterpart of {}", value);
}

RowWriter& RowWriter::infinite(double value) {
  return add_suffixed("_infinite", "The exact {} of the infinite lattice", value);
}

RowWriter& RowWriter::universal(double value) {
  return add_suffixed("_universal", "The limit of {} for large tori of this x and aspect", value);
}

RowWriter& RowWriter::pull() {
  return add_suffixed("_pull", "({0} - {0}_exact) / {0}_error",
                      analysis::pull(latest_estimate_, latest_exact_));
}

void RowWriter::add_parameter(const Geometry& geometry, const Parameter& parameter) {
  const double value = geometry.value_of(parameter);
  const Cell cell = parameter.is_count() ? Cell(static_cast<std::int64_t>(value)) : Cell(value);
  if (row_ != nullptr) {
    row_->push_back(parameter.is_count() && geometry.pattern() ? Cell() : cell);
    return;
  }
  add({.name = std::string(parameter.name),
       .meaning = fmt::format("{}: {}", parameter.symbol, parameter.meaning),
       .heading = std::string(parameter.symbol),
       .is_parameter = true},
      cell);
}

RowWriter& RowWriter::model(const Geometry& geometry) {
  model_ = geometry;
  for (const Parameter& parameter : model_parameters) {
    if (&parameter != &j_string_parameter) add_parameter(geometry, parameter);
  }
  return *this;
}

void RowWriter::finish() {
  static const Column cell{.name = "cell",
                           .meaning = "The name of a drawn cell, which has no N, m and n",
                           .heading = "cell",
                           .is_parameter = true};
  if (!model_) return;
  add_parameter(*model_, j_string_parameter);
  const std::optional<Pattern>& pattern = model_->pattern();
  add(cell, pattern ? pattern->name() : row_ == nullptr ? std::string() : Cell());
}

RowWriter& RowWriter::cells(const std::optional<Size>& size) {
  static const Column strips{"strips", "p: cells down the lattice"};
  static const Column strings{"strings", "p-bar: cells across the lattice"};
  if (!size) return add(strips, Cell()).add(strings, Cell());
  return add(strips, size->strips).add(strings, size->strings);
}

RowWriter& RowWriter::boundary(const std::optional<Size>& size) {
  static const Column column{"boundary", "periodic, open-vertical, open-horizontal or open"};
  return add(column, size ? Cell(std::string(name(size->boundary))) : Cell());
}

}  // namespace ising_holes::report

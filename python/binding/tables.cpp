#include <algorithm>
#include <cstdlib>
#include <limits>
#include <variant>

#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

using report::Cell;

struct CellToPython {
  nb::object operator()(std::monostate /*nothing*/) const { return nb::none(); }
  nb::object operator()(const std::string& text) const { return to_python(text); }
  nb::object operator()(const report::Decimal& number) const {
    return nb::module_::import_("decimal").attr("Decimal")(number.text);
  }
  nb::object operator()(const auto& number) const { return nb::cast(number); }
};

/// The values of a column, unless `convert` refuses one of its cells.
template <class Item, class Convert>
std::optional<std::vector<Item>> column_as(const report::Table& table, std::size_t column,
                                           Convert convert) {
  std::vector<Item> values;
  values.reserve(table.rows.size());
  for (const report::Row& row : table.rows) {
    const std::optional<Item> value = convert(row[column]);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

std::optional<std::int64_t> as_whole(const Cell& cell) {
  const auto* whole = std::get_if<std::int64_t>(&cell);
  return whole != nullptr ? std::optional(*whole) : std::nullopt;
}

std::optional<double> as_real(const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  if (const auto whole = as_whole(cell)) return static_cast<double>(*whole);
  if (std::holds_alternative<std::monostate>(cell)) return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

nb::object empty_column(const Cell& example) {
  const char* type = "float64";
  if (std::holds_alternative<std::int64_t>(example)) type = "int64";
  if (std::holds_alternative<bool>(example)) type = "bool";
  if (std::holds_alternative<std::string>(example)) type = "str";
  return nb::module_::import_("numpy").attr("empty")(0, type);
}

nb::object column_of(const report::Table& table, std::size_t column) {
  if (table.rows.empty()) return empty_column(table.columns[column].example);
  if (auto whole = column_as<std::int64_t>(table, column, as_whole))
    return array_of(std::move(*whole));
  if (auto real = column_as<double>(table, column, as_real);
      real && !std::holds_alternative<std::string>(table.columns[column].example))
    return array_of(std::move(*real));
  nb::list cells;
  for (const report::Row& row : table.rows) cells.append(std::visit(CellToPython{}, row[column]));
  return cells;
}

}  // namespace

nb::str to_python(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

nb::tuple to_python(const Geometry& geometry) {
  const std::optional<Pattern>& cell = geometry.pattern();
  nb::list fields;
  for (const Parameter& parameter : model_parameters) {
    const nb::object number = nb::float_(geometry.value_of(parameter));
    fields.append(!parameter.is_count() ? number
                  : cell                ? nb::object(nb::none())
                                        : nb::int_(number));
  }
  if (!cell) return nb::tuple(fields);
  const auto built_in = std::ranges::find(Pattern::built_in(), *cell);
  fields.append(built_in != Pattern::built_in().end() ? built_in->name() : cell->drawing());
  fields.append(to_python(cell->name()));
  return nb::tuple(fields);
}

nb::dict to_python(const report::Table& table) {
  nb::dict columns;
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    columns[table.columns[i].name.c_str()] = column_of(table, i);
  return columns;
}

nb::dict to_python(const report::Document& document) {
  nb::dict fields;
  for (const auto& [name, cell] : document.fields)
    fields[name.c_str()] = std::visit(CellToPython{}, cell);
  nb::dict tables;
  tables["points"] = to_python(document.points);
  for (const auto& [name, table] : document.tables) tables[name.c_str()] = to_python(table);
  nb::dict both;
  both["fields"] = fields;
  both["tables"] = tables;
  return both;
}

nb::dict to_python(const sim::ChainSpec& spec, const std::vector<Measurement>& measurements,
                   std::vector<NamedSeries> named) {
  const auto column = [&](auto of) {
    std::vector<decltype(of(Measurement{}))> values(measurements.size());
    std::ranges::transform(measurements, values.begin(), of);
    return array_of(std::move(values));
  };
  const Geometry geometry = spec.geometry();
  const Counts counts = geometry.counts(spec.size);
  const auto spins = static_cast<double>(counts.spins);
  std::map<std::int64_t, nb::dict> by_period;
  nb::dict& each = by_period[1];
  each["horizontal"] = column([](const Measurement& m) { return m.horizontal; });
  each["strip"] = column([](const Measurement& m) { return m.strip; });
  each["string"] = column([](const Measurement& m) { return m.string; });
  each["magnetization"] = column([](const Measurement& m) { return m.magnetization; });
  each["energy"] = column([&](const Measurement& m) { return geometry.energy(counts, m) / spins; });
  each["abs_magnetization"] = column(
      [&](const Measurement& m) { return static_cast<double>(std::abs(m.magnetization)) / spins; });
  each["magnetization_per_spin"] =
      column([&](const Measurement& m) { return static_cast<double>(m.magnetization) / spins; });
  for (NamedSeries& series : named)
    by_period[series.period][series.name.c_str()] = array_of(std::move(series.values));
  return nb::cast<nb::dict>(nb::cast(by_period));
}

}  // namespace ising_holes::python

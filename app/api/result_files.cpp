#include "app/api/writing.hpp"
#include "app/report/result_tables.hpp"
#include "app/store/checkpoint.hpp"
#include "app/store/hdf5.hpp"
#include "app/store/results_folder.hpp"

namespace ising_holes::api {
namespace {

template <class Item, class Stored = Item>
void add_column(store::Hdf5File& file, const std::string& name, const report::Table& table,
                std::size_t column) {
  std::vector<Stored> values;
  values.reserve(table.rows.size());
  for (const report::Row& row : table.rows) values.push_back(std::get<Item>(row[column]));
  file.add(name, std::span<const Stored>(values));
}

void add_table(store::Hdf5File& file, const std::string& group, const report::Table& table) {
  file.add_group(group);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string name = group + '/' + table.columns[column];
    if (table.rows.empty() || std::holds_alternative<double>(table.rows[0][column])) {
      add_column<double>(file, name, table, column);
    } else if (std::holds_alternative<std::int64_t>(table.rows[0][column])) {
      add_column<std::int64_t>(file, name, table, column);
    } else if (std::holds_alternative<bool>(table.rows[0][column])) {
      add_column<bool, std::int64_t>(file, name, table, column);
    } else {
      add_column<std::string>(file, name, table, column);
    }
    file.set(name, "description", report::describe(table.columns[column]));
  }
}

void add_field(store::Hdf5File& file, const std::string& name, const report::Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) file.set("/", name, *whole);
  if (const auto* real = std::get_if<double>(&cell)) file.set("/", name, *real);
  if (const auto* text = std::get_if<std::string>(&cell)) file.set("/", name, *text);
}

}  // namespace

void write_result_files(const StudyResults& results, store::OwnFiles& files) {
  const report::Document& document = results.document;
  const report::Table& curves = results.curves;
  const std::string points = report::to_csv(document.points);
  if (!files.has_written("results.csv", points)) store::remove_results(files);
  files.write_text("results.csv", points);
  files.write_text("curves.csv", report::to_csv(curves));
  for (const auto& [name, table] : document.tables) {
    if (name == "correlations" && !table.rows.empty())
      files.write_text("correlations.csv", report::to_csv(table));
  }
  files.write("results.h5", [&](const store::Path& temporary) {
    store::Hdf5File file(temporary, store::Hdf5File::Mode::create);
    // Results have only gained columns and tables, so their format is still the first.
    file.set("/", "format_version", std::int64_t{1});
    file.set("/", "program_version", std::string(store::program_version()));
    file.set("/", "study", study_text(results));
    for (const auto& [name, cell] : document.fields) add_field(file, name, cell);
    add_table(file, "points", document.points);
    add_table(file, "curves", curves);
    for (const auto& [name, table] : document.tables) add_table(file, name, table);
    file.close();
  });
}

}  // namespace ising_holes::api

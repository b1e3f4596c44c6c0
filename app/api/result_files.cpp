#include <algorithm>

#include "app/api/writing.hpp"
#include "app/report/render/csv_json.hpp"
#include "app/report/tables/result_tables.hpp"
#include "app/store/checkpoint.hpp"
#include "app/store/hdf5.hpp"

namespace ising_holes::api {
namespace {

template <class Item, class Stored = Item>
void add_column(store::Hdf5File& file, const std::string& name, const report::Table& table,
                std::size_t column) {
  std::vector<Stored> values;
  values.reserve(table.rows.size());
  for (const report::Row& row : table.rows) {
    const bool is_null = std::holds_alternative<std::monostate>(row[column]);
    values.push_back(is_null ? Item{} : std::get<Item>(row[column]));
  }
  file.add(name, values);
}

void add_table(store::Hdf5File& file, const std::string& group, const report::Table& table) {
  file.add_group(group);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string name = group + '/' + table.columns[column].name;
    const report::Cell& example = table.columns[column].example;
    if (std::holds_alternative<double>(example)) {
      add_column<double>(file, name, table, column);
    } else if (std::holds_alternative<std::int64_t>(example)) {
      add_column<std::int64_t>(file, name, table, column);
    } else if (std::holds_alternative<bool>(example)) {
      add_column<bool, std::int64_t>(file, name, table, column);
    } else {
      add_column<std::string>(file, name, table, column);
    }
    file.set(name, "description", table.columns[column].meaning);
  }
}

void add_field(store::Hdf5File& file, const std::string& name, const report::Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) file.set("/", name, *whole);
  if (const auto* real = std::get_if<double>(&cell)) file.set("/", name, *real);
  if (const auto* text = std::get_if<std::string>(&cell)) file.set("/", name, *text);
}

void write_hdf5(const StudyResults& results, const Path& path) {
  store::Hdf5File file(path, store::Hdf5File::Mode::create);
  // Results have only gained columns and tables, so their format is still the first.
  file.set("/", "format_version", std::int64_t{1});
  file.set("/", "program_version", std::string(store::program_version()));
  file.set("/", "study", study_text(results));
  for (const auto& [name, cell] : results.document.fields) add_field(file, name, cell);
  add_table(file, "points", results.document.points);
  add_table(file, "curves", results.curves);
  for (const auto& [name, table] : results.document.tables) add_table(file, name, table);
  file.close();
}

}  // namespace

store::ResultFile text_file(std::string name, std::string text) {
  store::ResultFile file{std::move(name), {}};
  file.write = [text = std::move(text)](const Path& path) { store::write_text(path, text); };
  return file;
}

ResultFiles result_files(const StudyResults& results) {
  ResultFiles files;
  files.push_back(text_file("results.csv", report::to_csv(results.document.points)));
  files.push_back(text_file("curves.csv", report::to_csv(results.curves)));
  for (const auto& [name, table] : results.document.tables) {
    if (!table.rows.empty() && std::ranges::count(store::result_names, name + ".csv") > 0)
      files.push_back(text_file(name + ".csv", report::to_csv(table)));
  }
  if (results.next)
    files.push_back(text_file(std::string(store::next_study_name), next_study_text(*results.next)));
  files.push_back({"results.h5", [&results](const Path& path) { write_hdf5(results, path); }});
  return files;
}

}  // namespace ising_holes::api

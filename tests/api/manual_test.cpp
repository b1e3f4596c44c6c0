// The manual's lists of names are made from the code. These tests fail when one is stale, and
// rewrite it instead if ISING_HOLES_UPDATE_MANUAL is set.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <set>

#include "analysis/quantities.hpp"
#include "analysis/scaling/scaling_table.hpp"
#include "app/api/exact/command.hpp"
#include "app/api/plan.hpp"
#include "app/api/study.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/result_tables.hpp"
#include "app/report/tables/text.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::test {
namespace {

/// The page must have this text between `start` and the next `end`.
void expect_in_manual(const std::string& name, const std::string& start, const std::string& text,
                      const std::string& end) {
  const std::string file = ISING_HOLES_SOURCE_DIR "/docs/" + name;
  std::string page = contents(file);
  ASSERT_NE(page.find(start), std::string::npos) << file << " lacks " << start;
  const std::size_t first = page.find(start) + start.size();
  const std::size_t length = page.find(end, first - 1) + 1 - first;
  if (std::getenv("ISING_HOLES_UPDATE_MANUAL") != nullptr) {
    std::ofstream(file) << page.replace(first, length, text);
  } else {
    EXPECT_EQ(page.substr(first, length), text)
        << "Run this test with ISING_HOLES_UPDATE_MANUAL=1.";
  }
}

/// The table whose header is the first of the rows must have the others.
void expect_table(const std::string& name, const report::TextRows& rows) {
  std::vector<std::string> lines;
  for (const std::vector<std::string>& cells : rows) {
    std::string& line = lines.emplace_back("|");
    for (const std::string& cell : cells) {
      for (const char c : ' ' + cell) line += c == '|' ? "\\|" : std::string(1, c);
      line += cell.empty() ? "|" : " |";
    }
  }
  std::string rule = "|";
  for (std::size_t i = 0; i < rows[0].size(); ++i) rule += " --- |";
  expect_in_manual(name, fmt::format("{}\n{}\n", lines[0], rule),
                   fmt::format("{}\n", fmt::join(lines.begin() + 1, lines.end(), "\n")), "\n\n");
}

std::string code(std::string_view name) { return fmt::format("`{}`", name); }

TEST(Manual, ListsEveryQuantity) {
  report::TextRows rows{{"column", "estimator"}};
  for (const analysis::Quantity& quantity : analysis::quantity_table())
    rows.push_back({code(quantity.name), std::string(quantity.description)});
  expect_table("statistics.md", rows);
}

TEST(Manual, ListsEveryQuantityOfScaling) {
  report::TextRows rows{{"`quantity`", "method"}};
  for (const analysis::ScalingQuantity& quantity : analysis::scaling_table())
    rows.push_back({code(quantity.name), std::string(quantity.method)});
  expect_table("crossover.md", rows);
}

TEST(Manual, ListsEveryKeyOfAStudy) {
  report::TextRows rows{{"section", "key", "default", "meaning"}};
  std::string_view section;
  for (const study::Key& key : study::keys()) {
    rows.push_back({key.section == section ? "" : code(key.section), code(key.name),
                    key.use == study::Key::defaulted ? code(key.example) : "", key.meaning});
    section = key.section;
  }
  expect_table("study-file.md", rows);
}

/// Lists the columns of one table after another, and gives each meaning only the first time.
class ColumnList {
 public:
  void add(const std::string& title, const report::Table& table) {
    std::vector<std::string> known;
    std::vector<std::string> estimators;
    std::string items;
    for (const report::Column& column : table.columns) {
      EXPECT_FALSE(column.meaning.empty()) << column.name;
      if (column.is_parameter || is_companion(table, column.name)) continue;
      if (std::ranges::count(analysis::quantity_table(), column.meaning,
                             &analysis::Quantity::description) > 0) {
        estimators.push_back(code(column.name));
      } else if (explained_.emplace(column.name, column.meaning).second) {
        items += "- " + code(column.name) + " – ";
        for (const char c : column.meaning + '\n') items += c == '<' ? "\\<" : std::string(1, c);
      } else {
        known.push_back(code(column.name));
      }
    }
    if (estimators.size() > 3) estimators = {"the estimators"};
    known.insert(known.end(), estimators.begin(), estimators.end());
    const char* end = known.empty() ? "" : items.empty() ? "." : ", and:";
    text += '\n' + report::wrap(fmt::format("**{}**{}{}{}", title, known.empty() ? "" : " has ",
                                            fmt::join(known, ", "), end));
    if (!items.empty()) text += '\n' + items;
  }

  /// Each of the further tables is an array of the command's JSON.
  void add(const std::string& title, const report::Document& document) {
    add(title, document.points);
    for (const auto& [name, table] : document.tables) add("Its array " + code(name), table);
  }

  std::string text;

 private:
  /// The manual explains these once, by their endings.
  static bool is_companion(const report::Table& table, const std::string& name) {
    const std::size_t last = name.rfind('_');
    if (last == std::string::npos) return false;
    return std::set<std::string>{"_error", "_exact", "_infinite", "_pull", "_universal"}.contains(
               name.substr(last)) &&
           std::ranges::count(table.columns, name.substr(0, last), &report::Column::name) > 0;
  }

  std::set<std::pair<std::string, std::string>> explained_;
};

void common_columns(report::RowWriter row, const Size& size) {
  namespace column = report::column;
  row.cells(size).boundary(size).add(column::spins, 0.0).add(column::temperature, 0.0);
  row.add(column::beta, 0.0).add(column::algorithm, 0.0);
}

TEST(Manual, ListsEveryColumn) {
  api::Arguments arguments;
  for (const char* name :
       {"string_spacing", "strip_width", "string_length", "temperature", "strips"})
    arguments.set(name, {std::int64_t{2}}, name);
  for (const char* name : {"kinds", "excess", "collapse"}) arguments.set(name, {true}, name);
  arguments.set("size", {std::string("2x4")}, "size");
  arguments.set("question", {std::string("free-energy")}, "question");
  api::PlanRequest plan = api::plan_request(arguments);
  plan.assumed_seconds_per_work = 1e-9;

  ColumnList list;
  list.add("Columns that many tables share", report::TableOf(common_columns));
  list.add("A study's `points`", report::document_of({}, ""));
  list.add("Its `curves.csv`", report::curve_table({}));
  for (const api::ExactCommand& command : api::exact_commands())
    list.add(code(command.name), command.ask(arguments).document);
  list.add("`plan`", api::plan_study(plan).document);
  list.add("`status`, like `run --shard`,", api::progress_of({}).document);
  list.add("`run --dry-run`", api::costs_of({}, 1, false).document);
  expect_in_manual("commands.md", "### The columns of each table\n", list.text + '\n', "\n## ");
}

}  // namespace
}  // namespace ising_holes::test

// The manual's tables of names are made from the code. These tests fail when one is stale, and
// rewrite it instead if ISING_HOLES_UPDATE_MANUAL is set.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "analysis/quantities.hpp"
#include "analysis/scaling/scaling_table.hpp"

namespace ising_holes::test {
namespace {

std::string source_text(const std::string& file) {
  std::ostringstream text;
  text << std::ifstream(ISING_HOLES_SOURCE_DIR "/" + file).rdbuf();
  return text.str();
}

std::string table_row(std::string_view name, std::string_view words) {
  std::string row = fmt::format("| {} | ", name);
  for (const char c : words) row += c == '|' ? "\\|" : std::string(1, c);
  return row + " |\n";
}

/// The table under this header must have these rows.
void expect_table(const std::string& file, const std::string& header, const std::string& rows) {
  std::string page = source_text(file);
  const std::string head = header + "\n| --- | --- |\n";
  ASSERT_NE(page.find(head), std::string::npos) << file << " has no table " << header;
  const std::size_t first = page.find(head) + head.size();
  const std::size_t length = page.find("\n\n", first - 1) + 1 - first;
  if (std::getenv("ISING_HOLES_UPDATE_MANUAL") != nullptr) {
    std::ofstream(ISING_HOLES_SOURCE_DIR "/" + file) << page.replace(first, length, rows);
  } else {
    EXPECT_EQ(page.substr(first, length), rows)
        << "Run this test with ISING_HOLES_UPDATE_MANUAL=1.";
  }
}

TEST(Manual, ListsEveryQuantityAndThreshold) {
  std::string rows;
  for (const analysis::Quantity& quantity : analysis::quantity_table()) {
    rows += table_row(fmt::format("`{}`", quantity.name), quantity.description);
  }
  expect_table("docs/statistics.md", "| column | estimator |", rows);

  rows.clear();
  std::istringstream lines(source_text("analysis/thresholds.hpp"));
  std::string comment;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("inline constexpr")) {
      const std::size_t value = line.find("= ") + 2;
      rows += table_row(line.substr(value, line.find(';') - value),
                        comment.substr(1, (comment + ' ').find(". ")));
    }
    if (line.starts_with("///")) {
      comment += line.substr(3);
    } else {
      comment.clear();
    }
  }
  expect_table("docs/statistics.md", "| threshold | what it decides |", rows);
}

TEST(Manual, ListsEveryQuantityOfScaling) {
  std::string rows;
  for (const analysis::ScalingQuantity& quantity : analysis::scaling_table()) {
    rows += table_row(fmt::format("`{}`", quantity.name), quantity.method);
  }
  expect_table("docs/crossover.md", "| `quantity` | method |", rows);
}

}  // namespace
}  // namespace ising_holes::test

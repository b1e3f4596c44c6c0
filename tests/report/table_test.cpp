#include "app/report/tables/table.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "app/report/render/csv_json.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/result_tables.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::report {
namespace {

TEST(Tables, NumbersRoundTripAndWhatIsUndefinedIsEmpty) {
  const Table table{{{"a"}, {"b"}, {"c"}, {"d"}},
                    {{0.1 + 0.2, HUGE_VAL, std::nan(""), std::int64_t{1} << 60}}};
  EXPECT_EQ(to_csv(table), "a,b,c,d\n0.30000000000000004,,,1152921504606846976\n");
  EXPECT_THAT(to_json({table}),
              testing::HasSubstr(R"({"a": 0.30000000000000004, "b": null, "c": null,)"));
}

TEST(Tables, TextStaysTextInCsv) {
  EXPECT_EQ(to_csv({{{"a"}, {"b"}}, {{"x,\"y\"", "=1+1"}}}), "a,b\n\"x,\"\"y\"\"\",'=1+1\n");
}

void example_columns(RowWriter row, const Geometry& geometry, const analysis::Estimate& estimate) {
  row.model(geometry).add({"x", "An example", "ex", 3}, estimate).exact(1).pull();
  row.add({"word", "Another"}, "text");
}

TEST(Tables, OneFunctionGivesTheNamesMeaningsTypesAndValuesOfTheColumns) {
  TableOf table(example_columns);
  EXPECT_EQ(table.columns[table.index_of("x_pull")].meaning, "(x - x_exact) / x_error");
  EXPECT_TRUE(std::holds_alternative<std::int64_t>(table.columns[0].example));
  EXPECT_TRUE(std::holds_alternative<std::string>(table.columns.back().example));
  table.add(Model{6, 4, 2, 1, 0.5}, {2, 0.25});
  EXPECT_EQ(to_csv(table),
            "string_spacing,strip_width,string_length,j_vertical,j_horizontal,x,x_error,x_exact,"
            "x_pull,word,j_string,cell\n6,4,2,1.0,0.5,2.0,0.25,1.0,4.0,text,1.0,\n");
  EXPECT_THROW(std::ignore = table.select({"y"}), std::out_of_range);
}

TEST(Tables, ForPeopleAModelIsAHeadingUnlessEachRowHasItsOwn) {
  TableOf table(example_columns);
  table.add(Model{6, 4, 2, 1, 0.5}, {2, 0.25});
  EXPECT_EQ(to_text(table.select({"x"})).plain(),
            "N = 6, m = 4, n = 2, J = 1, J' = 0.5\n\n  ex\n----\n2.00\n");
  table.add(Model{7, 4, 2, 1, 0.5}, {3, 0.25});
  EXPECT_EQ(to_text(table.select({"x"})).plain(),
            "N  m  n  J   J'    ex\n---------------------\n6  4  2  1  0.5  2.00\n7  4  2  1  0.5  "
            "3.00\n");
}

TEST(Tables, EveryColumnOfTheResultsIsDescribed) {
  Document document = document_of({}, "");
  document.tables.emplace_back("points", document.points);
  document.tables.emplace_back("curves", curve_table({}));
  for (const auto& [name, table] : document.tables) {
    for (const Column& column : table.columns) EXPECT_FALSE(column.meaning.empty()) << column.name;
  }
}

}  // namespace
}  // namespace ising_holes::report

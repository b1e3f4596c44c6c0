#include "app/report/tables/table.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "app/report/render/csv_json.hpp"
#include "app/report/tables/result_tables.hpp"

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

#include "app/api/arguments.hpp"

#include <gmock/gmock.h>

namespace ising_holes::api {
namespace {

using Integers = std::vector<std::int64_t>;

const Argument<Integers> some_counts{{"counts", "LIST"}, counts_in(1, 9)};
const Argument<double> some_ratio{{"ratio", "X", "", "1.5"}, one(study::as_positive)};

Arguments with_argument(const std::string& name, const Value& value) {
  Arguments arguments;
  arguments.set(name, value, "its place");
  return arguments;
}

TEST(Arguments, OneThatIsNotGivenHasItsDefaultOrElseIsEmpty) {
  EXPECT_EQ(Arguments()[some_ratio], 1.5);
  EXPECT_EQ(Arguments()[some_counts], Integers{});
}

TEST(Arguments, PythonsNoneNeverStandsForADefault) {
  const Value none{study::Unsupported{"None"}};
  EXPECT_EQ(with_argument("counts", none)[some_counts], Integers{});
  EXPECT_THAT([&] { return with_argument("ratio", none)[some_ratio]; },
              testing::ThrowsMessage<InputError>(
                  testing::StartsWith("its place: expected a number, not None")));
}

TEST(Arguments, CommasAndRangesMakeAListOnlyAfterAFlag) {
  EXPECT_EQ(with_argument("counts", {study::Unquoted{"7,1:3", true}})[some_counts],
            (Integers{7, 1, 2, 3}));
  EXPECT_THROW(with_argument("counts", {study::Unquoted{"7,1:3"}})[some_counts], InputError);
}

TEST(Arguments, TheLimitOfRowsHoldsWhereAProductWouldOverflow) {
  EXPECT_EQ(limit_rows({1000, 10, 100}), 1'000'000U);
  EXPECT_THROW(limit_rows({1000, 1001}), InputError);
  EXPECT_THROW(limit_rows({4, std::size_t{1} << 62}), InputError);
}

}  // namespace
}  // namespace ising_holes::api

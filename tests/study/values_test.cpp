#include "app/study/values.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <random>

#include "app/study/typed_value.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

TEST(Values, CountsMayBeWrittenInSeveralWays) {
  for (const char* text :
       {"1000000", "1_000_000", "1e6", "1E6", "1.0e+6", "+1000000", " 1000000.0 "}) {
    EXPECT_EQ(parse_count(text, 1), 1'000'000) << text;
  }
  EXPECT_EQ(parse_count("9223372036854775807", 0), no_limit);
}

TEST(Values, WrongCountsAreRefused) {
  for (const char* text : {"", "0", "-1", "1.5", "1e-1", "nan", "inf", "1e19",
                           "9223372036854775808", "1,000", "12x", "0x10"}) {
    EXPECT_THROW(parse_count(text, 1), InputError) << text;
  }
}

TEST(Values, CouplingsArePositiveAndFinite) {
  EXPECT_EQ(as_positive({Unquoted{"2"}}), 2.0);
  for (const char* text : {"0", "-0.5", "nan", "inf", "1e400", "1e31", "1,5", "1.5.2", "0x1p1",
                           "++1", "+ 1", "1e-400"}) {
    EXPECT_THROW(as_positive({Unquoted{text}}), InputError) << text;
  }
}

TEST(Values, DurationsComeInTheFormsOfPeopleAndQueues) {
  for (const char* text : {"5400", "90m", "90 min", "1.5h", "1h30m", "01:30:00", "1.5 Hours"}) {
    EXPECT_EQ(parse_duration(text), 5400) << text;
  }
  EXPECT_EQ(parse_duration("0.25s"), 0.25);
  for (const char* text : {"1-12", "1-12:00", "1-11:59:60", "36:00:00", "2160:00"}) {
    EXPECT_EQ(parse_duration(text), 129'600) << text;
  }
  EXPECT_EQ(parse_duration("2-00:00:00"), 172'800);
  EXPECT_EQ(parse_duration("1e-3s"), 0.001);
  for (const char* text :
       {"1-", "-1:00", "1-2-3", "1:2:3:4", "1:", "0-0", "", "0", "-5m", "m", "5 parsecs", "nan"}) {
    EXPECT_THROW(parse_duration(text), InputError) << text;
  }
}

TEST(Values, ARangePassesThroughTheNumbersThatAPersonWouldType) {
  EXPECT_EQ(spaced(0.9, 1.1, 11),
            (std::vector{0.9, 0.92, 0.94, 0.96, 0.98, 1.0, 1.02, 1.04, 1.06, 1.08, 1.1}));
  EXPECT_THROW(spaced(1, 2, 1), InputError);
}

TEST(Values, NumbersAreReadToTheLastBit) {
  EXPECT_EQ(parse_real("0.1"), 0.1);
  EXPECT_EQ(parse_real("-.5e+1"), -5);
  EXPECT_EQ(parse_real("9007199254740993.0000001"), 0x1p53 + 2);
  EXPECT_EQ(parse_real("5e-324"), std::numeric_limits<double>::denorm_min());
}

// Releases 1.0 and 1.1 computed these in the long double of x86-64. In doubles, each would differ
// in its last digit.
TEST(Values, ARangeNamesTheSameChainsOnEveryProcessor) {
  EXPECT_EQ(spaced(0.9, 1.1, 23).at(5), 0.945454545454546);
  EXPECT_EQ(spaced(1.5, 2.5, 23).at(21), 2.45454545454545);
  EXPECT_EQ(spaced(0.95, 1.05, 20).at(3), 0.965789473684211);
  EXPECT_EQ(spaced(0.9, 1.2, 12).at(2), 0.954545454545455);
}

TEST(Values, ARangeIsThatOfExtendedPrecision) {
  if (std::numeric_limits<long double>::digits != 64) GTEST_SKIP() << "long double is not x86's";
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const double from = static_cast<double>(random() % 3000) / 1000;
    const double to = static_cast<double>(1 + random() % 30'000) / 7000;
    const auto count = static_cast<std::int64_t>(3 + random() % 100);
    const std::vector<double> values = spaced(from, to, count);
    for (std::int64_t i = 1; i + 1 < count; ++i) {
      const long double share = static_cast<long double>(i) / static_cast<long double>(count - 1);
      ASSERT_EQ(values[i],
                round_to_digits(static_cast<double>(from * (1 - share) + to * share), 15));
    }
  }
}

}  // namespace
}  // namespace ising_holes::study

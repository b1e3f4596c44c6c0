#include "app/report/tables/text.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ising_holes::report {
namespace {

TEST(Text, AnErrorIsInUnitsOfTheLastPlace) {
  EXPECT_EQ(with_error(0.65991, 0.00128), "0.6599(13)");
  EXPECT_EQ(with_error(-1.5, 0.0997), "-1.50(10)");
  EXPECT_EQ(with_error(123.456, 2.34), "123.5(2.3)");
  EXPECT_EQ(with_error(4321, 56), "4321(56)");
  EXPECT_EQ(with_error(1.2345e-7, 2.1e-10), "1.2345(21)e-7");
  EXPECT_EQ(with_error(-2, 0), "-2");
  EXPECT_EQ(with_error(NAN, NAN), "-");
}

TEST(Text, AnExactValueHasOneDigitMoreThanTheEstimate) {
  EXPECT_EQ(like_estimate(0.65991023, 0.00128), "0.65991");
  EXPECT_EQ(like_estimate(-1.5, 0.011), "-1.5000");
  EXPECT_EQ(like_estimate(NAN, 1), "");
}

TEST(Text, ColumnsAreAlignedAndEmptyOnesLeftOut) {
  EXPECT_EQ(align({{"x", "none", "word"}, {"1.5", "", "a"}, {"10.25", "", "bc"}}),
            "    x  word\n-----------\n  1.5  a\n10.25  bc\n");
}

TEST(Text, LinesAreWrappedAtThePagesWidth) {
  const std::string word(60, 'x');
  EXPECT_EQ(wrap(word + " a " + word, 2), word + " a\n  " + word + "\n");
  EXPECT_EQ(wrap(word + word), word + word + "\n");
}

}  // namespace
}  // namespace ising_holes::report

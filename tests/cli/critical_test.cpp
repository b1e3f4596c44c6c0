#include <gmock/gmock.h>

#include <cmath>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

TEST(CriticalCommand, GivesARowForEachModel) {
  const auto points = program("critical -N 1,6 -m 4 -n 1,4 --format json").json().at("points");
  ASSERT_EQ(points.size(), 4U);
  EXPECT_DOUBLE_EQ(points[0].at("tc").get<double>(), 2 / std::asinh(1));
  EXPECT_DOUBLE_EQ(points[0].at("velocity").get<double>(), 5);
  EXPECT_EQ(points[1].at("string_length"), 4);
  EXPECT_EQ(points[2].at("string_spacing"), 6);
}

TEST(CriticalCommand, PrintsTheDigitsAskedFor) {
  EXPECT_THAT(
      program("critical -N 1 -m 0 -n 1 --digits 20 --format csv").out,
      testing::EndsWith("j_horizontal,tc,amplitude,velocity,mass_slope,rounded_peak_"
                        "temperature,rounded_peak_specific_heat,skew,j_string,cell\n1,0,1,1.0,1.0,"
                        "2.2691853142130219681,0.49453858953231911787,1,"
                        "1.7627471740390860505,,,0.0,1.0,\n"));
}

TEST(CriticalCommand, PrintsAVelocityBeyondTheRangeOfADouble) {
  EXPECT_THAT(program("critical -N 1 -m 3000 -n 3000").out, testing::HasSubstr("e+793"));
}

TEST(CriticalCommand, NeedsAWholeModel) {
  const Outcome outcome = program("critical -N 6 -m 4");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("--string-length"));
}

}  // namespace
}  // namespace ising_holes::test

#include <gmock/gmock.h>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

nlohmann::json correlation_points(const std::string& arguments) {
  const Outcome outcome = program("correlations --format json " + arguments);
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  return outcome.json().at("points");
}

TEST(CorrelationsCommand, HasARowForEachTemperatureAndDistanceUpToHalfTheRow) {
  const auto points = correlation_points("-N 1 -m 0 -n 1 -T 1.58843,2.04227 --size 2x12");
  ASSERT_EQ(points.size(), 6U);
  EXPECT_EQ(points[2].at("distance"), 4);
  EXPECT_NEAR(points[2].at("correlation").get<double>(), 0.620480715678388, 1e-12);
  EXPECT_NEAR(points[3].at("string_magnetization").get<double>(), 0.8959362438164, 1e-12);
  EXPECT_NEAR(points[3].at("xi_horizontal").get<double>(), 5.276731809441884, 1e-10);
}

TEST(CorrelationsCommand, LengthsAreInfiniteAtTc) {
  const auto point = correlation_points("-N 6 -m 4 -n 4 --unit tc -T 1 --distances 3")[0];
  EXPECT_TRUE(point.at("xi_vertical").is_null());
  EXPECT_EQ(point.at("string_magnetization"), 0);
  EXPECT_GT(point.at("correlation"), 0.5);
}

TEST(CorrelationsCommand, SlowSaysWhyTheLengthsAreMissing) {
  const Outcome outcome = program("correlations -N 2 -m 1 -n 1 -T 1e-6 --distances 1 --format csv");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out, testing::EndsWith(",1,1.0,,,,1.0,\n"));
  EXPECT_THAT(outcome.err, testing::HasSubstr("no magnetization or lengths at T = 1e-06"));
}

TEST(CorrelationsCommand, NamesWhatIsWrong) {
  for (const auto& [arguments, cause] : {std::pair{"--distances 0", "--distances: "},
                                         {"--distances 2049", "at most 2048"},
                                         {"--size 4x8 --distances 8", "less than the 8 strings"},
                                         {"--size 4x1", "needs two"}}) {
    const Outcome outcome = program(std::string("correlations -N 1 -m 0 -n 1 -T 2 ") + arguments);
    EXPECT_EQ(outcome.code, 2) << arguments;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
  }
}

}  // namespace
}  // namespace ising_holes::test

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/cli/program.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::test {
namespace {

TEST(CrossoverCommand, SlowMatchesTheReferencePeaks) {
  for (const ReferenceRow& row : reference_table("peaks.csv")) {
    const Model model = row.model();
    const nlohmann::json point =
        program(fmt::format("crossover -N {} -m {} -n {} --j-vertical {} --j-horizontal {} "
                            "--strips {} --format json",
                            model.string_spacing, model.strip_width, model.string_length,
                            model.j_vertical, model.j_horizontal, row.size().strips))
            .json()["points"][0];
    EXPECT_EQ(point["strings"], row.size().strings);
    for (const char* column : {"peak_temperature", "peak_specific_heat"}) {
      EXPECT_NEAR(point[column].get<double>() / row[column], 1, 1e-7) << to_string(model);
    }
  }
}

TEST(CrossoverCommand, SlowSlopeTendsToTheAmplitudeBesideTheRoundedPeak) {
  const nlohmann::json json =
      program("crossover -N 6 -m 4 -n 4 --strips 2,4096,16384 --format json").json();
  EXPECT_NEAR(json["scaling"][0]["last_slope"].get<double>(), 0.12598, 1e-4);
  EXPECT_TRUE(json["points"][0]["other_peak_temperature"].is_null());
  EXPECT_GT(json["points"][1]["other_peak_temperature"], 1.8);
  EXPECT_EQ(json["scaling"][0]["spike_strips"], 3);
}

TEST(CrossoverCommand, SlowEachBoundaryHasItsOwnPeaksAndSlopes) {
  const nlohmann::json json =
      program("crossover -N 1 -m 0 -n 1 --strips 8,16 --boundary periodic,open --format json")
          .json();
  ASSERT_EQ(json["points"].size(), 4U);
  EXPECT_EQ(json["scaling"][1]["boundary"], "open");
  // Ferdinand and Fisher: a torus has its peak above T_c, and free edges move it below.
  EXPECT_GT(json["points"][1]["peak_temperature"], json["scaling"][0]["tc"]);
  EXPECT_LT(json["points"][3]["peak_temperature"], json["scaling"][0]["tc"]);
  EXPECT_THAT(program("crossover -N 1 -m 0 -n 1 --strips 600,700 --boundary open").err,
              testing::HasSubstr("700, and the limit is 640"));
}

TEST(CrossoverCommand, OnlySpikesEnterItsSlope) {
  const nlohmann::json found =
      program("crossover -N 3 -m 12 -n 12 --strips 1,16,64,256 --format json").json();
  EXPECT_TRUE(found["points"][1]["spike_temperature"].is_null());
  EXPECT_NEAR(found["points"][2]["spike_temperature"].get<double>(), 1.6467, 1e-3);
  EXPECT_NEAR(found["points"][2]["rounded_peak_temperature"].get<double>(), 2.1164, 1e-3);
  EXPECT_NEAR(found["scaling"][0]["slope"].get<double>() / 0.003815, 1, 0.1);
}

TEST(CrossoverCommand, TheBumpOfLongStringsIsNotTheRoundedPeak) {
  const nlohmann::json point =
      program("crossover -N 3 -m 16 -n 16 --strips 1 --format json").json()["points"][0];
  const nlohmann::json infinite =
      program("critical -N 3 -m 16 -n 16 --format json").json()["points"][0];
  EXPECT_GT(infinite["rounded_peak_temperature"].get<double>(), 2);
  EXPECT_NEAR(point["rounded_peak_temperature"].get<double>(),
              infinite["rounded_peak_temperature"].get<double>(), 1e-4);
}

}  // namespace
}  // namespace ising_holes::test

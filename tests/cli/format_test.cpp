#include <gmock/gmock.h>

#include "tests/cli/program.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::test {
namespace {

/// The bias that a jackknife removes depends a little on where its blocks end. So an estimate must
/// equal the stored one to a tenth of its error, and a count exactly.
double tolerance(const ReferenceRow& row, const std::string& column) {
  return column == "sweeps" || column == "distance" ? 0 : 0.1 * row[column + "_error"];
}

/// Folders that the first release wrote. They must never be made again.
class FormatOne : public testing::Test {
 protected:
  FormatOne() {
    std::filesystem::copy(ISING_HOLES_SOURCE_DIR "/tests/data/format-1", folder.path(),
                          std::filesystem::copy_options::recursive);
  }

  /// Runs a stored study on, and expects what a fresh run gives without the series of format 2.
  void expect_resumed(const std::string& name, const std::string& more) const {
    const std::string run =
        "ising-holes run " + name + "/study.toml --no-report --format json " + more + " --out ";
    const Outcome fresh =
        shell(folder, run + "fresh --set correlations=false --set improved=false");
    const Outcome resumed = shell(folder, run + name);
    EXPECT_EQ(resumed.code, 0) << resumed.err;
    EXPECT_EQ(resumed.err.find("other chain"), std::string::npos);
    EXPECT_THAT(resumed.err, testing::HasSubstr("2 chains were begun with correlations = false"));
    EXPECT_EQ(resumed.out, fresh.out);
  }

  Scratch folder;
};

TEST_F(FormatOne, AFinishedStudyOpensWholeAndExtends) {
  const nlohmann::json points =
      shell(folder, "ising-holes analyze finished --no-report --format json").json()["points"];
  const std::vector<ReferenceRow> rows = reference_table("format-1/finished/results.csv");
  ASSERT_EQ(points.size(), rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const char* column : {"sweeps", "energy", "specific_heat", "abs_magnetization"}) {
      EXPECT_NEAR(points[i][column].get<double>(), rows[i][column], tolerance(rows[i], column))
          << column;
    }
  }
  expect_resumed("finished", "--set sweeps=2000");
}

TEST_F(FormatOne, AnUnfinishedStudyResumes) {
  const nlohmann::json points =
      shell(folder, "ising-holes status unfinished --format json").json()["points"];
  EXPECT_EQ(points[0]["sweeps"], 2);
  EXPECT_GT(points[1]["progress"], 0);  // Still thermalizing.
  expect_resumed("unfinished", "");
}

/// Folders that release 1.1 wrote, with open edges and named series. They must never be made again.
class FormatTwo : public testing::Test {
 protected:
  FormatTwo() {
    std::filesystem::copy(ISING_HOLES_SOURCE_DIR "/tests/data/format-2", folder.path(),
                          std::filesystem::copy_options::recursive);
  }

  void expect_resumed(const std::string& name, const std::string& more) const {
    const std::string run =
        "ising-holes run " + name + "/study.toml --no-report --format json " + more + " --out ";
    const Outcome resumed = shell(folder, run + name);
    EXPECT_EQ(resumed.code, 0) << resumed.err;
    EXPECT_THAT(resumed.err, testing::Not(testing::ContainsRegex("other chain|begun with")));
    EXPECT_EQ(resumed.out, shell(folder, run + "fresh").out);
  }

  Scratch folder;
};

TEST_F(FormatTwo, AFinishedStudyOpensWholeAndExtends) {
  const nlohmann::json results =
      shell(folder, "ising-holes analyze finished --no-report --format json").json();
  const auto expect_stored = [&](const char* array, const std::string& file,
                                 const std::vector<const char*>& columns) {
    const std::vector<ReferenceRow> rows = reference_table("format-2/finished/" + file);
    ASSERT_EQ(results[array].size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const char* column : columns)
        EXPECT_NEAR(results[array][i][column].get<double>(), rows[i][column],
                    tolerance(rows[i], column))
            << column;
    }
  };
  expect_stored("points", "results.csv", {"sweeps", "energy_plain", "xi2_horizontal"});
  expect_stored("correlations", "correlations.csv", {"distance", "correlation"});
  expect_resumed("finished", "--set sweeps=20000");
}

TEST_F(FormatTwo, AnUnfinishedStudyResumesInMidStretch) {
  const nlohmann::json points =
      shell(folder, "ising-holes status unfinished --format json").json()["points"];
  EXPECT_EQ(points[0]["sweeps"], 2);
  expect_resumed("unfinished", "");
}

}  // namespace
}  // namespace ising_holes::test

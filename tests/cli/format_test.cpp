#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "app/api/results.hpp"
#include "app/store/checksum.hpp"
#include "sim/identity.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::test {
namespace {

/// Errors depend on how the analysis cuts a series into blocks, and so do the pulls and the
/// judgement of convergence that follow from them. Releases have differed in that.
bool follows_from_errors(const std::string& column) {
  return column.ends_with("_error") || column.ends_with("_pull") || column == "status" ||
         column == "sweeps_needed";
}

/// These estimates are not linear in the series, so the jackknife removes a bias from them, which
/// depends a little on where its blocks end.
bool has_bias_removed(const ReferenceRow& row, const std::string& column) {
  return row.text.contains(column + "_error") &&
         (column.starts_with("specific_heat") || column.starts_with("xi2_") ||
          column == "susceptibility" || column == "binder");
}

/// Only an estimate with a bias removed may differ from the stored one, by a tenth of its error
/// if it has one./// The identifying columns, the bare means, tau and the exact values must agree
/// to rounding.
void expect_stored_cell(const nlohmann::json& found, const ReferenceRow& row,
                        const std::string& column) {
  const std::string& stored = row.text.at(column);
  if (stored.empty()) {
    EXPECT_TRUE(found.is_null() || found.dump() == R"("")") << column;
  } else if (found.is_number()) {
    if (has_bias_removed(row, column) && row.text.at(column + "_error").empty()) return;
    const double tolerance = has_bias_removed(row, column) ? 0.1 * row[column + "_error"]
                                                           : 1e-12 * std::abs(row[column]);
    EXPECT_NEAR(found.get<double>(), row[column], tolerance) << column;
  } else {
    EXPECT_EQ(found.is_string() ? found.get<std::string>() : found.dump(), stored) << column;
  }
}

void expect_stored_table(const nlohmann::json& found, const std::string& file) {
  const std::vector<ReferenceRow> rows = reference_table(file);
  ASSERT_EQ(found.size(), rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const auto& [column, text] : rows[i].text) {
      if (!follows_from_errors(column)) expect_stored_cell(found[i].at(column), rows[i], column);
    }
  }
}

/// For each point of a folder, the CRC-32 of a text with every bit of its series. The values that
/// the tests expect are of the series as h5py reads them, after the release that wrote a folder had
/// itself run it on.
std::vector<std::uint32_t> series_checksums(const api::Path& folder) {
  const api::StudyResults results = api::load_results(folder);
  std::vector<std::uint32_t> checksums;
  for (std::size_t point = 0; point < results.results.points.size(); ++point) {
    const api::RawSeries raw = api::series_of(results, point).at(0);
    std::ostringstream text;
    for (const Measurement& m : raw.measurements)
      text << m.horizontal << ' ' << m.strip << ' ' << m.string << ' ' << m.magnetization << '\n';
    for (const NamedSeries& series : raw.named) {
      for (const double value : series.values) text << sim::bits_of(value) << '\n';
    }
    checksums.push_back(store::checksum(text.str()));
  }
  return checksums;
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
  expect_stored_table(points, "format-1/finished/results.csv");
  EXPECT_THAT(series_checksums(folder / "finished"),
              testing::ElementsAre(0x3ba8fec7U, 0xb42b7b02U));
  expect_resumed("finished", "--set sweeps=2000");
  EXPECT_THAT(series_checksums(folder / "finished"),
              testing::ElementsAre(0xde9d636fU, 0x785a94cbU));
}

TEST_F(FormatOne, AnUnfinishedStudyResumes) {
  const nlohmann::json points =
      shell(folder, "ising-holes status unfinished --format json").json()["points"];
  EXPECT_EQ(points[0]["sweeps"], 2);
  EXPECT_GT(points[1]["progress"], 0);  // Still thermalizing.
  expect_resumed("unfinished", "");
  EXPECT_THAT(series_checksums(folder / "unfinished"),
              testing::ElementsAre(0x81e3a1eaU, 0xabe896d9U));
}

/// Folders that release 1.1 wrote, with open edges and named series. They must never be made again.
class FormatTwo : public testing::Test {
 protected:
  explicit FormatTwo(const std::string& data = "format-2") {
    std::filesystem::copy(ISING_HOLES_SOURCE_DIR "/tests/data/" + data, folder.path(),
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
  expect_stored_table(results["points"], "format-2/finished/results.csv");
  expect_stored_table(results["correlations"], "format-2/finished/correlations.csv");
  EXPECT_THAT(series_checksums(folder / "finished"),
              testing::ElementsAre(0x2f8724a1U, 0x64d41a9bU));
  expect_resumed("finished", "--set sweeps=20000");
  EXPECT_THAT(series_checksums(folder / "finished"),
              testing::ElementsAre(0x97a6d675U, 0xa108b542U));
}

// Release 1.2 wrote this one, and a new chain of its study would record flips.
TEST_F(FormatTwo, AChainGoesOnWithoutTheFlipsThatItLacksAndPoolsWithOneThatHasThem) {
  const auto point = [&](const std::string& more) {
    return shell(folder,
                 "ising-holes run wolff/study.toml --set sweeps=4000 --no-report --format json " +
                     more)
        .json()["points"][0];
  };
  const nlohmann::json extended = point("--out wolff"), fresh = point("--out fresh");
  EXPECT_EQ(extended["improved"], false);
  EXPECT_EQ(fresh["improved"], true);
  EXPECT_EQ(extended["energy"], fresh["energy_plain"]);
  EXPECT_THAT(shell(folder, "ising-holes run wolff/study.toml --out wolff --no-report").err,
              testing::HasSubstr("have no control variates"));
  EXPECT_EQ(point("--out wolff --set replicas=2")["improved"], true);
}

TEST_F(FormatTwo, AnUnfinishedStudyResumesInMidStretch) {
  const nlohmann::json points =
      shell(folder, "ising-holes status unfinished --format json").json()["points"];
  EXPECT_EQ(points[0]["sweeps"], 2);
  expect_resumed("unfinished", "");
  EXPECT_THAT(series_checksums(folder / "unfinished"), testing::ElementsAre(0xa7ca600cU));
}

/// A folder that release 1.3 wrote, with a drawn cell and a third coupling. It must never be made
/// again.
class FormatThree : public FormatTwo {
 protected:
  FormatThree() : FormatTwo("format-3") {}
};

TEST_F(FormatThree, AFinishedStudyOpensWholeAndExtends) {
  const nlohmann::json results =
      shell(folder, "ising-holes analyze finished --no-report --format json").json();
  expect_stored_table(results["points"], "format-3/finished/results.csv");
  EXPECT_THAT(series_checksums(folder / "finished"),
              testing::ElementsAre(0xbee12285U, 0x3583ebfaU, 0x266ca764U));
  expect_resumed("finished", "--set sweeps=2000");
}

TEST_F(FormatThree, TheSumsOfAMapOpenWholeAndExtend) {
  const nlohmann::json maps =
      shell(folder, "ising-holes analyze maps --no-report --format json").json()["maps"];
  const std::vector<ReferenceRow> rows = reference_table("format-3/maps/maps.csv");
  ASSERT_EQ(maps.size(), rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const char* column : {"order", "energy_right", "energy_down", "specific_heat_down"})
      expect_stored_cell(maps[i].at(column), rows[i], column);
  }
  expect_resumed("maps", "--set sweeps=4000");
}

TEST_F(FormatThree, AChainGoesOnWithItsFlips) {
  expect_resumed("flips", "--set sweeps=4000");
  EXPECT_EQ(shell(folder, "ising-holes analyze flips --no-report --format json")
                .json()["points"][0]["improved"],
            true);
}

TEST_F(FormatThree, AChainHoldsItsDrawingAndIsFoundUnderAnyName) {
  const auto cells = [&](const std::string& command) {
    const nlohmann::json results =
        shell(folder, "ising-holes " + command + " --no-report --format json").json();
    return std::pair(results["points"].back()["cell"], results["points"].back()["energy"]);
  };
  const auto [name, energy] = cells("analyze finished --all");
  EXPECT_EQ(name, "combs");
  put(folder / "renamed.toml",
      R"(model = { cell = "o-o~o~\n|\no\n|", name = "teeth", j_horizontal = 0.8, j_string = 0.5 }
lattice.sizes = [2, 3]
temperature.values = [1.5]
simulation = { sweeps = 403, thermalization = 100, algorithm = "wolff" })");
  EXPECT_EQ(cells("run renamed.toml --out finished"), std::pair(nlohmann::json("teeth"), energy));
  EXPECT_EQ(shell(folder, "ls finished/chains | wc -l").out, "3\n");
}

}  // namespace
}  // namespace ising_holes::test

#include "app/api/run.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>

#include "app/api/writing.hpp"
#include "app/report/render/csv_json.hpp"
#include "model/error.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

class RunStudy : public testing::Test {
 protected:
  [[nodiscard]] RunOptions into(const std::string& out) const {
    RunOptions options;
    options.folder = folder / out;
    options.threads = 1;
    options.analysis.report = false;
    return options;
  }

  [[nodiscard]] StudyResults run_whole(const RunOptions& options) const {
    return std::get<StudyResults>(run_study(study, options));
  }

  test::Scratch folder;
  study::Study study = read_study({.text = R"(model = {N = 3, m = 1, n = 2}
lattice.sizes = [2, 3]
temperature.values = [1.3, 1.5]
simulation = {sweeps = 1, thermalization = 200, replicas = 2})",
                                   .overrides = {"sweeps=2000"}});
};

TEST_F(RunStudy, StopsAndResumesWithoutPrintingOrHandlingSignals) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  RunOptions options = into("a");
  std::atomic<double> done = 0;
  options.on_progress = [&](double of_study, double) { done = of_study; };
  options.analysis.should_stop = [&] { return done > 0.3; };
  const RunResult stopped = run_study(study, options);
  const double stored = stored_workload(folder / "a").fraction_done();
  const double reported = done;
  options.analysis.should_stop = {};
  const StudyResults resumed = run_whole(options);
  const StudyResults undisturbed = run_whole(into("b"));
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");

  EXPECT_TRUE(std::holds_alternative<RunStopped>(stopped));
  EXPECT_LT(stored, 0.6);
  EXPECT_NEAR(stored, reported, 1e-12);
  EXPECT_EQ(resumed.results.verdict.outcome, analysis::Outcome::agree);
  EXPECT_EQ(to_json(resumed.document), to_json(undisturbed.document));
  EXPECT_EQ(std::signal(SIGTERM, SIG_DFL), SIG_DFL);
}

TEST_F(RunStudy, LoadedResultsGiveTheirSeriesAndFiguresAndWriteNothing) {
  RunOptions options = into("a");
  for (const std::int64_t shard : {0, 1}) {
    options.shard = {shard, 2};
    ASSERT_TRUE(std::holds_alternative<ShardDone>(run_study(study, options)));
  }
  const StudyResults results = load_results(folder / "a");
  const std::vector<RawSeries> replicas = series_of(results, 1);
  ASSERT_EQ(replicas.size(), 2U);
  EXPECT_EQ(replicas[1].spec.beta, 1 / 1.5);
  std::vector<Measurement> expected;
  std::vector<NamedSeries> named;
  sim::Chain(replicas[1].spec).advance(2200, expected, named);
  EXPECT_THAT(named, testing::Not(testing::IsEmpty()));
  EXPECT_EQ(replicas[1].named, named);
  EXPECT_EQ(replicas[1].measurements, expected);
  EXPECT_THROW(series_of(results, 2), InputError);

  const report::Figure heat = figures_of(results).by_model.at(0).second.at(0);
  EXPECT_EQ(heat.name, "specific-heat");
  const auto& panels = std::get<report::Chart>(heat.content).panels;
  EXPECT_EQ(panels.at(0).x.range.value().low, panels.at(1).x.range.value().low);
  EXPECT_FALSE(exists(folder / "a/results.csv"));
  EXPECT_THROW(load_results(folder / "a", {.should_stop = [] { return true; }}), Stopped);
}

TEST_F(RunStudy, TheReportIsDrawnByTheRendererThatIsGiven) {
  RunOptions options = into("a");
  options.analysis.report = true;
  options.analysis.renderer = [](const report::Figure& figure, std::string_view format) {
    return figure.name + " as " + std::string(format);
  };
  EXPECT_THAT(run_whole(options).omissions, testing::IsEmpty());
  EXPECT_EQ(test::contents(folder / "a/figures/energy.pdf"), "energy as pdf");
}

TEST_F(RunStudy, AFigureThatTheUserDrewFromItsScriptIsKeptAndReplaced) {
  RunOptions options = into("a");
  options.analysis.report = true;
  options.analysis.renderer = [](auto&&...) -> std::string { throw FileError("no gnuplot"); };
  run_study(study, options);
  test::put(folder / "a/figures/energy.svg", "drawn at home");
  options.analysis.renderer = [](auto&&...) { return std::string("new"); };
  EXPECT_THAT(analyze_folder(folder / "a", options.analysis).omissions, testing::IsEmpty());
  EXPECT_EQ(test::contents(folder / "a/figures/energy.svg"), "new");
  EXPECT_EQ(test::contents(folder / "a/figures/energy.svg.1"), "drawn at home");
}

TEST_F(RunStudy, AStudyThatIsRunWhileAReportIsDrawnNeverSharesTheFolderWithIt) {
  study::Study other = study;
  other.scans[0].seed = 2;
  RunOptions options = into("a");
  options.analysis.report = true;
  options.analysis.renderer = [&](const report::Figure& figure, std::string_view format) {
    if (figure.name == "energy" && format == "svg") run_study(other, into("a"));
    return std::string("image");
  };
  std::string warnings;
  options.analysis.warn = [&](std::string_view text) { warnings += text; };
  const auto expect_results_of = [&](const study::Study& expected) {
    const StudyResults stored = load_results(folder / "a");
    EXPECT_EQ(stored.study.scans[0].seed, expected.scans[0].seed);
    EXPECT_EQ(test::contents(folder / "a/results.csv"), to_csv(stored.document.points));
  };

  // The run that ends last has the folder, while an analysis gives way to a run.
  EXPECT_TRUE(run_whole(options).written_in);
  expect_results_of(study);
  const ThreadCount threads(1);
  EXPECT_FALSE(analyze_folder(folder / "a", options.analysis).written_in);
  expect_results_of(other);
  EXPECT_THAT(warnings, testing::HasSubstr("Another study"));
  EXPECT_FALSE(exists(folder / "a/report.html"));
  EXPECT_TRUE(is_empty(folder / "a/figures"));
  EXPECT_EQ(results_of(study, folder / "a", {}).chains.at(0).store->spec().seed,
            study.scans[0].seed);
}

TEST_F(RunStudy, EveryTableOfTheResultNamesGetsACsvFileAndKeepsItsTypesWhenEmpty) {
  StudyResults results = run_whole(into("a"));
  const report::Column beta{.name = "beta", .example = 0.0};
  results.document.tables = {{"intervals", {{beta}, {{1.5}}}},
                             {"answers", {{beta}, {{2.5}}}},
                             {"peaks", {{beta}, {{3.5}}}},
                             {"empty",
                              {{{.name = "boundary", .example = ""},
                                {.name = "strips", .example = std::int64_t{0}},
                                beta}}}};
  store::replace_results(folder / "b", result_files(results), nullptr, {});
  EXPECT_EQ(test::contents(folder / "b/intervals.csv"), "beta\n1.5\n");
  EXPECT_EQ(test::contents(folder / "b/answers.csv"), "beta\n2.5\n");
  EXPECT_FALSE(exists(folder / "b/peaks.csv"));
  const std::string dump =
      fmt::format("cd '{}' && h5dump -H -g empty results.h5 > types", (folder / "b").string());
  ASSERT_EQ(std::system(dump.c_str()), 0);
  for (const char* type :
       {"boundary\" \\{\\s+DATATYPE +H5T_STRING", "strips\" \\{\\s+DATATYPE +H5T_STD_I64",
        "beta\" \\{\\s+DATATYPE +H5T_IEEE_F64"}) {
    EXPECT_THAT(test::contents(folder / "b/types"), testing::ContainsRegex(type));
  }
}

TEST_F(RunStudy, ResultsThatCannotBeWrittenAreStillReturned) {
  for (const std::string name : {"results.csv", "study.resolved.toml"}) {
    RunOptions options = into("with-" + name);
    options.on_simulating = [&](bool) { create_directories(options.folder / name); };
    const StudyResults results = run_whole(options);
    EXPECT_TRUE(results.write_failure) << name;
    EXPECT_EQ(results.results.verdict.outcome, analysis::Outcome::agree);
  }
}

TEST_F(RunStudy, CurvesHaveNoErrorWhereThePointsHaveNone) {
  // The two strips of this lattice seldom flip against each other.
  study = read_study({.text = R"(model = {N = 6, m = 4, n = 4}
lattice.sizes = [[2, 4]]
temperature = {from = 0.7, to = 1.2, count = 11}
simulation.sweeps = 8000)"});
  const analysis::Results results = run_whole(into("a")).results;
  std::array<int, 2> compared{};
  for (const analysis::Point& point : results.points) {
    const bool lacks_error = std::isnan(point.estimates.susceptibility.error);
    for (const auto& segment : results.curves.at(0).segments) {
      const auto same = std::ranges::find(segment, point.beta, &analysis::CurvePoint::beta);
      if (same == segment.end()) continue;
      EXPECT_EQ(std::isnan(same->quantities["susceptibility"].error), lacks_error) << point.beta;
      EXPECT_GT(same->quantities["specific_heat"].error, 0);
      ++compared[lacks_error];
    }
  }
  EXPECT_THAT(compared, testing::Each(testing::Gt(0)));
}

TEST(ThreadCount, TheDefaultHeedsALimitThatTheCallerHasSet) {
  const ThreadCount limit(1);
  const ThreadCount threads(0);
  EXPECT_EQ(ThreadCount::current(), 1);
}

TEST(StopScope, EndsTheParallelLoopsOfItsThread) {
  std::atomic<int> done = 0;
  const auto loop = [&] { analysis::parallel_for(1000, [&](std::size_t) { ++done; }); };
  {
    const ThreadCount threads(1);
    const StopScope scope([&] { return done >= 10; });
    EXPECT_THROW(loop(), Stopped);
  }
  EXPECT_EQ(done, 10);
  loop();
  EXPECT_EQ(done, 1010);
}

}  // namespace
}  // namespace ising_holes::api

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <random>

#include "app/api/run.hpp"
#include "app/report/render/csv_json.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/store/results_folder.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::api {
namespace {

/// One job of a scan that is split by hand. It has one chain.
struct Job {
  study::Study study;
  std::int64_t stop_after = 0;  ///< Sweeps, or 0 for a job that finishes.
};

Job job_with(double temperature, std::uint64_t seed, std::int64_t sweeps,
             std::vector<std::string> more = {}) {
  return {
      read_study({.text = fmt::format("model = {{N = 3, m = 1, n = 2}}\nlattice.sizes = [2, 3]\n"
                                      "temperature.values = [{}]\n"
                                      "simulation = {{sweeps = {}, seed = {}}}",
                                      temperature, sweeps, seed),
                  .overrides = std::move(more)})};
}

/// A real stop falls at no certain sweep, so the chain of a stopped job is stored from here.
void run_job(const Job& job, const Path& folder) {
  RunOptions options;
  options.folder = folder;
  options.threads = 1;
  options.analysis.report = false;
  if (job.stop_after == 0) {
    run_study(job.study, options);
    return;
  }
  store::begin_run(job.study, folder, {}, true, {});
  const sim::ChainSpec spec = study::chains_of(job.study).at(0).spec;
  store::Recording recorded = store::recording_of(spec);
  std::vector<Measurement> measurements;
  sim::Chain chain(spec);
  chain.advance(job.stop_after, measurements, recorded.series);
  store::ChainStore(folder, spec).append(0, measurements, chain.state(), recorded);
}

StudyResults pooled(const Path& folder) {
  return analyze_folder(folder, {.all_chains = true, .report = false});
}

/// Jobs of one seed may extend each other's chain. The seed decides the series, since a chain keeps
/// those that it began with.
std::vector<Job> random_jobs(std::mt19937& random) {
  std::vector<Job> jobs;
  const std::uint64_t first_seed = 4 * (random() % 1000);
  for (std::size_t count = 3 + random() % 4; jobs.size() < count;) {
    const std::uint64_t seed = first_seed + random() % 4;
    const double temperature = random() % 4 == 0 ? 1.6 : 1.5;
    const std::int64_t sweeps = std::array{20, 2000, 12'000, 30'000}[random() % 4];
    const bool stops = random() % 3 == 0;
    Job job = job_with(
        temperature, seed, stops ? 10'000'000 : sweeps,
        {fmt::format("correlations={}", seed % 2 == 0), fmt::format("improved={}", seed % 4 < 2),
         fmt::format("thermalization={}", 100 + 100 * (seed % 3))});
    job.study.title = fmt::format("Job {}", random() % 2);
    if (stops) job.stop_after = sweeps + 1;
    jobs.push_back(job);
  }
  return jobs;
}

/// An error is itself uncertain by up to 13%, so the ratio of two by 18%. This allows three times
/// that.
void expect_no_worse(const analysis::Point& before, const analysis::Point& after) {
  if (before.reason == analysis::Reason::incomplete) return;
  EXPECT_NE(after.reason, analysis::Reason::incomplete);
  if (!before.is_ok()) return;
  EXPECT_TRUE(after.is_ok());
  EXPECT_TRUE(after.estimates.improved || !before.estimates.improved);
  // A chain that converged narrowly may still lose an error that rests on barely enough events.
  const bool is_narrow = before.estimates.set_aside > 0;
  const auto expect_errors = [&](const std::vector<analysis::Estimate>& earlier,
                                 const std::vector<analysis::Estimate>& later) {
    ASSERT_GE(later.size(), earlier.size());
    for (std::size_t i = 0; i < earlier.size(); ++i) {
      if (std::isnan(earlier[i].error) || (is_narrow && std::isnan(later[i].error))) continue;
      EXPECT_LE(later[i].error, 1.55 * earlier[i].error) << "estimate " << i;
    }
  };
  expect_errors(before.estimates.quantities.values, after.estimates.quantities.values);
  expect_errors(before.estimates.string_correlations, after.estimates.string_correlations);
}

/// ISING_HOLES_ROUNDS=100 makes this the long form.
TEST(Pooling, SlowRandomJobsGiveTheSameBytesInAnyOrderAndNoneMakesAnErrorGrow) {
  const char* setting = std::getenv("ISING_HOLES_ROUNDS");
  const ThreadCount threads(1);
  int compared = 0;
  for (int round = 0; round < (setting != nullptr ? std::stoi(setting) : 4); ++round) {
    std::mt19937 random(round);
    std::vector<Job> jobs = random_jobs(random);
    const test::Scratch folder;
    for (const std::string order : {"a", "b", "c"}) {
      SCOPED_TRACE(fmt::format("round {}, order {}", round, order));
      // std::shuffle gives another order with each standard library.
      for (std::size_t i = jobs.size(); i > 1; --i) std::swap(jobs[i - 1], jobs[random() % i]);
      std::map<double, analysis::Point> known;
      for (const Job& job : jobs) {
        run_job(job, folder / order);
        for (const analysis::Point& point : pooled(folder / order).results.points) {
          if (const auto before = known.find(point.beta); before != known.end()) {
            expect_no_worse(before->second, point);
            compared += before->second.is_ok() ? 1 : 0;
          }
          known.insert_or_assign(point.beta, point);
        }
      }
      for (const char* name : {"results.csv", "curves.csv", "results.h5"})
        EXPECT_TRUE(test::contents(folder / order / name) == test::contents(folder / "a" / name));
    }
  }
  RecordProperty("compared", compared);
  EXPECT_GT(compared, 10);
}

TEST(Pooling, APointIsIncompleteOnlyUntilOneOfItsChainsIsFinished) {
  const test::Scratch folder;
  const auto status = [&] { return report::status_of(pooled(folder.path()).results.points.at(0)); };
  Job stopped = job_with(1.5, 9, 10'000'000);
  stopped.stop_after = 9000;
  run_job(stopped, folder.path());
  EXPECT_EQ(status(), "incomplete");
  run_job(job_with(1.5, 1, 8000), folder.path());
  run_job(stopped, folder.path());
  EXPECT_EQ(status(), "ok");

  // The progress markers of earlier releases are empty, and a copy may have dropped them.
  const std::string drop = fmt::format("rm '{}'/chains/*/*reached*", folder.path().string());
  ASSERT_EQ(std::system(drop.c_str()), 0);
  EXPECT_EQ(status(), "ok");
}

TEST(Pooling, OneSeedWithTwoThermalizationsKeepsTheLongerChainAndSaysSo) {
  const test::Scratch folder;
  run_job(job_with(1.5, 1, 3000), folder.path());
  const std::string alone = to_csv(pooled(folder.path()).document.points);
  Job shorter = job_with(1.5, 1, 3000, {"thermalization=200"});
  shorter.stop_after = 500;
  run_job(shorter, folder.path());
  std::string warnings;
  AnalysisOptions options{.all_chains = true, .report = false};
  options.warn = [&](std::string_view text) { warnings += text; };
  EXPECT_EQ(to_csv(analyze_folder(folder.path(), options).document.points), alone);
  EXPECT_NE(warnings.find("and also with thermalization = 200"), std::string::npos) << warnings;
}

TEST(Pooling, ThePaceOfAStudyIsNeverThatOfAnother) {
  const test::Scratch folder;
  Job first = job_with(1.5, 1, 3000);
  Job second = job_with(1.6, 1, 3000);
  first.stop_after = second.stop_after = 10;
  run_job(first, folder.path());
  run_job(second, folder.path());
  store::note_start(first.study, folder.path(), 1000);
  const auto start = last_write_time(store::notes_folder(folder.path()) / "started");
  const auto stored_after = [&](const Job& job, int seconds) {
    last_write_time(store::folder_of(folder.path(), study::chains_of(job.study).at(0).spec),
                    start + std::chrono::seconds(seconds));
  };
  stored_after(first, 10);
  stored_after(second, 100);
  EXPECT_EQ(store::work_per_second(first.study, folder.path(), 400), 60);
  EXPECT_EQ(store::work_per_second(second.study, folder.path(), 400), std::nullopt);
}

TEST(Pooling, ALongerChainWithFewMeasurementsDoesNotDisplaceABetterOne) {
  const test::Scratch folder;
  run_job(job_with(1.5, 1, 20'000), folder.path());
  const std::string alone = to_csv(pooled(folder.path()).document.points);
  run_job(job_with(1.5, 2, 30'000, {"measure_every=100"}), folder.path());
  EXPECT_EQ(to_csv(pooled(folder.path()).document.points), alone);
}

}  // namespace
}  // namespace ising_holes::api

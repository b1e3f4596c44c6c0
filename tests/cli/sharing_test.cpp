#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <list>
#include <random>
#include <thread>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

/// Eight short jobs, each at a temperature of its own, that start at once in one folder.
class JobsAtOnce : public SmallStudy {
 protected:
  static constexpr int jobs = 8;

  static std::string job(int number, const std::string& out) {
    return run_into(out, fmt::format("--threads 1 --set 'sizes=[2,3]' --set sweeps=2000 "
                                     "--set values=1.{}",
                                     number + 1));
  }

  /// ISING_HOLES_ROUNDS=100 makes these tests the long form.
  static int rounds() {
    const char* setting = std::getenv("ISING_HOLES_ROUNDS");
    return setting != nullptr ? std::stoi(setting) : 3;
  }

  JobsAtOnce() {
    for (int number = 0; number < jobs; ++number) {
      const std::string out = fmt::format("alone-{}", number);
      EXPECT_EQ(shell(folder, job(number, out)).code, 0);
      alone_[contents(folder / out / "study.toml")] = files_in(out);
    }
  }

  void start_all(std::list<Process>& processes) const {
    for (int number = 0; number < jobs; ++number)
      processes.emplace_back(folder, "exec " + job(number, "a"));
  }

  /// Expects each result file to be what the recorded study gives alone. Returns how many there
  /// are.
  [[nodiscard]] int count_right_results() const {
    int count = 0;
    for (const std::string name : {"results.csv", "curves.csv", "correlations.csv", "results.h5"}) {
      EXPECT_FALSE(exists(folder / "a" / (name + ".1"))) << name;
      if (!exists(folder / "a" / name)) continue;
      const auto& expected = alone_.at(contents(folder / "a/study.toml"));
      EXPECT_TRUE(contents(folder / "a" / name) == expected.at(name)) << name;
      ++count;
    }
    return count;
  }

  void run_all_to_the_end() const {
    std::list<Process> processes;
    start_all(processes);
    for (Process& process : processes) {
      const Outcome outcome = process.wait();
      EXPECT_EQ(outcome.code, 0) << outcome.err;
      EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("of yours")));
    }
    EXPECT_EQ(count_right_results(), 4);
    EXPECT_EQ(files_in("a/.ising-holes").size(), 1U);
  }

 private:
  std::map<std::string, std::map<std::string, std::string>> alone_;  ///< By the study's record.
};

TEST_F(JobsAtOnce, SlowLeaveWholeResultsOfOneAnalysis) {
  for (int round = 0; round < rounds() && !HasFailure(); ++round) {
    remove_all(folder / "a");
    run_all_to_the_end();
  }
}

TEST_F(JobsAtOnce, SlowDoSoWhenSomeAreKilled) {
  const auto start = std::chrono::steady_clock::now();
  run_all_to_the_end();
  const auto whole_round = std::chrono::steady_clock::now() - start;
  const std::string all = "ising-holes analyze a --all --no-report --format json";
  const std::string expected = shell(folder, all).out;
  std::mt19937 random(1);
  int killed = 0;
  for (int round = 0; round < rounds() && !HasFailure(); ++round) {
    remove_all(folder / "a");
    std::list<Process> processes;
    start_all(processes);
    for (const Process& process : processes) {
      std::this_thread::sleep_for(whole_round * static_cast<int>(random() % 100) / (50 * jobs));
      if (random() % 4 != 0) process.signal(SIGKILL);
    }
    for (Process& process : processes) {
      const Outcome outcome = process.wait();
      EXPECT_THAT(outcome.code, testing::AnyOf(0, 128 + SIGKILL)) << outcome.err;
      killed += outcome.code != 0 ? 1 : 0;
    }
    std::ignore = count_right_results();
    run_all_to_the_end();
    EXPECT_EQ(shell(folder, all).out, expected);
  }
  RecordProperty("killed", killed);
}

/// The commands that copy the folder `a` to `b`.
class Copies : public SmallStudy, public testing::WithParamInterface<const char*> {
 protected:
  /// The copy must analyze and resume as the original does, and leave that alone.
  void expect_like_original(const std::string& longer) const {
    ASSERT_EQ(shell(folder, std::string("cp a/study.toml input.toml && ") + GetParam()).code, 0);
    const auto before = files_in("a");
    const auto use = [&](const std::string& out) {
      const Outcome outcome = shell(
          folder, fmt::format("ising-holes analyze {0} --all --no-report --format json && "
                              "ising-holes run input.toml --out {0} --no-report --format json {1}",
                              out, longer));
      EXPECT_EQ(outcome.code, 0) << outcome.err;
      return outcome.out + contents(folder / out / "results.h5");
    };
    const std::string of_copy = use("b");
    EXPECT_TRUE(files_in("a") == before);
    EXPECT_TRUE(of_copy == use("a"));
  }
};

TEST_P(Copies, OpenAndResume) {
  ASSERT_EQ(run("a", "--set sweeps=500").code, 0);
  expect_like_original("--set sweeps=700");
  EXPECT_FALSE(exists(folder / "b/results.csv.1"));
}

TEST_P(Copies, SlowOfEarlierReleasesOpenAndResume) {
  for (const std::string stored :
       {"format-1/finished", "format-1/unfinished", "format-2/finished", "format-2/unfinished"}) {
    SCOPED_TRACE(stored);
    ASSERT_EQ(shell(folder,
                    "rm -rf a b && cp -r '" ISING_HOLES_SOURCE_DIR "/tests/data/" + stored + "' a")
                  .code,
              0);
    expect_like_original("--set sweeps=1500");
  }
}

INSTANTIATE_TEST_SUITE_P(
    ByAnyTool, Copies,
    testing::Values("cp -r a b", "cp -rs \"$PWD/a\" b", "mkdir b && tar -cC a . | tar -xC b",
                    "(cd a && zip -qr ../a.zip .) && unzip -q a.zip -d b && rm a.zip",
                    "rsync -r a/ b", "rsync -rm --min-size=1 a/ b", "mkdir b && cp -r a/* b"));

}  // namespace
}  // namespace ising_holes::test

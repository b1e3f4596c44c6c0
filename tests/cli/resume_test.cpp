#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <random>
#include <thread>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

using Resuming = SmallStudy;

const std::string endless = "--set sweeps=1e12 --set checkpoint_every=0.02";

TEST_F(Resuming, ExtendingEqualsRunningAtOnceAndReusesWhatIsStored) {
  const std::string wider = "--set 'values=[1.3,1.4,1.5]' --set replicas=2 ";
  const Outcome shorter = run("a", "--set sweeps=1e4");
  EXPECT_THAT(run("a", wider + "--set sweeps=1e4").err, HasSubstr("8 of 12 chains to run"));
  EXPECT_EQ(run("a", wider + "--set sweeps=3e4").out, run("b", wider + "--set sweeps=3e4").out);
  EXPECT_TRUE(files_in("a/chains") == files_in("b/chains"));

  EXPECT_EQ(run("a", "--set sweeps=1e4").out, shorter.out);
  EXPECT_TRUE(files_in("a/chains") == files_in("b/chains"));
  EXPECT_EQ(contents(folder / "a/study.toml.3"), contents(folder / "b/study.toml"));
}

TEST_F(Resuming, AChainGoesOnWithTheSeriesThatItBeganWith) {
  ASSERT_EQ(run("a", "--set sweeps=1001 --set improved=false").code, 0);
  const Outcome changed = run("a", "--set correlations=false");
  EXPECT_THAT(changed.err, HasSubstr("4 of the 4 chains were begun with improved = false"));
  EXPECT_THAT(changed.err, HasSubstr("4 of the 4 chains were begun with correlations = true"));
  EXPECT_EQ(changed.out, run("b", "--set correlations=false --set improved=false").out);
  EXPECT_THAT(run("c", "--set improved=false").err, testing::Not(HasSubstr("begun")));
  EXPECT_TRUE(files_in("a/chains") == files_in("c/chains"));
}

TEST_F(Resuming, AConflictIsRefusedByItsKey) {
  ASSERT_EQ(run("a").code, 0);
  const auto before = files_in("a");
  for (const std::string key : {"thermalization", "measure_every"}) {
    const Outcome outcome = run("a", "--set " + key + "=2");
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(key));
  }
  EXPECT_TRUE(files_in("a") == before);
}

/// A terminal for the program's messages. Its progress bar shows that sweeps are being made, even
/// if none is stored yet.
class Terminal {
 public:
  Terminal() : master_(posix_openpt(O_RDWR | O_NOCTTY)) {
    EXPECT_TRUE(grantpt(master_) == 0 && unlockpt(master_) == 0);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() { close(master_); }

  /// The shell's words that send standard error here.
  [[nodiscard]] std::string redirection() const { return fmt::format(" 2>{}", ptsname(master_)); }

  /// Waits until the bar is drawn so many more times. Returns false if the program ends first.
  [[nodiscard]] bool await_bars(int count) const {
    tcflush(master_, TCIFLUSH);
    pollfd ready{master_, POLLIN, 0};
    for (char c = 0; count > 0; count -= c == '%' ? 1 : 0) {
      if (poll(&ready, 1, 120'000) != 1 || read(master_, &c, 1) != 1) return false;
    }
    return true;
  }

 private:
  int master_;
};

const std::string without_checkpoints =
    "--set sweeps=1e12 --set measure_every=1e6 --set checkpoint_every=1d";

TEST_F(Resuming, SlowEachSignalSavesAndExits75) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) {
    const std::string out = std::to_string(signal);
    const Terminal terminal;
    Process process(folder, "exec env --default-signal " + run_into(out, without_checkpoints) +
                                terminal.redirection());
    ASSERT_TRUE(terminal.await_bars(2));
    const std::string status = "ising-holes status --format json " + out;
    EXPECT_TRUE(files_in(out + "/chains").empty());
    process.signal(signal);
    EXPECT_EQ(process.wait().code, 75) << signal;
    EXPECT_GT(shell(folder, status).json()["progress"], 0) << signal;
  }
}

TEST_F(Resuming, SlowASignalThatWasIgnoredStaysSo) {
  const Terminal terminal;
  Process process(folder, "exec env --ignore-signal=HUP,INT " + run_into("a", without_checkpoints) +
                              " --threads 1" + terminal.redirection());
  ASSERT_TRUE(terminal.await_bars(1));
  process.signal(SIGHUP);
  process.signal(SIGINT);
  // A run that is stopping ends its one batch of sweeps, and so draws the bar once more at most.
  EXPECT_TRUE(terminal.await_bars(4));
  process.signal(SIGKILL);
  EXPECT_EQ(process.wait().code, 128 + SIGKILL);
}

TEST_F(Resuming, TheTimeLimitIsEchoedAsUnderstood) {
  EXPECT_THAT(run("a", "--time-limit 1-12").err, HasSubstr("The time limit is 1 d 12 h."));
  EXPECT_THAT(run("a", "--time-limit 90").err, HasSubstr("1 min 30 s (a bare number is seconds"));
}

TEST_F(Resuming, TheShortestTimeLimitStillGetsThere) {
  const std::string tiny = "--set 'sizes=[2,3]' --set sweeps=6 --set thermalization=3 ";
  int starts = 1;
  while (starts < 100 && run("a", tiny + "--time-limit 0.000001").code == 75) ++starts;
  EXPECT_GT(starts, 3);
  ASSERT_EQ(run("b", tiny).code, 0);
  EXPECT_TRUE(files_in("a") == files_in("b"));
}

TEST_F(Resuming, StatusAndAnalyzeWorkBesideARun) {
  Process process(folder, "exec " + run_into("a", endless + " --threads 1"));
  await_checkpoint("a");
  const nlohmann::json status = shell(folder, "ising-holes status a --format json").json();
  EXPECT_GT(status["progress"], 0);
  EXPECT_GT(status["seconds_left"], 1000);
  const Outcome analysis = shell(folder, "ising-holes analyze a --format json --no-report");
  EXPECT_EQ(analysis.code, 0) << analysis.err;
  for (int i = 0; i < 4; ++i) {
    EXPECT_EQ(status["points"][i]["status"], "incomplete");
    EXPECT_EQ(analysis.json()["points"][i]["status"], "incomplete");
  }
  process.signal(SIGTERM);
  EXPECT_EQ(process.wait().code, 75);
}

TEST_F(Resuming, SlowTwoRunsInOneFolderDoNoHarm) {
  const std::string busy = "--set sweeps=2e4 --set checkpoint_every=0.002";
  Process first(folder, run_into("a", busy));
  Process second(folder, run_into("a", busy));
  const std::string expected = run("b", busy).out;
  EXPECT_EQ(first.wait().out, expected);
  EXPECT_EQ(second.wait().out, expected);
  EXPECT_EQ(run("a", busy).out, expected);
  EXPECT_TRUE(files_in("a") == files_in("b"));
}

/// Waits up to two seconds for a run to write in any chain's folder.
void await_writing(const std::filesystem::path& chains) {
  const auto latest = [&] {
    std::error_code ignored;
    auto time = std::filesystem::file_time_type::min();
    for (const auto& chain : std::filesystem::directory_iterator(chains, ignored))
      time = std::max(time, chain.last_write_time(ignored));
    return time;
  };
  const auto before = latest();
  for (int i = 0; i < 400 && latest() == before; ++i)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

/// ISING_HOLES_KILLS=100 makes this the long form.
TEST_F(Resuming, SlowKillsAtRandomMomentsChangeNoByte) {
  const char* setting = std::getenv("ISING_HOLES_KILLS");
  const int kills = setting != nullptr ? std::stoi(setting) : 12;
  std::mt19937 random(1);
  for (const std::string key : {"rng=xoshiro256++", "rng=mt19937_64", "cell=lieb", "maps=true"}) {
    const std::string study = fmt::format(
        "--set 'algorithm=[sw,wolff]' --set {} --set 'sizes=[[3,5],[16,30]]' --set values=1.3 "
        "--set 'boundary=[periodic{}]' "
        "--set sweeps={} --set thermalization={} --set checkpoint_every=0.005",
        key, key == "maps=true" ? "" : ",open", 400 * kills, 100 * kills);
    int killed = 0;
    for (int start = 0; start < kills; ++start) {
      const char* simd = std::array{"avx512", "avx2", "portable"}[random() % 3];
      Process process(folder, fmt::format("ISING_HOLES_SIMD={} exec {} --threads {}", simd,
                                          run_into(key, study), 1 + random() % 3));
      // On a busy machine, the kills would otherwise all fall before the first sweep.
      if (start % 4 != 0 && killed == start) await_writing(folder / key / "chains");
      std::this_thread::sleep_for(std::chrono::microseconds(10'000 + random() % 50'000));
      process.signal(SIGKILL);
      const Outcome outcome = process.wait();
      ASSERT_THAT(outcome.code, testing::AnyOf(0, 128 + SIGKILL)) << outcome.err;
      killed += outcome.code != 0 ? 1 : 0;
    }
    RecordProperty(key, killed);
    EXPECT_GT(killed, 0);
    EXPECT_EQ(run(key, study).out, run(key + "-undisturbed", study).out);
    EXPECT_TRUE(files_in(key) == files_in(key + "-undisturbed"));
  }
}

}  // namespace
}  // namespace ising_holes::test

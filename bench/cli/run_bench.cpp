// Times the whole program against the bare kernel, and against itself on more work. Takes minutes,
// and 1 GB under $TMPDIR. Arguments choose among: kernel threads length chains scans checkpoints.
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "app/store/chain_store.hpp"
#include "app/study/study_file.hpp"

namespace ising_holes::bench {
namespace {

const store::Path& scratch() {
  static const store::Path folder =
      std::filesystem::temp_directory_path() / fmt::format("ising-holes-bench-{}", getpid());
  return folder;
}

double seconds_of(const std::function<void()>& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

Usage program(std::vector<std::string> words) {
  words.insert(words.begin(), ISING_HOLES_PROGRAM);
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t silence{};
  posix_spawn_file_actions_init(&silence);
  for (const int stream : {1, 2})
    posix_spawn_file_actions_addopen(&silence, stream, "/dev/null", O_WRONLY, 0);
  int status = -1;
  rusage usage{};
  const double seconds = seconds_of([&] {
    pid_t child = 0;
    if (posix_spawn(&child, pointers[0], &silence, nullptr, pointers.data(), environ) == 0)
      wait4(child, &status, 0, &usage);
  });
  posix_spawn_file_actions_destroy(&silence);
  if (status != 0) throw std::runtime_error(fmt::format("ising-holes {} failed", words[1]));
  return {seconds, static_cast<double>(usage.ru_maxrss) / 1000};
}

/// A study at T_c.
std::string study_of(const Model& model, const Size& size, std::int64_t sweeps,
                     const std::string& more = "") {
  return fmt::format(
      "[model]\nN = {}\nm = {}\nn = {}\n[lattice]\nsizes = [{}, {}]\n[temperature]\nunit = 'tc'\n"
      "values = 1\n[simulation]\nthermalization = 100\nsweeps = {}\n{}\n",
      model.string_spacing, model.strip_width, model.string_length, size.strips, size.strings,
      sweeps, more);
}

/// From nothing to the report.
Usage run(const std::string& study, int threads) {
  remove_all(scratch());
  store::make_folder(scratch());
  store::publish_text(scratch() / "s.toml", study);
  return program({"run", scratch() / "s.toml", "--out", scratch() / "out", "--threads",
                  std::to_string(threads)});
}

void against_the_kernel() {
  for (const auto& [model, size, sweeps, algorithm] :
       {std::tuple{Model{}, Size{1024, 1024}, 9000, "swendsen-wang"},
        {{6, 4, 4}, {32, 192}, 50'000, "swendsen-wang"},
        {{3, 12, 12}, {4, 4034}, 14'000, "swendsen-wang"},
        {{6, 4, 4}, {2, 12}, 3'500'000, "swendsen-wang"},
        {{6, 4, 4}, {32, 192}, 20'000, "wolff"}}) {
    const std::string text =
        study_of(model, size, sweeps, fmt::format("algorithm = '{}'", algorithm));
    const sim::ChainSpec spec = chains_of(study::parse_study(text, "bench"))[0].spec;
    const double kernel = seconds_of([&, left = spec.thermalization + sweeps]() mutable {
      sim::Chain chain(spec);
      for (; left > 0; left -= 1000) {
        std::vector<Measurement> measurements;
        std::vector<NamedSeries> series;
        chain.advance(std::min<std::int64_t>(left, 1000), measurements, series);
      }
    });
    const double whole = run(text, 1).seconds;
    fmt::print("{:>9} {:<14} kernel {:5.1f} s, run {:5.1f} s: {:3.0f}% (floor 90%)\n",
               to_string(size), algorithm, kernel, whole, 100 * kernel / whole);
  }
}

void across_chains() {
  const std::string text = study_of({6, 4, 4}, {8, 48}, 800'000, "replicas = 8");
  const double one = run(text, 1).seconds;
  const double two = run(text, 2).seconds;
  fmt::print("8 chains: {:.1f} s on one thread, {:.1f} s on two: {:.2f} (floor 1.9)\n", one, two,
             one / two);
}

void run_and_analyze(const std::string& label, const std::string& text) {
  const Usage whole = run(text, 1);
  const Usage analysis = program({"analyze", scratch() / "out", "--no-report", "--threads", "1"});
  fmt::print("{}: run {:.1f} s and {:.0f} MB, analyze {:.2f} s and {:.0f} MB\n", label,
             whole.seconds, whole.megabytes, analysis.seconds, analysis.megabytes);
}

void longer_chains() {
  for (const std::int64_t sweeps : {1'000'000, 10'000'000}) {
    run_and_analyze(fmt::format("{} sweeps", sweeps), study_of({}, {4, 4}, sweeps));
  }
}

void more_chains() {
  for (const int chains : {1000, 10'000}) {
    run_and_analyze(fmt::format("{} chains", chains),
                    study_of({}, {4, 4}, 1000, fmt::format("replicas = {}", chains)));
  }
}

void more_scans() {
  for (const int scans : {100, 1000}) {
    std::string text = study_of({}, {4, 4}, 2000);
    for (int i = 0; i < scans; ++i)
      text += fmt::format("[[scan]]\ntemperature.values = {}\n", 1 + 0.5 * i / scans);
    run_and_analyze(fmt::format("{} scans", scans), text);
  }
}

void later_checkpoints() {
  remove_all(scratch());
  const sim::ChainSpec spec{.size = {16, 16}, .beta = 0.4, .thermalization = 0};
  sim::Chain chain(spec);
  store::ChainStore store(scratch(), spec);
  for (int thousand = 0; thousand < 3; ++thousand) {
    double seconds = 0;
    for (int i = 0; i < 1000; ++i) {
      std::vector<Measurement> measurements;
      chain.advance(1000, measurements);
      seconds +=
          seconds_of([&] { store.append(chain.sweeps() - 1000, measurements, chain.state()); });
    }
    fmt::print("checkpoints {} to {}: {:.2f} ms each\n", 1000 * thousand + 1, 1000 * (thousand + 1),
               seconds);
  }
}

}  // namespace
}  // namespace ising_holes::bench

int main(int argc, char** argv) try {
  using namespace ising_holes::bench;
  const std::vector<std::string> wanted(argv + 1, argv + argc);
  for (const auto& [name, benchmark] : {std::pair{std::string("kernel"), &against_the_kernel},
                                        {"threads", across_chains},
                                        {"length", longer_chains},
                                        {"chains", more_chains},
                                        {"scans", more_scans},
                                        {"checkpoints", later_checkpoints}}) {
    if (wanted.empty() || std::ranges::count(wanted, name) > 0) benchmark();
  }
  remove_all(scratch());
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

#include "study/cost.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>

#include "model/error.hpp"
#include "study/piece.hpp"
#include "study/values.hpp"

namespace ising_holes::study {
namespace {

std::int64_t spins_of(const sim::ChainSpec& spec) {
  return lattice_counts(spec.model, spec.size).spins;
}

/// The tightest memory limit of this process's control groups, of either version, and their
/// parents.
std::int64_t control_group_limit() {
  std::int64_t least = no_limit;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = split(line, ':');
    if (fields.size() != 3 || !(fields[1].empty() || fields[1] == "memory")) continue;
    const Path root = fields[1].empty() ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (Path group = Path(fields[2]).relative_path();; group = group.parent_path()) {
      std::int64_t limit = 0;
      std::ifstream file(root / group /
                         (fields[1].empty() ? "memory.max" : "memory.limit_in_bytes"));
      if (file >> limit) least = std::min(least, limit);
      if (group.empty()) break;
    }
  }
  return least;
}

/// What to halve for a smaller lattice: a side of the torus or, of a single cell, its longest part.
std::int64_t& length_to_halve(sim::ChainSpec& spec) {
  auto& [strips, strings] = spec.size;
  if (strips > 1 && strips * 8 > strings) return strips;
  if (strings > 1) return strings;
  Model& model = spec.model;
  std::int64_t& height =
      model.strip_width > model.string_length ? model.strip_width : model.string_length;
  return height > model.string_spacing ? height : model.string_spacing;
}

/// A lattice like this one that is quick to time.
sim::ChainSpec miniature(sim::ChainSpec spec) {
  while (spins_of(spec) > (1 << 20)) length_to_halve(spec) /= 2;
  spec.thermalization = std::min<std::int64_t>(spec.thermalization, 20);
  return spec;
}

}  // namespace

double sweep_work(const sim::ChainSpec& spec) {
  constexpr double fixed_cost = 300;
  return (static_cast<double>(spins_of(spec)) + fixed_cost) *
         (spec.algorithm == sim::Algorithm::wolff ? 1.5 : 1);
}

std::int64_t memory_needed(const Study& study, const sim::ChainSpec& spec) {
  constexpr std::int64_t for_files = 8 << 20;
  const std::int64_t buffered =
      std::min(most_buffered_measurements, study.sweeps / study.measure_every);
  return sim::memory_bytes(spec) + buffered * std::int64_t{sizeof(Measurement)} + for_files;
}

std::int64_t piece_overhead(const sim::ChainSpec& spec) { return spins_of(spec) / 8 + 12'000; }

double disk_needed(const Study& study, const sim::ChainSpec& spec) {
  const std::int64_t measurements = study.sweeps / study.measure_every;
  return static_cast<double>(measurements * bytes_per_measurement(spec) + piece_overhead(spec));
}

std::int64_t memory_available() {
  std::int64_t least = std::min<std::int64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE),
                                              control_group_limit());
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur < static_cast<rlim_t>(least)) {
      least = static_cast<std::int64_t>(limit.rlim_cur);
    }
  }
  return least / 10 * 9;  // The rest is for the program itself.
}

void require_memory(const Study& study, const std::vector<PlannedChain>& chains,
                    std::int64_t memory) {
  for (const auto& [spec, temperature] : chains) {
    const std::int64_t needed = memory_needed(study, spec);
    if (needed <= memory) continue;
    throw InputError(fmt::format(
        "{}: the {} lattice of {} has {} spins and needs {:.3g} GB of memory, but {:.3g} GB is "
        "available; choose a smaller size or a larger machine",
        study.strips.empty() ? "sizes" : "strips", to_string(spec.size), to_string(spec.model),
        spins_of(spec), static_cast<double>(needed) / 1e9, static_cast<double>(memory) / 1e9));
  }
}

double Stopwatch::seconds_per_sweep(const sim::ChainSpec& spec) {
  const sim::ChainSpec trial = miniature(spec);
  const std::pair key(spec.algorithm, std::ilogb(sweep_work(trial)) / 2);
  if (!seconds_per_work_.contains(key)) {
    const auto sweeps = static_cast<std::int64_t>(2e7 / sweep_work(trial));
    std::vector<Measurement> measurements;
    sim::Chain chain(trial);
    chain.advance(trial.thermalization, measurements);
    const auto start = std::chrono::steady_clock::now();
    chain.advance(sweeps, measurements);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    seconds_per_work_[key] = taken.count() / (static_cast<double>(sweeps) * sweep_work(trial));
  }
  return seconds_per_work_[key] * sweep_work(spec);
}

}  // namespace ising_holes::study

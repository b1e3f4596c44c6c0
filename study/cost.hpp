#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "study/study.hpp"

/// What chains take of time, memory and disk.
namespace ising_holes::study {

/// A chain stores its measurements when it holds this many, whatever checkpoint_every says.
inline constexpr std::int64_t most_buffered_measurements = 1 << 20;

/// The work of one sweep, in spin updates. It depends on the spec alone, so every shard and rank
/// divides a study in the same way.
double sweep_work(const sim::ChainSpec& spec);

std::int64_t memory_needed(const Study& study, const sim::ChainSpec& spec);

/// The size of a piece without its measurements.
std::int64_t piece_overhead(const sim::ChainSpec& spec);

/// The size of the finished chain.
double disk_needed(const Study& study, const sim::ChainSpec& spec);

/// The least of the machine's memory, the control group's limit and the process's limits.
std::int64_t memory_available();

/// Throws InputError if one of the chains cannot fit in `memory` bytes.
void require_memory(const Study& study, const std::vector<PlannedChain>& chains,
                    std::int64_t memory);

/// Times short chains on this machine: one for each algorithm and order of magnitude of size.
class Stopwatch {
 public:
  double seconds_per_sweep(const sim::ChainSpec& spec);

 private:
  std::map<std::pair<sim::Algorithm, int>, double> seconds_per_work_;
};

}  // namespace ising_holes::study

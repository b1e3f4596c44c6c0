#pragma once

#include <cstdint>
#include <map>
#include <tuple>

#include "app/study/study.hpp"

/// What chains take of time, memory and disk.
namespace ising_holes::run {

/// A chain stores its measurements when it holds this many, whatever checkpoint_every says. They
/// then take 32 MB of memory, and their named series about as much.
inline constexpr std::int64_t most_buffered_measurements = 1 << 20;

/// The work of one sweep, in spin updates of Swendsen-Wang. It depends on the spec alone, so every
/// shard and rank divides a study in the same way.
double sweep_work(const sim::ChainSpec& spec);

/// The same as release 1.0 reckoned it, without regard to the temperature.
double sweep_work_of_release_1_0(const sim::ChainSpec& spec);

std::int64_t memory_needed(const study::PlannedChain& chain);

/// The size of a checkpoint without its measurements.
std::int64_t checkpoint_overhead(const sim::ChainSpec& spec);

/// The size of the finished chain.
double disk_needed(const study::PlannedChain& chain);

/// About how long one core takes to store and analyze the chain.
double handling_seconds(const study::PlannedChain& chain);

/// About how long one core takes over the exact values of the chain's point.
double exact_seconds(const sim::ChainSpec& spec);

/// Throws InputError if one of the chains cannot fit in `memory` bytes.
void require_memory(const std::vector<study::PlannedChain>& chains, std::int64_t memory);

/// Times short chains on this machine: one for each model and TimingKey. After three seconds it
/// times only new keys, so that a study of many models is planned quickly too.
class SweepTimer {
 public:
  double seconds_per_sweep(const sim::ChainSpec& spec);

 private:
  /// The algorithm, the spins to a factor of 4, the work for each spin to a factor of 1.4, and the
  /// two choices of series.
  using TimingKey = std::tuple<sim::Algorithm, int, long, bool, bool>;

  std::map<TimingKey, std::map<Model, double>> seconds_per_work_;
  double seconds_spent_ = 0;
};

}  // namespace ising_holes::run

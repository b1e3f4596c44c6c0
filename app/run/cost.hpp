#pragma once

#include <cstdint>
#include <span>

#include "app/study/study.hpp"

/// What chains take of work, memory and disk, which follows from their specs alone.
namespace ising_holes::run {

/// A chain stores its measurements when it holds this many, whatever checkpoint_every says. They
/// then take 32 MB of memory, and their named series about as much.
inline constexpr std::int64_t most_buffered_measurements = 1 << 20;

/// The T_c of the square lattice with the same sum of couplings for each spin. Above it, clusters
/// are small. It is 0 for a cell without bonds.
double typical_temperature(const Geometry& geometry);

/// The time to update a spin, as a multiple of Swendsen-Wang's on the paper's lattice, which hardly
/// depends on T.
double work_per_spin(const sim::ChainSpec& spec);

/// The work of one sweep, in spin updates of Swendsen-Wang. It depends on the spec alone, so every
/// shard and rank divides a study in the same way.
double sweep_work(const sim::ChainSpec& spec);

/// The same as release 1.0 reckoned it, without regard to the temperature.
double sweep_work_of_release_1_0(const sim::ChainSpec& spec);

struct Task {
  study::PlannedChain chain;
  std::int64_t sweeps = 0;  ///< Still to do, at most.
};

/// The chains, with all their sweeps still to do.
std::vector<Task> whole_tasks(const std::vector<study::PlannedChain>& chains);

double work_of(const Task& task);
double work_of(std::span<const Task> tasks);

std::int64_t memory_needed(const study::PlannedChain& chain);

/// The size of a checkpoint without its measurements.
std::int64_t checkpoint_overhead(const sim::ChainSpec& spec);

/// The size of a chain of so many measurements, once it is joined.
double disk_needed(const sim::ChainSpec& spec, std::int64_t measurements);

/// Throws InputError if one of the chains cannot fit in `memory` bytes.
void require_memory(const std::vector<study::PlannedChain>& chains, std::int64_t memory);

/// Throws InputError if the table of all a study's maps cannot fit in `memory` bytes.
void require_memory_for_maps(const std::vector<study::PlannedChain>& chains, std::int64_t memory);

/// Throws InputError if the maps that the unfinished chains are to store cannot fit in `disk`
/// bytes.
void require_disk_for_maps(std::span<const Task> tasks, double disk);

}  // namespace ising_holes::run

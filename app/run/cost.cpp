#include "app/run/cost.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/store/checkpoint.hpp"
#include "exact/lattice_solution.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

/// T_c / T, rounded so that the last digits of T_c, which may differ between machines, do not
/// count.
double reduced_beta(const sim::ChainSpec& spec) {
  if (spec.beta == 0) return 0;
  const auto critical = exact::Solution(spec.geometry()).critical();
  // Without a T_c, every chain of the paper's lattice counts as cold.
  if (!critical && !spec.cell) return HUGE_VAL;
  return std::round(1024 * spec.beta *
                    (critical ? critical->tc : typical_temperature(spec.geometry()))) /
         1024;
}

/// What a sweep costs however small the lattice, in spin updates of Swendsen-Wang: the 4 x 4 square
/// lattice takes about as long as 300 spins of a large one.
constexpr double fixed_work_of_sweep = 300;

void require_room_for_maps(double needed, double available, const char* of) {
  if (needed <= available) return;
  throw InputError(fmt::format(
      "the maps of this study need {:.3g} GB of {}, but {:.3g} GB is available; ask for maps in "
      "a [[scan]] of fewer points, or take a smaller cell",
      needed / 1e9, of, available / 1e9));
}

}  // namespace

double typical_temperature(const Geometry& geometry) {
  const Counts cell = geometry.cell_counts();
  return 2.269 / 2 * geometry.energy(cell, {}) / static_cast<double>(cell.spins);
}

// Wolff's grows above T_c as its clusters shrink to single spins. Timed on seven lattices of five
// models, it was typically 1.5 up to T_c, 8 at 1.25 T_c, 25 at 2 T_c and 70 at infinite
// temperature; models with thin strips took up to three times that. The formula passes through the
// typical values.
//
// Shards are chosen by this, so changing it would leave gaps in a study that is half done.
double work_per_spin(const sim::ChainSpec& spec) {
  // The updates also pass over the holes of a drawn cell.
  const double sites_per_spin =
      spec.cell ? static_cast<double>(spec.cell->rows() * spec.cell->columns()) /
                      static_cast<double>(spec.cell->counts().spins)
                : 1;
  if (spec.algorithm != sim::Algorithm::wolff) return sites_per_spin;
  const double above_tc = std::max(0.0, 1 - reduced_beta(spec));  // 1 - T_c / T
  return 1.5 * sites_per_spin + 70 * above_tc * std::sqrt(above_tc);
}

double sweep_work(const sim::ChainSpec& spec) {
  return static_cast<double>(spec.geometry().spins(spec.size)) * work_per_spin(spec) +
         fixed_work_of_sweep;
}

double sweep_work_of_release_1_0(const sim::ChainSpec& spec) {
  return (static_cast<double>(spec.geometry().spins(spec.size)) + 300) *
         (spec.algorithm == sim::Algorithm::wolff ? 1.5 : 1);
}

std::vector<Task> whole_tasks(const std::vector<study::PlannedChain>& chains) {
  std::vector<Task> tasks;
  tasks.reserve(chains.size());
  for (const study::PlannedChain& chain : chains) tasks.push_back({chain, chain.all_sweeps()});
  return tasks;
}

double work_of(const Task& task) {
  return static_cast<double>(task.sweeps) * sweep_work(task.chain.spec);
}

double work_of(std::span<const Task> tasks) {
  double work = 0;
  for (const Task& task : tasks) work += work_of(task);
  return work;
}

std::int64_t memory_needed(const study::PlannedChain& chain) {
  const sim::ChainSpec& spec = chain.spec;
  // HDF5's caches, and the parts in which a series is read and written.
  constexpr std::int64_t for_files = 8 << 20;
  const std::int64_t buffered = std::min(most_buffered_measurements, chain.measurements());
  // The named series are held as doubles, in vectors that may have room for twice their values.
  std::int64_t values = 0;
  for (const NamedSeries& series : sim::recorded_series(spec)) values += buffered / series.period;
  return sim::memory_bytes(spec) + buffered * std::int64_t{sizeof(Measurement)} +
         2 * values * std::int64_t{sizeof(double)} + for_files;
}

// The spins take a bit each. HDF5's headers and the random state of a small lattice take 12 kB, and
// each named series another 400 bytes. A drawing has up to four characters for a site.
std::int64_t checkpoint_overhead(const sim::ChainSpec& spec) {
  return spec.geometry().spins(spec.size) / 8 + 12'000 +
         400 * std::ssize(sim::recorded_series(spec)) +
         (spec.cell ? 4 * spec.cell->rows() * spec.cell->columns() : 0) +
         (spec.maps ? MapSums::bytes(spec.geometry()) : 0);
}

double disk_needed(const sim::ChainSpec& spec, std::int64_t measurements) {
  return static_cast<double>(measurements) * store::bytes_per_measurement(spec) +
         static_cast<double>(checkpoint_overhead(spec));
}

void require_memory(const std::vector<study::PlannedChain>& chains, std::int64_t memory) {
  for (const study::PlannedChain& chain : chains) {
    const sim::ChainSpec& spec = chain.spec;
    const std::int64_t needed = memory_needed(chain);
    if (needed <= memory) continue;
    throw InputError(fmt::format(
        "the {} lattice of {} has {} spins and needs {:.3g} GB of memory, but {:.3g} GB is "
        "available; choose a smaller size or a larger machine",
        to_string(spec.size), to_string(spec.geometry()), spec.geometry().spins(spec.size),
        static_cast<double>(needed) / 1e9, static_cast<double>(memory) / 1e9));
  }
}

void require_memory_for_maps(const std::vector<study::PlannedChain>& chains, std::int64_t memory) {
  // A row is held as estimates, in its table, and as the text of a file.
  constexpr double bytes_per_row = 3000;
  double rows = 0;
  for (const study::PlannedChain& chain : chains) {
    if (chain.spec.maps && chain.spec.replica == 0)
      rows += static_cast<double>(chain.spec.geometry().cell_spins());
  }
  require_room_for_maps(bytes_per_row * rows, static_cast<double>(memory), "memory");
}

void require_disk_for_maps(std::span<const Task> tasks, double disk) {
  // A running chain keeps up to four checkpoints, and then joins them into a fifth.
  constexpr double spare_copies = 4;
  double stored = 0;
  double largest = 0;
  for (const auto& [chain, sweeps] : tasks) {
    if (!chain.spec.maps || sweeps == 0) continue;
    const auto sums = static_cast<double>(MapSums::bytes(chain.spec.geometry()));
    stored += sums;
    largest = std::max(largest, sums);
  }
  require_room_for_maps(stored + spare_copies * largest, disk, "disk");
}

}  // namespace ising_holes::run

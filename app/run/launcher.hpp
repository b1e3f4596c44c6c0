#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/run/ranks.hpp"
#include "app/study/study_file.hpp"

namespace ising_holes::run {

/// The program that started this process, as its environment variables describe it.
struct Launcher {
  enum Kind {
    none,
    open_mpi,   ///< Open MPI's mpirun.
    pmi,        ///< The mpiexec of MPICH and its relatives, or srun --mpi=pmi2.
    srun_pmix,  ///< srun --mpi=pmix.
    srun,       ///< srun without any support for MPI, which is Slurm's default.
  };

  Kind kind = none;
  int count = 1;  ///< Of the processes that it started.
  std::optional<int> rank{};
  int count_here = 1;  ///< Of those on this machine.
  int cores_here = 1;  ///< That those have together, as far as the launcher tells.
};

/// A command in a batch script or in an interactive shell of an allocation has no launcher.
Launcher find_launcher();

/// How this process stands to the others that were started with it.
struct Launch {
  Launcher launcher{};
  /// This process alone, unless MPI joins it to the others.
  std::unique_ptr<Ranks> ranks = std::make_unique<Ranks>();
  /// If there are others and MPI cannot join them, the reason. They then run as shards.
  std::string obstacle{};
};

/// Starts MPI if a launcher started several processes, and the MPI module can work under it.
Launch join_ranks();

/// How many of the run's processes share this machine.
int processes_here(const Launch& launch);

/// Share number `index`, counted from 0, of `count` shares of a study.
struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// The shard that was asked for or, among processes that MPI cannot join, that of this one's rank.
/// Throws InputError if it needs a rank and the launcher gave none.
Shard choose_shard(const std::optional<Shard>& asked, const Launch& launch,
                   const study::Warn& warn);

inline constexpr int most_threads = 4096;

/// The threads that were asked for or, if that is 0, those of OMP_NUM_THREADS or else this
/// process's share of the machine and of what a batch system has given its job. Warns if mpirun's
/// binding keeps them from the cores. If the system cannot start so many, a number that was asked
/// for is an InputError, and the share is lowered.
int choose_threads(int asked, const Launch& launch, const study::Warn& warn);

}  // namespace ising_holes::run

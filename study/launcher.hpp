#pragma once

#include <memory>
#include <optional>
#include <string>

#include "study/ranks.hpp"

namespace ising_holes::study {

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

}  // namespace ising_holes::study

#include "app/run/launcher.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

#include "app/platform/platform.hpp"
#include "app/run/machine.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

std::optional<int> number_in(const char* variable) {
  const char* value = std::getenv(variable);
  while (value != nullptr && *value == ' ') ++value;
  if (value == nullptr || *value < '0' || *value > '9') return std::nullopt;
  return std::atoi(value);
}

/// This process's share of the cores that a batch system has given its job. Many do not enforce
/// that by an affinity mask.
int cores_from_queue(const Launch& launch) {
  const std::array<std::pair<const char*, int>, 4> variables_and_sharers{
      {{"SLURM_CPUS_PER_TASK", 1},
       {"PBS_NUM_PPN", processes_here(launch)},
       {"NSLOTS", launch.launcher.count},
       {"LSB_DJOB_NUMPROC", launch.launcher.count}}};
  int least = most_threads;
  for (const auto& [variable, sharers] : variables_and_sharers) {
    if (const int cores = number_in(variable).value_or(0); cores > 0)
      least = std::min(least, std::max(1, cores / sharers));
  }
  return least;
}

/// Returns the handle of the MPI module, or null with the reason in `obstacle`.
void* load_module(std::string& obstacle) {
  std::error_code ignored;
  const auto home = platform::program_folder();
  obstacle = "this ising-holes was built without MPI";
  // Beside the program in a build tree, and under lib/ once installed.
  for (const char* folder : {".", ISING_HOLES_MODULE_FOLDER}) {
    const auto file = home / folder / "libising_holes_mpi.so";
    if (home.empty() || !std::filesystem::exists(file, ignored)) continue;
    // Open MPI's own plug-ins need its symbols to be global.
    if (void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL)) return module;
    obstacle = std::string("the MPI module cannot be loaded: ") + dlerror();
  }
  return nullptr;
}

/// Returns all the launcher's processes as ranks, or null with the reason in `obstacle`.
std::unique_ptr<Ranks> start_mpi(const Launcher& launcher, std::string& obstacle) {
  obstacle = "srun started them without MPI support";
  void* module = launcher.kind == Launcher::srun ? nullptr : load_module(obstacle);
  if (module == nullptr) return nullptr;
  const auto* is_open_mpi = static_cast<const bool*>(dlsym(module, "ising_holes_is_open_mpi"));
  const auto start = reinterpret_cast<Ranks* (*)()>(dlsym(module, "ising_holes_mpi_ranks"));
  obstacle = "the MPI module belongs to another release of ising-holes";
  if (is_open_mpi == nullptr || start == nullptr) return nullptr;

  // Under another MPI's launcher, MPI_Init either aborts or finds each process alone.
  obstacle = std::string("their launcher does not belong to ") +
             (*is_open_mpi ? "Open MPI, which" : "the MPI that") + " ising-holes was built with";
  if (launcher.kind == (*is_open_mpi ? Launcher::pmi : Launcher::open_mpi)) return nullptr;
  std::unique_ptr<Ranks> ranks(start());
  if (ranks->count() == 1) return nullptr;
  obstacle.clear();
  return ranks;
}

}  // namespace

Launcher find_launcher() {
  // mpirun comes first, since under Slurm its ranks inherit the variables of an srun.
  Launcher launcher;
  std::optional<int> count_here;
  if (const auto open_mpi_count = number_in("OMPI_COMM_WORLD_SIZE")) {
    launcher = {Launcher::open_mpi, *open_mpi_count, number_in("OMPI_COMM_WORLD_RANK")};
    count_here = number_in("OMPI_COMM_WORLD_LOCAL_SIZE");
  } else if (const auto pmi_count = number_in("PMI_SIZE")) {
    launcher = {Launcher::pmi, *pmi_count, number_in("PMI_RANK")};
    count_here = number_in("MPI_LOCALNRANKS");
  } else if (const auto tasks = number_in("SLURM_STEP_NUM_TASKS")) {
    launcher = {number_in("PMIX_RANK") ? Launcher::srun_pmix : Launcher::srun, *tasks,
                number_in("SLURM_PROCID")};
  }
  // The shell of `srun --pty` has the variables of a step of many tasks, but runs as one.
  const bool from_srun = launcher.kind != Launcher::open_mpi && !count_here;
  if (launcher.count < 1 || (from_srun && number_in("SLURM_PTY_PORT"))) return {};
  if (launcher.rank >= launcher.count) launcher.rank.reset();
  const int nodes = std::max(1, number_in("SLURM_STEP_NUM_NODES").value_or(1));
  launcher.count_here = std::max(1, count_here.value_or((launcher.count - 1) / nodes + 1));
  launcher.cores_here = cores_of_parent();
  if (from_srun) launcher.cores_here = number_in("SLURM_CPUS_ON_NODE").value_or(cores_of_parent());
  return launcher;
}

Launch join_ranks() {
  Launch launch;
  launch.launcher = find_launcher();
  if (launch.launcher.count == 1) return launch;
  if (auto ranks = start_mpi(launch.launcher, launch.obstacle)) launch.ranks = std::move(ranks);
  return launch;
}

int processes_here(const Launch& launch) {
  return launch.obstacle.empty() ? launch.ranks->count_here() : launch.launcher.count_here;
}

Shard choose_shard(const std::optional<Shard>& asked, const Launch& launch,
                   const study::Warn& warn) {
  if (asked && (asked->index < 0 || asked->index >= asked->count))
    throw InputError(fmt::format("there is no shard {}/{}", asked->index, asked->count));
  if (launch.obstacle.empty()) return asked.value_or(Shard{});
  const Launcher& launcher = launch.launcher;
  const std::string cause =
      fmt::format("{} processes were started together, but {}", launcher.count, launch.obstacle);
  if (asked) {
    // One process speaks. All is probably well if the second has been given the second shard, or
    // 0/1, which is the advice for processes with studies of their own.
    if (launcher.rank == 1 && asked->index != 1 && asked->count != 1)
      warn(cause + ". Each needs a --shard or a study of its own, or work is done twice.");
    return *asked;
  }
  if (!launcher.rank) {
    throw InputError(fmt::format("{0}. Give each a --shard of its own, from 0/{1} to {2}/{1}",
                                 cause, launcher.count, launcher.count - 1));
  }
  if (launcher.rank == 0) {
    warn(
        cause +
        ", so each runs one shard of the study. If each has a study of its own, give --shard 0/1.");
  }
  return {*launcher.rank, launcher.count};
}

int choose_threads(int asked, const Launch& launch, const study::Warn& warn) {
  if (asked < 0 || asked > most_threads)
    throw InputError(fmt::format("threads must be from 1 to {}, not {}", most_threads, asked));
  const Launcher& launcher = launch.launcher;
  const Cores cores{omp_get_num_procs(),
                    launch.obstacle.empty() ? launch.ranks->cores_here() : launcher.cores_here,
                    processes_here(launch), control_group_limits().cores};
  // OpenMP read the variable when it was loaded, and Python may have set it since.
  if (asked == 0) asked = std::min(number_in("OMP_NUM_THREADS").value_or(0), omp_get_max_threads());
  const int if_unbound =
      thread_share({launcher.cores_here, launcher.cores_here, cores.processes, cores.quota});
  if (launcher.kind == Launcher::open_mpi && launcher.rank == 0 &&
      cores.own < std::min(launcher.cores_here, asked > 0 ? asked : if_unbound)) {
    warn(fmt::format(
        "mpirun has bound each rank to {} of {} cores; give it --bind-to none to use more.",
        cores.own, launcher.cores_here));
  }
  const int wanted =
      asked > 0 ? asked
                : std::min({omp_get_max_threads(), thread_share(cores), cores_from_queue(launch)});
  const int allowed = threads_allowed(wanted);
  if (allowed == wanted) return wanted;
  if (asked == 0) return (allowed + 1) / 2;  // The work needs some of the memory, and gnuplot runs.
  throw InputError(
      fmt::format("cannot start {} threads, since the limits on memory and processes (ulimit -v "
                  "and -u) allow only {}; ask for fewer",
                  wanted, allowed));
}

}  // namespace ising_holes::run

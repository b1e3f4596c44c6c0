#include "study/ranks.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "model/error.hpp"

namespace ising_holes::study {
namespace {

int number_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? std::atoi(value) : 0;
}

bool has_launcher() {
  return number_in("OMPI_COMM_WORLD_SIZE") > 1 || number_in("PMI_SIZE") > 1 ||
         (std::getenv("PMIX_RANK") != nullptr && number_in("SLURM_STEP_NUM_TASKS") > 1);
}

}  // namespace

std::unique_ptr<Ranks> join_ranks() {
  if (!has_launcher()) return std::make_unique<Ranks>();
  std::error_code ignored;
  const auto home = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  std::string cause = "this ising-holes was built without MPI";
  // Beside the program in a build tree, and under lib/ once installed.
  for (const char* folder : {".", ISING_HOLES_MODULE_FOLDER}) {
    const auto file = home / folder / "libising_holes_mpi.so";
    if (!std::filesystem::exists(file, ignored)) continue;
    // Open MPI's own plug-ins need its symbols to be global.
    void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* factory = module != nullptr ? dlsym(module, "ising_holes_mpi_ranks") : nullptr;
    if (factory != nullptr)
      return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(factory)());
    cause = dlerror();
  }
  throw InputError(
      fmt::format("an MPI launcher started this run, but {}. Install Open MPI and build again, or "
                  "use --shard I/K",
                  cause));
}

}  // namespace ising_holes::study

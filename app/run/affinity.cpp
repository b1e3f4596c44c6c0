#include "app/run/affinity.hpp"

#include <omp.h>
#include <unistd.h>

#include <cstdlib>
#include <optional>
#include <vector>

#include "app/platform/platform.hpp"

namespace ising_holes::run {
namespace {

constinit platform::CoreMask inherited_cores{};  // It is empty unless they were noted.

/// Those of the allowed cores that are in a place, or all of them if none is. GCC's OpenMP keeps
/// the cores of GOMP_CPU_AFFINITY as places even if they are not allowed. Returns nothing if OpenMP
/// does not bind its threads.
std::optional<platform::CoreMask> cores_of_all_places(const platform::CoreMask& allowed) {
  if (omp_get_proc_bind() == omp_proc_bind_false || omp_get_num_places() == 0) return std::nullopt;
  platform::CoreMask mask{};
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cores(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data());
    for (const std::size_t core : cores) {
      if (core < mask.size()) mask.set(core);
    }
  }
  return (mask & allowed).any() ? mask & allowed : allowed;
}

}  // namespace

void unbind_threads() {
  const std::optional<platform::CoreMask> found =
      cores_of_all_places(platform::affinity_mask(getpid()));
  if (!found) return;
  const platform::CoreMask mask = *found;
#pragma omp parallel
  platform::set_affinity_mask(mask);
}

void note_inherited_cores() { inherited_cores = platform::affinity_mask(getpid()); }

void restart_if_bound() {
  bool asked = false;
  const auto variables = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};
  for (const char* variable : variables) asked = asked || std::getenv(variable) != nullptr;
  if (!asked) return;
  const std::optional<platform::CoreMask> mask =
      cores_of_all_places(inherited_cores.any() ? inherited_cores : ~platform::CoreMask());
  if (!mask) return;
  platform::set_affinity_mask(*mask);
  for (const char* variable : variables) unsetenv(variable);
  platform::restart_program();
}

}  // namespace ising_holes::run

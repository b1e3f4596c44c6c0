#include <cstdlib>

#include "app/api/call.hpp"
#include "app/cli/program.hpp"

#ifdef __ELF__
// The loader calls this before it initializes any library. Only a program may have such a section.
[[gnu::used, gnu::section(".preinit_array")]] static void (*before_libraries)() =
    ising_holes::api::note_inherited_cores;
#endif

int main(int argc, char** argv) {
  // LLVM's OpenMP aborts on an empty value, which counts as unset.
  if (const char* value = std::getenv("OMP_NUM_THREADS"); value != nullptr && *value == '\0')
    unsetenv("OMP_NUM_THREADS");
  ising_holes::api::restart_if_bound();
  return ising_holes::cli::run_program(argc, argv);
}

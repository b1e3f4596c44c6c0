#include "app/api/call.hpp"

#include <omp.h>

#include "app/store/checkpoint.hpp"

namespace ising_holes::api {

void throw_if_stopped(const ShouldStop& should_stop) {
  if (should_stop()) throw Stopped();
}

ThreadCount::ThreadCount(int threads, const run::Launch& launch, const Warn& warn)
    : before_(current()) {
  omp_set_num_threads(run::choose_threads(threads, launch, warn));
  run::unbind_threads();
}

ThreadCount::~ThreadCount() { omp_set_num_threads(before_); }

int ThreadCount::current() { return omp_get_max_threads(); }

void end_idle_threads() { omp_pause_resource_all(omp_pause_soft); }

std::string_view version() { return store::program_version(); }

}  // namespace ising_holes::api

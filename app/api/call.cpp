#include "app/api/call.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "app/run/launcher.hpp"
#include "app/store/checkpoint.hpp"
#include "model/error.hpp"

namespace ising_holes::api {

void throw_if_stopped(const ShouldStop& should_stop) {
  if (should_stop && should_stop()) throw Stopped();
}

void for_each_index(std::size_t count, const ShouldStop& should_stop,
                    const std::function<void(std::size_t)>& body) {
  analysis::parallel_for(count, [&](std::size_t i) {
    throw_if_stopped(should_stop);
    body(i);
  });
}

ThreadCount::ThreadCount(int threads, const run::Launch& launch, const Warn& warn)
    : before_(current()) {
  omp_set_num_threads(run::choose_threads(threads, launch, warn));
  run::unbind_threads();
}

ThreadCount::~ThreadCount() { omp_set_num_threads(before_); }

int ThreadCount::current() { return omp_get_max_threads(); }

void end_idle_threads() { omp_pause_resource_all(omp_pause_soft); }

void limit_rows(std::size_t a, std::size_t b) {
  if (b > 0 && a > most_rows / b) {
    throw InputError(
        fmt::format("the lists multiply out to more than the limit of {} rows", most_rows));
  }
}

std::string_view version() { return store::program_version(); }

std::string_view instruction_set() { return sim::instruction_set(); }

}  // namespace ising_holes::api

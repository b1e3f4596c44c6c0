#include "analysis/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>
#include <utility>

namespace ising_holes::analysis {
namespace {

thread_local const std::function<void()>* loop_check = nullptr;

}  // namespace

LoopCheck::LoopCheck(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(loop_check, &check_)) {}

LoopCheck::~LoopCheck() { loop_check = outer_; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr error;
  std::mutex mutex;
  const std::function<void()>* const check = loop_check;
#pragma omp parallel for schedule(dynamic) if (count > 1)
  for (std::size_t i = 0; i < count; ++i) {
    if (i > first_failure) continue;
    try {
      if (check != nullptr) (*check)();
      body(i);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (i < first_failure) {
        first_failure = i;
        error = std::current_exception();
      }
    }
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace ising_holes::analysis

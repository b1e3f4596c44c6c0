#pragma once

#include <cstddef>
#include <functional>

namespace ising_holes::analysis {

/// Calls body(0) to body(count - 1) on OpenMP's threads. If any throw, the exception with the
/// lowest index is rethrown, so an error does not depend on the number of threads.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// While one lives, each parallel_for of this thread calls `check` before every index, and a caller
/// can end the loop by throwing from it.
class LoopCheck {
 public:
  explicit LoopCheck(std::function<void()> check);
  LoopCheck(const LoopCheck&) = delete;
  LoopCheck& operator=(const LoopCheck&) = delete;
  ~LoopCheck();

 private:
  std::function<void()> check_;
  const std::function<void()>* outer_;
};

}  // namespace ising_holes::analysis

#pragma once

#include <cstddef>
#include <functional>

namespace ising_holes::analysis {

/// Calls body(0) to body(count - 1) on OpenMP's threads. If any throw, the exception with the
/// lowest index is rethrown, so an error does not depend on the number of threads.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace ising_holes::analysis

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace ising_holes::sim {

struct FreeBuffer {
  void operator()(void* memory) const { ::operator delete (memory, std::align_val_t{64}); }
};

/// An array of plain values that starts on a cache line and is not initialized, so that room kept
/// for the worst case takes no memory until it is used.
template <class T>
using Buffer = std::unique_ptr<T[], FreeBuffer>;

template <class T>
Buffer<T> make_buffer(std::int64_t count) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
  const std::size_t bytes = static_cast<std::size_t>(count) * sizeof(T);
  return Buffer<T>(static_cast<T*>(::operator new (bytes, std::align_val_t{64})));
}

}  // namespace ising_holes::sim

#pragma once

#include <cstdint>
#include <span>

#include "app/store/files.hpp"

namespace ising_holes::store {

/// Where a contiguous dataset lies in its HDF5 file. Its values are then read and written directly.
/// One call into the library would take as long as a short series, and threads would have to wait
/// for each other.
struct Column {
  std::int64_t offset = 0;
  std::int64_t length = 0;
  int bytes = 0;  ///< Little-endian: 2, 4 or 8 for an integer, and 4 or 8 for a real number.

  void read(const Descriptor& file, std::int64_t first, std::span<std::int64_t> values) const;
  void read(const Descriptor& file, std::int64_t first, std::span<double> values) const;
  void write(const Descriptor& file, std::int64_t first,
             std::span<const std::int64_t> values) const;
  void write(const Descriptor& file, std::int64_t first, std::span<const double> values) const;
};

}  // namespace ising_holes::store
